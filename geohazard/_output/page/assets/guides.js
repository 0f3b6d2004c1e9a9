// What helps to find a plot: districts, a grid, the user's layers, and the picked fault's distance lines.

const GRID_DEGREES = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5];
// In pixels: from a dashed line to a distance line's label, and from the trace to a line that gets one.
const [LABEL_CLEARANCE, NARROWEST_BAND] = [45, 12];
const DISTRICT_LINES = DISTRICTS.map(({ area }) => ({ lines: area.rings }));
const FAULT_ZONE_LINES = (FAULT_ZONES ?? []).map(({ rings }) => ({ lines: rings }));
const OVERLAY = DATA.backdrop.overlay ? unpack(DATA.backdrop.overlay) : [];
const OVERLAY_LINES = OVERLAY.filter((line) => line.length > 1).map((line) => ({ lines: [line] }));
const OVERLAY_POINTS = OVERLAY.filter((line) => line.length === 1).map(([[longitude, latitude]]) => ({ latitude, longitude }));

function inView(items) {
  const view = map.getBounds().pad(0.25);
  return items.filter((item) => view.intersects((item.bounds ??= L.latLngBounds(latLngs(item.lines).flat()))));
}

function drawGrid(sheet) {
  const view = map.getBounds();
  const step = GRID_DEGREES.find((degrees) => (view.getNorth() - view.getSouth()) / degrees <= 6) ?? 1;
  const within = (low, high) => Array.from({ length: (high - low) / step + 3 }, (_, i) => round((Math.floor(low / step) + i) * step, 3));
  const [west, south, east, north] = view.pad(0.25).toBBoxString().split(",").map(Number);
  const [xs, ys] = [within(west, east), within(south, north)];
  sheet.lines([{ lines: [...xs.map((x) => [[x, south], [x, north]]), ...ys.map((y) => [[west, y], [east, y]])] }], ["#1c273330", 1]);
  const [left, top] = sheet.pixel(world(view.getNorth(), view.getWest()));
  for (const x of xs) sheet.label(`\u200e${x}°E`, sheet.pixel(world(north, x))[0], top + 13, "10px", COLOURS.BORDER, 0);
  for (const y of ys) sheet.label(`\u200e${y}°N`, left + 26, sheet.pixel(world(y, west))[1] - 3, "10px", COLOURS.BORDER, 0);
}

const showsDistances = ({ zoom }) => zoom >= 9 && state.site?.reaches?.length;
const scaleAt = (sheet, { latitude }) => (256 * sheet.scale) / (2 * Math.PI * Math.hypot(...["x", "y"].map((axis) => cartesian(latitude, 0)[axis])));

// A line at a distance is a wide stroke less a slightly narrower one. The scale is the site's own.
function drawDistances(sheet, site) {
  const { fault } = site.reaches.at(-1);
  const pixelsPerKm = scaleAt(sheet, site);
  const { context } = sheet;
  for (const km of [...RULES.distancesKm].reverse()) {
    sheet.lines([fault], [COLOURS.CHOSEN + "a0", 2 * km * pixelsPerKm + 1.2]);
    context.globalCompositeOperation = "destination-out";
    sheet.lines([fault], ["#000", 2 * km * pixelsPerKm - 1.2]);
    context.globalCompositeOperation = "source-over";
  }
}

// Each label lies along its own line, and clear of the dashed lines, which measure something else.
function labelDistances(sheet, site) {
  const pixelsPerKm = scaleAt(sheet, site);
  const pixel = (point) => L.point(sheet.pixel(point));
  const [here, feet] = [pixel(world(site.latitude, site.longitude)), site.reaches.map(({ foot }) => pixel(world(...foot)))];
  const trace = drawnLines(site.reaches.at(-1).fault).flatMap((line) => pairs(line.map(pixel)));
  const nearestTo = (at) => trace.map(([a, b]) => L.LineUtil.closestPointOnSegment(at, a, b)).reduce((a, b) => (at.distanceTo(b) < at.distanceTo(a) ? b : a));
  const view = map.getPixelBounds();
  const inSight = L.bounds(view.min.subtract(sheet.origin).add([30, 30]), view.max.subtract(sheet.origin).subtract([30, 40]));
  const isClear = (at) => inSight.contains(at) && feet.every((foot) => L.LineUtil.pointToSegmentDistance(at, here, foot) > LABEL_CLEARANCE);
  const around = [1, 2, 3].flatMap((ring) => [0, 1, 2, 3, 4, 5, 6, 7].map((eighth) => {
    const angle = (eighth * Math.PI) / 4 + 0.3;
    return here.add([ring * 70 * Math.cos(angle), ring * 70 * Math.sin(angle)]);
  }));
  const rays = around.map((at) => ({ from: nearestTo(at), at })).filter(({ from, at }) => from.distanceTo(at) > 1);
  for (const km of RULES.distancesKm.filter((each) => each * pixelsPerKm > NARROWEST_BAND)) {
    rays.some(({ from, at }) => {
      const outward = at.subtract(from).divideBy(from.distanceTo(at));
      const spot = from.add(outward.multiplyBy(km * pixelsPerKm));
      // Inside a bend, another stretch of the trace is nearer.
      const isOnLine = isClear(spot) && spot.distanceTo(nearestTo(spot)) > km * pixelsPerKm - 1;
      return isOnLine && sheet.slantedLabel(say("km", { value: km }), spot, Math.atan(-outward.x / outward.y), "600 11px", COLOURS.CHOSEN);
    });
  }
}

// Labels keep clear of the cards and of the marker.
function reserveSpace(sheet) {
  const view = map.getContainer().getBoundingClientRect();
  const [dx, dy] = sheet.pixel(map.project(map.containerPointToLatLng([0, 0]), 0));
  for (const card of document.querySelectorAll(".gh-card, .leaflet-control, .leaflet-tooltip")) {
    const { x, y, width, height } = card.getBoundingClientRect();
    sheet.taken.push({ x: x - view.x + dx + width / 2, y: y - view.y + dy + height / 2 + 4, half: width / 2, tall: height / 2 });
  }
  if (!state.site) return;
  const [x, y] = sheet.pixel(world(state.site.latitude, state.site.longitude));
  sheet.taken.push({ x, y: y + 4, half: 9 });
}

function drawGuides(sheet) {
  const { context, zoom } = sheet;
  if (showsDistances(sheet)) drawDistances(sheet, state.site);
  if (zoom >= 8.5) sheet.lines(inView(DISTRICT_LINES), ["#6f778080", 0.8]);
  if (zoom >= 9) drawGrid(sheet);
  if (!state.show.has("own")) return;
  sheet.lines(inView(OVERLAY_LINES), [COLOURS.OVERLAY, zoom >= 13 ? 1 : 0.6]);
  context.fillStyle = COLOURS.OVERLAY;
  sheet.each(OVERLAY_POINTS, (_, x, y) => context.fillRect(x - 2, y - 2, 4, 4));
  for (const zone of inView(FAULT_ZONE_LINES)) {
    sheet.lines([zone], [COLOURS.FAULT_ZONE, 1.5]);
    Object.assign(context, { fillStyle: COLOURS.FAULT_ZONE + "38" }).fill("evenodd");
  }
}
