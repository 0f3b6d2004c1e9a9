// The base map, and the controls that sit on the map.

const MAX_ZOOM = 18;
const IRAN = L.latLngBounds([25, 44], [39.8, 63.4]);
const AROUND = L.latLngBounds([8, 22], [54, 86]);
const latLngs = (lines) => lines.map((line) => line.map(([x, y]) => [y, x]));

// The outline's ponds are a few vertices each, and would show as specks. Holes run clockwise.
const SMALLEST_LAKE_DEGREES = 0.003;
const COAST = LAND.rings.filter((ring) => {
  const area = ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] * y - x * ring[i][1]) / 2, 0);
  return area > 0 || -area > SMALLEST_LAKE_DEGREES;
});

// Shows the points clear of the legend.
function frame(points, maxZoom, margin) {
  const cards = byId("legend").open ? byId("cards").offsetWidth : 0;
  const padding = { paddingTopLeft: [margin, margin], paddingBottomRight: [margin + cards, margin + 20] };
  map.invalidateSize().fitBounds(points, { maxZoom, ...padding, animate: false });
}

// Shows a site with the points around it. It lies at the very centre, where zooming leaves it.
function centreOn(site, around, maxZoom, margin) {
  const centre = world(...site);
  const offsets = around.map((point) => world(...point).subtract(centre));
  const room = map.invalidateSize().getSize().divideBy(2).subtract([margin, margin]);
  const scales = offsets.flatMap(({ x, y }) => [Math.max(room.x, margin) / Math.abs(x), Math.max(room.y, margin) / Math.abs(y)]);
  const { zoomSnap } = map.options;
  map.setView(site, Math.min(maxZoom, Math.floor(Math.log2(Math.min(...scales)) / zoomSnap) * zoomSnap), { animate: false });
}

// The buttons zoom on the picked site while it is in view, wherever it lies.
function zoomBy(steps) {
  const site = state.site && [state.site.latitude, state.site.longitude];
  const zoom = Math.min(Math.max(map.getZoom() + steps, map.getMinZoom()), MAX_ZOOM);
  return site && map.getBounds().contains(site) ? map.setZoomAround(site, zoom) : map.setZoom(zoom);
}

// Pixels at zoom 0.
function world(latitude, longitude) {
  return L.CRS.EPSG3857.latLngToPoint(L.latLng(latitude, longitude), 0);
}

byId("stage").prepend(map.getContainer());
Object.assign(map.getContainer().dataset, { label: "map_label" });
map.getContainer().setAttribute("role", "application");
map.getContainer().style.background = COLOURS.SEA;
map.setMinZoom(4).setMaxZoom(MAX_ZOOM);
["ground", "osm", "own", "picture", "theme", "relief", "borders", "marks", "chosen"].forEach((name, order) => {
  map.createPane(name).style.zIndex = 200 + order;
});

function drawBase() {
  const ground = { renderer: L.canvas({ pane: "ground", padding: 0.4 }), interactive: false };
  const fill = (rings, fillColor) => L.polygon(latLngs(rings), { ...ground, stroke: false, fillColor, fillOpacity: 1 });
  // The relief blends with what is drawn, not with the background.
  L.rectangle(AROUND, { ...ground, stroke: false, fillColor: COLOURS.SEA, fillOpacity: 1 }).addTo(map);
  fill(unpack(DATA.base.land), COLOURS.ABROAD).addTo(map);
  fill(TERRITORY.rings, COLOURS.SEA).addTo(map);
  fill(COAST, COLOURS.LAND).addTo(map);

  const borders = { renderer: L.canvas({ pane: "borders", padding: 0.4 }), interactive: false };
  const line = (lines, style) => L.polyline(latLngs(lines), { ...borders, color: COLOURS.BORDER, ...style });
  line(unpack(DATA.base.borders), { weight: 0.8, opacity: 0.6 }).addTo(map);
  line(unpack(DATA.base.provinceBorders), { weight: 1, dashArray: "4 3" }).addTo(map);
  line(COAST, { weight: 0.9 }).addTo(map);
  for (const area of OWN_ZONES?.areas ?? []) line(area.rings, { weight: 1, color: COLOURS.INK }).addTo(map);
  if (DATA.area) line(unpack(DATA.area), { weight: 2.5, color: COLOURS.INK }).addTo(map);
}

const relief = L.imageOverlay(DATA.base.relief, DATA.base.reliefBounds, { pane: "relief" });
const streets = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", { pane: "osm" });

// Where a zoom has no tile, a coarser one is enlarged.
const OwnTiles = L.GridLayer.extend({
  createTile({ x, y, z }, done) {
    const canvas = element("canvas", { width: 256, height: 256 });
    const keyAt = (up) => `${z - up}/${x >> up}/${y >> up}`;
    const up = Array.from({ length: z + 1 }, (_, i) => i).find((i) => keyAt(i) in DATA.backdrop.tiles);
    const picture = new Image();
    picture.onerror = () => done(null, canvas);
    picture.onload = () => {
      const side = picture.width / 2 ** up;
      canvas.getContext("2d").drawImage(picture, (x % 2 ** up) * side, (y % 2 ** up) * side, side, side, 0, 0, 256, 256);
      done(null, canvas);
    };
    if (up === undefined) setTimeout(picture.onerror);
    else picture.src = DATA.backdrop.tiles[keyAt(up)];
    return canvas;
  },
});
const ownTiles = DATA.backdrop.address
  ? L.tileLayer(DATA.backdrop.address, { pane: "own" })
  : Object.keys(DATA.backdrop.tiles).length && new OwnTiles({ pane: "own" });
// OpenStreetMap's servers refuse a page that has no web address.
const CAN_SHOW_OSM = location.protocol.startsWith("http");

// Close in, one colour fills the view and would only hide what lies under it.
const opacityNow = () => state.opacity ?? Math.min(0.8, Math.max(0.2, 0.8 - 0.17 * (map.getZoom() - 8.5)));

function showBase() {
  const toggle = (layer, on) => (on ? layer.addTo(map) : layer.remove());
  toggle(streets, state.show.has("osm"));
  if (ownTiles) toggle(ownTiles, state.show.has("own"));
  // Its cells are 900 m wide, and only blur a close view.
  toggle(relief, state.show.has("relief") && !state.show.has("osm") && map.getZoom() < 11);
  byId("stage").style.setProperty("--strength", opacityNow());
  if (byId("opacity")) byId("opacity").value = opacityNow();
}

function addMapControls() {
  Object.assign(map, { zoomIn: (steps = 1) => zoomBy(steps), zoomOut: (steps = 1) => zoomBy(-steps) });
  L.control.zoom({ position: "topleft", zoomInTitle: "", zoomOutTitle: "" }).addTo(map);
  for (const way of ["in", "out"]) document.querySelector(`.leaflet-control-zoom-${way}`).dataset.label = `zoom_${way}`;
  L.control.scale({ imperial: false, position: "bottomleft" }).addTo(map);
  const showPosition = ({ lat, lng }) => {
    byId("pointer").textContent = `${lat.toFixed(4)}° N  ${lng.toFixed(4)}° E`;
  };
  map.on("mousemove", (event) => showPosition(event.latlng));
  map.on("moveend", () => showPosition(map.getCenter()));
}

addMapControls();
map.on("zoomend", showBase);
watch(["show", "opacity"], showBase);
