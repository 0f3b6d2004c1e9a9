// The search box: towns, coordinates, and the names of the user's sites.

const MOST_SUGGESTIONS = 8;
const NO_PLACES = { called: [], close: [] };
const query = byId("query");
let suggestions = [];
let active = -1;

function sitesCalled(text) {
  const wanted = exactKey(text);
  if (!wanted || !state.sites) return [];
  return state.sites.placed.filter((row) => (row.key ??= exactKey(row.label)).includes(wanted)).reverse();
}

function suggestionText({ place, row }) {
  if (row) return rowName(row);
  const province = place.province >= 0 ? `${provinceName(PROVINCES[place.province])} · ` : "";
  const point = element("bdi", { dir: "ltr" }, `${fixed(place.latitude, 2)}, ${fixed(place.longitude, 2)}`);
  return [element("bdi", {}, localName(place)), element("small", {}, province, point)];
}

function highlight(index) {
  active = index;
  [...byId("options").children].forEach((option, i) => option.setAttribute("aria-selected", i === active));
  if (active < 0) return query.removeAttribute("aria-activedescendant");
  query.setAttribute("aria-activedescendant", `gh-option-${active}`);
  byId(`option-${active}`).scrollIntoView({ block: "nearest" });
}

function suggest(found, message = "") {
  suggestions = found;
  const option = (item, i) =>
    element("li", { role: "option", id: `gh-option-${i}`, onclick: () => accept(item) }, suggestionText(item));
  byId("options").replaceChildren(...found.map(option));
  byId("hint").textContent = message;
  byId("found").hidden = !found.length && !message;
  query.setAttribute("aria-expanded", found.length > 0);
  highlight(-1);
}

function accept(found) {
  suggest([]);
  choose(found, { travel: true });
}

function candidates(text, { called, close }) {
  const places = [...new Set([...called, ...close])].slice(0, Math.max(MOST_SUGGESTIONS, called.length));
  const rows = sitesCalled(text).slice(0, MOST_SUGGESTIONS);
  return [...places.map((place) => ({ place })), ...rows.map((row) => ({ row }))];
}

// Only a clear winner is taken unasked: a near miss would give another town's numbers.
function submitSearch(event) {
  event.preventDefault();
  const text = query.value.trim();
  if (active >= 0 || !text) return active >= 0 && accept(suggestions[active]);
  if (isPasted(text)) {
    const pasted = readPasted(text);
    if (!pasted) return suggest([], say("reason_link_without_point"));
    const [latitude, longitude] = pasted.point;
    return accept({ latitude, longitude, doubts: pasted.isView ? ["link_without_marker"] : [] });
  }
  if (looksLikeCoordinates(text)) {
    const pair = parsePair(text);
    if (pair) return accept({ latitude: pair[0], longitude: pair[1] });
    return suggest(candidates(text, NO_PLACES), say("search_unreadable"));
  }
  const found = findPlaces(text);
  if (found.winner) return accept({ place: found.winner, doubts: found.called.length > 1 ? ["namesakes"] : [] });
  const offered = candidates(text, found);
  const own = offered.filter(({ row }) => row?.key === exactKey(text));
  if (own.length === 1 && !found.called.length) return accept(own[0]);
  const bearers = found.called.length + own.length;
  const otherwise = offered.length ? "search_close" : "search_unknown";
  suggest(offered, say(bearers > 1 ? "search_several" : bearers || found.unsure.length ? "search_confirm" : otherwise));
}

byId("search").onsubmit = submitSearch;
query.oninput = () => {
  const text = query.value;
  suggest(candidates(text, isPasted(text) || looksLikeCoordinates(text) ? NO_PLACES : findPlaces(text)));
};
query.onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === "Escape") suggest([]);
  if (!step || !suggestions.length) return;
  event.preventDefault();
  highlight((Math.max(active, step < 0 ? 0 : -1) + step + suggestions.length) % suggestions.length);
};
// A press on a suggestion must not take the focus, which would close the list first.
byId("found").onmousedown = (event) => event.preventDefault();
byId("search").addEventListener("focusout", (event) => byId("search").contains(event.relatedTarget) || suggest([]));
