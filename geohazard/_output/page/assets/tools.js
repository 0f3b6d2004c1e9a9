// Measuring, and drawing a route or a plot.

const sketch = { tool: null, line: [], layer: L.layerGroup().addTo(map) };
const lengthKm = (line) => pairs(line).reduce((sum, [a, b]) => sum + surfaceKm(chord(cartesian(a[1], a[0]), cartesian(b[1], b[0]))), 0);

function drawSketch() {
  const { tool, line, layer } = sketch;
  layer.clearLayers();
  const points = latLngs([line])[0];
  (tool === "plot" ? L.polygon : L.polyline)(points, { ...chosenStyle, weight: 2.5, dashArray: "6 4" }).addTo(layer);
  for (const point of points) L.circleMarker(point, { ...chosenStyle, radius: 3, fillOpacity: 1 }).addTo(layer);
  const button = (name, onclick, more = {}) => element("button", { type: "button", id: `gh-${name}`, onclick, ...more }, say(`tool_${name}`));
  const start = (name) => button(name, () => useTool(tool === name ? null : name), { "aria-pressed": String(tool === name) });
  const isWhole = line.length >= { route: 2, plot: 3 }[tool];
  const length = line.length > 1 && tool !== "plot" && say("km", { value: fixed(lengthKm(line), 3) });
  refill(
    byId("tools"),
    ["measure", "route", "plot"].map(start),
    tool && element("output", {}, length || say("tool_hint")),
    isWhole && button("finish", finishSketch),
  );
}

function useTool(tool) {
  Object.assign(sketch, { tool, line: [] });
  map.doubleClickZoom[tool ? "disable" : "enable"]();
  drawSketch();
}

function addCorner({ lat, lng }) {
  const corner = [round(lng, 6), round(lat, 6)];
  if (String(corner) !== String(sketch.line.at(-1))) sketch.line.push(corner);
  drawSketch();
}

function showShape(drawn) {
  const shape = worstOn(drawn, state.edition);
  const [longitude, latitude] = shape ? [shape.longitude, shape.latitude] : drawn.line[0];
  choose({ latitude, longitude, drawn, shape });
}

function finishSketch() {
  const { tool, line } = sketch;
  if (!(line.length >= { route: 2, plot: 3 }[tool])) return;
  useTool(null);
  showShape({ line, closed: tool === "plot" });
}

const toolbar = L.control({ position: "topleft" });
toolbar.onAdd = () => element("div", { id: "gh-tools" });
// A pressed button is replaced at once, so Leaflet could not tell that the click was a control's.
L.DomEvent.disableClickPropagation(toolbar.addTo(map).getContainer()).on(byId("tools"), "click", L.DomEvent.stopPropagation);
map.on("dblclick", finishSketch);
document.addEventListener("keydown", ({ key }) => key === "Escape" && useTool(null));
watch(["lang"], drawSketch);
watch(["edition"], () => state.point?.drawn && showShape(state.point.drawn));
