// The page's state, its phrases, and elements whose text is never read as markup.

const HAS_OWN = Boolean(DATA.backdrop.address || Object.keys(DATA.backdrop.tiles).length || DATA.backdrop.overlay || DATA.layers.faultZones);
const OWN_SHOWN = HAS_OWN ? ["own"] : [];

const state = {
  lang: DATA.lang,
  edition: OPTIONS.edition,
  displacementMm: OPTIONS.displacementMm,
  // Sites share the zones' colours, and would be lost on them.
  theme: DATA.sites ? "none" : MAPPED.ss && !hasZones(OPTIONS.edition) ? "ss" : "zones",
  show: new Set(["faults", "relief", DATA.sites ? "sites" : "towns", ...OWN_SHOWN]),
  // How strong the colours are, from 0 to 1; null follows the zoom.
  opacity: null,
  // { latitude, longitude }, with the `place` or the `row` that led there.
  point: null,
  // The Ss, S1 and class entered for that point.
  typed: {},
  site: null,
  sites: null,
};

// Where another job adds to the page: welcome, siteBlock, draw, keys, arrange and hidesReaches.
const ADDED = {};
const listeners = [];

function watch(keys, listener) {
  listeners.push({ keys, listener });
}

function update(changes) {
  Object.assign(state, changes);
  for (const { keys, listener } of listeners) if (keys.some((key) => key in changes)) listener();
}

const words = () => DATA.words[state.lang];
const byId = (id) => document.getElementById(`gh-${id}`);
const localName = (item) => (state.lang === "fa" && item.nameFa) || item.name;
const provinceName = (province) => province.names[state.lang === "fa" ? 1 : 0];

function say(key, values = {}) {
  return words().phrases[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made[name] = value;
    else if (value !== false) made.setAttribute(name, value);
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

function translatePage() {
  document.documentElement.lang = state.lang;
  document.documentElement.dir = state.lang === "fa" ? "rtl" : "ltr";
  document.title = say("map_title");
  for (const node of document.querySelectorAll("[data-say]")) node.textContent = say(node.dataset.say);
  for (const node of document.querySelectorAll("[data-label]")) {
    node.setAttribute("aria-label", say(node.dataset.label));
  }
  byId("query").placeholder = say("search");
}
