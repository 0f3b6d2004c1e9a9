// Starts the page, and keeps its state in the address.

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
    lang: state.lang,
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
  const [view, point, [mm]] = [numbers("view", "/", 3), numbers("point", ",", 2), numbers("mm", ",", 1) ?? []];
  const [low, high] = RULES.displacementRangeMm;
  const shown = given.get("show")?.split(",").filter((name) => name !== "osm" && OVERLAYS.includes(name));
  const there = (item) => item.latitude === point[0] && item.longitude === point[1];
  const row = point && state.sites?.placed.find((site) => site.row === Number(given.get("row")) && there(site));
  const isView = view && AROUND.contains(view.slice(1));
  if (isView) map.setView(view.slice(1), view[0], { animate: false });
  update({
    address: hash,
    lang: oneOf("lang", Object.keys(DATA.words), state.lang),
    edition: oneOf("edition", EDITIONS, state.edition),
    theme: oneOf("layer", THEME_NAMES, state.theme),
    displacementMm: mm >= low && mm <= high ? mm : state.displacementMm,
    show: shown ? new Set([...shown, ...OWN_SHOWN]) : state.show,
    point: point && { latitude: point[0], longitude: point[1], row, place: PLACES.find(there) },
  });
  if (point && !isView) choose(state.point, { travel: true });
  return isView || point;
}

function pick(latlng) {
  if (sketch.tool) return addCorner(latlng);
  const found = markAt(latlng) ?? { latitude: round(latlng.lat, 5), longitude: round(latlng.lng, 5) };
  if (aligning.awaited) placeAwaited(found);
  else choose(found);
}

function start() {
  const { hash } = location;
  const narrow = matchMedia("(max-width: 760px)").matches;
  byId("legend").open = !narrow;
  byId("upload").open = !narrow;
  byId("layers").open = matchMedia("(min-width: 1100px) and (min-height: 860px)").matches;
  listeners.unshift({ keys: ["lang"], listener: translatePage });
  translatePage();
  drawLegend();
  frame(DATA.area ? latLngs(unpack(DATA.area)).flat() : IRAN, MAX_ZOOM, 8);
  if (DATA.sites) {
    state.sites = siteLayer(DATA.sites);
    ADDED.arrange?.(state.sites.placed);
    frameSites();
  }
  if (!readAddress(hash) && DATA.point) {
    const [latitude, longitude] = DATA.point;
    const place = PLACES.find((p) => p.name === DATA.pointName && p.latitude === latitude);
    choose({ latitude, longitude, place }, { travel: true });
  }

  drawBase();
  showBase();
  drawSketch();
  drawMarks();
  // Dragging stops at the edge of the base map, but no view is pushed aside.
  map.options.maxBounds = AROUND;
  map.options.maxBoundsViscosity = 1;
  map.on("moveend resize", drawMarks);
  map.on("click", (event) => pick(event.latlng));
  map.on("moveend", writeAddress);
  watch(["point", "theme", "show", "edition", "displacementMm", "lang"], writeAddress);
  window.onhashchange = () => readAddress(location.hash);
  new ResizeObserver(() => map.invalidateSize()).observe(byId("stage"));
  // The credits wrap on a narrow map, and the scale bar stands on them.
  new ResizeObserver(() => byId("stage").style.setProperty("--foot", `${byId("foot").offsetHeight}px`)).observe(byId("foot"));
  map.getContainer().addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === event.currentTarget) pick(map.getCenter());
  });
  byId("language").onclick = () => update({ lang: state.lang === "fa" ? "en" : "fa" });
  byId("fold").onclick = () => byId("app").classList.toggle("gh-folded");
}

start();
window.geohazard = { map, state, lookup, sections, cautionLines, parsePair, parsePasted, findPlaces, drawMarks, worstOn, ownSpectra, PROJECTIONS, alignPoints };
