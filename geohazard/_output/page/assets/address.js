// Keeps the page's state in its address.

// As typed, so that a slip comes back as a slip, and never as another building.
const typedEntries = (part) => Object.entries(state[part]).filter(([, text]) => text).map(([name, text]) => [name, encodeURIComponent(text)]);

function writeAddress() {
  const { lat, lng } = map.getCenter();
  const entries = {
    view: `${map.getZoom()}/${lat.toFixed(5)}/${lng.toFixed(5)}`,
    ...(state.point && { point: `${state.point.latitude},${state.point.longitude}` }),
    ...(state.point?.row && { row: state.point.row.row }),
    layer: state.theme,
    // A link must never start requests to OpenStreetMap.
    show: [...state.show].filter((name) => name !== "osm" && name !== "own").join(","),
    edition: state.edition,
    mm: state.displacementMm,
    ...Object.fromEntries(["ground", "building"].flatMap(typedEntries)),
    ...(state.isLangChosen && { lang: state.lang }),
  };
  try {
    history.replaceState(null, "", `#${Object.entries(entries).map((entry) => entry.join("=")).join("&")}`);
  } catch {
    // A notebook's frame has no address of its own.
  }
}

// Applies what is sound in the address, and says which of `view` and `point` it held.
function readAddress(hash) {
  const given = new URLSearchParams(hash.slice(1));
  const numbers = (name, separator, count) => {
    const values = (given.get(name) ?? "").split(separator).map(decimal);
    return values.length === count && values.every(Number.isFinite) ? values : null;
  };
  const oneOf = (name, allowed, otherwise) => allowed.find((value) => String(value) === given.get(name)) ?? otherwise;
  const typed = (part) => Object.fromEntries(FIELDS[part].filter((name) => given.has(name)).map((name) => [name, given.get(name)]));
  const [view, point, [mm]] = [numbers("view", "/", 3), numbers("point", ",", 2), numbers("mm", ",", 1) ?? []];
  const [low, high] = RULES.displacementRangeMm;
  const shown = given.get("show")?.split(",").filter((name) => name !== "osm" && OVERLAYS.includes(name));
  const there = (item) => item.latitude === point[0] && item.longitude === point[1];
  const row = point && state.sites?.placed.find((site) => site.row === Number(given.get("row")) && there(site));
  const isView = view && AROUND.contains(view.slice(1));
  const lang = oneOf("lang", Object.keys(DATA.words));
  if (isView) map.setView(view.slice(1), view[0], { animate: false });
  update({
    address: hash,
    lang: lang ?? state.lang,
    isLangChosen: Boolean(lang) || state.isLangChosen,
    edition: oneOf("edition", EDITIONS, state.edition),
    theme: oneOf("layer", THEME_NAMES, state.theme),
    displacementMm: mm >= low && mm <= high ? mm : state.displacementMm,
    wall: {},
    ground: point ? typed("ground") : {},
    // A building comes whole or not at all, so that no field of the last one stays in it.
    building: FIELDS.building.some((name) => given.has(name)) ? typed("building") : state.building,
    show: shown ? new Set([...shown, ...OWN_SHOWN]) : state.show,
    point: point && { latitude: point[0], longitude: point[1], row, place: PLACES.find(there) },
  });
  if (point && !isView) choose(state.point, { travel: true });
  return isView || point;
}
