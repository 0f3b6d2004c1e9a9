// The worst values on a drawn route or plot, sampled as in geohazard/_engine/shapes.py.

const MOST_LATTICE_POINTS = 10000;
const CHUNK = 48;
const pairs = (line) => line.slice(1).map((end, i) => [line[i], end]);

function crossings(line, others) {
  return others.flatMap(pairs).flatMap(([[x2, y2], [x3, y3]]) =>
    pairs(line).flatMap(([[x0, y0], [x1, y1]]) => {
      const turn = (x1 - x0) * (y3 - y2) - (y1 - y0) * (x3 - x2);
      const [t, u] = [(x2 - x0) * (y3 - y2) - (y2 - y0) * (x3 - x2), (x2 - x0) * (y1 - y0) - (y2 - y0) * (x1 - x0)].map((part) => part / turn);
      return t >= 0 && t <= 1 && u >= 0 && u <= 1 ? [[x0 + t * (x1 - x0), y0 + t * (y1 - y0)]] : [];
    }),
  );
}

function samplesOf(line, area) {
  const along = pairs(line).flatMap(([[x0, y0], [x1, y1]]) => {
    const count = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / RULES.shapeStepDegrees) || 1;
    return Array.from({ length: count + 1 }, (_, i) => [x0 + ((x1 - x0) * i) / count, y0 + ((y1 - y0) * i) / count]);
  });
  if (!area) return along;
  const [west, south, east, north] = L.latLngBounds(latLngs([line])[0]).toBBoxString().split(",").map(Number);
  const step = Math.max(RULES.latticeDegrees, Math.sqrt(((east - west) * (north - south)) / MOST_LATTICE_POINTS));
  for (let y = south; y < north; y += step) {
    for (let x = west; x < east; x += step) if (area.holds({ latitude: y, longitude: x })) along.push([x, y]);
  }
  return along;
}

// Null for a shape that lies wholly abroad.
function worstOn({ line: corners, closed }, edition) {
  const line = closed ? [...corners, corners[0]] : corners;
  const area = closed && new Area([line]);
  const inside = (points) => (area ? points.filter(([longitude, latitude]) => area.holds({ latitude, longitude })) : []);
  const meeting = (lines) => [...crossings(line, lines), ...inside(lines.flat())];
  const onFaults = meeting(FAULTS.flatMap(({ lines }) => lines));
  const towns = inside(townsIn(edition).map(({ longitude, latitude }) => [longitude, latitude]));
  const ownAreas = [OWN_ZONES, OWN_PROVINCES, OWN_WALL_REGIONS].flatMap((layer) => layer?.areas ?? []);
  const inZones = meeting([...ownAreas, ...DIPPING.map(({ plane }) => plane)].flatMap(({ rings }) => rings));
  const all = [samplesOf(line, area), ...[...onFaults, ...towns, ...inZones].map((point) => [point])];
  const worst = { design_acceleration: 0, fault_distance_km: Infinity, na: 1, nv: 1, na_max: 1, nv_max: 1, wall_g: 0 };
  const flags = { partly_outside_iran: false, inside_fault_zone: meeting((FAULT_ZONES ?? []).flatMap(({ rings }) => rings)).length > 0 };
  const [byPlane, byTrace] = [planeTheme, faultTheme].map((theme) => theme((nearest, at) => nearest.map((found) => withFactors(found, at))));
  const zones = zoneTheme((_, zone) => zone);
  let [point, rank] = [null, -Infinity];
  for (const points of all) {
    for (let first = 0; first < points.length; first += CHUNK) {
      const chunk = points.slice(first, first + CHUNK).map(([x, y]) => position(y, x));
      const centre = chunk[chunk.length >> 1];
      const radius = Math.max(...chunk.map((at) => chord(at, centre))) + 0.01;
      const segments = closeSegments(SEGMENTS, centre, radius);
      const [planes, traces] = [byPlane, byTrace].map((theme) => theme.narrow(theme.all(), centre, radius));
      const voters = zones.narrow({ towns: townsIn(edition), segments: BUNDLED_SEGMENTS }, centre, radius);
      for (const at of chunk) {
        flags.partly_outside_iran ||= !TERRITORY.holds(at);
        if (!TERRITORY.holds(at)) continue;
        const [zone, km] = [zones.classAt(at, voters) % INFERRED, nearestSegment(segments, at).km];
        const [toPlanes, toTraces] = [planes ? byPlane.classAt(at, planes) : [], traces ? byTrace.classAt(at, traces) : []];
        const most = (found, name) => round(Math.max(1, ...found.map((each) => each[name])), 4);
        const [na, nv] = ["na", "nv"].map((name) => most(BY_PLANE ? toPlanes : toTraces, name));
        const here = { design_acceleration: RULES.acceleration[zone], na, nv, na_max: most(toPlanes, "na"), nv_max: most(toPlanes, "nv") };
        here.wall_g = RULES.wallAreas[wallArea(wallRegion(at), zone)].g;
        for (const name in here) worst[name] = Math.max(worst[name], here[name]);
        worst.fault_distance_km = Math.min(worst.fault_distance_km, km);
        flags.inside_fault_zone ||= FAULT_ZONES?.some((zoneArea) => zoneArea.holds(at));
        if (1e6 * nv - km > rank) [point, rank] = [at, 1e6 * nv - km];
      }
    }
  }
  return point && {
    ...worst,
    latitude: round(point.latitude, 6),
    longitude: round(point.longitude, 6),
    crosses_fault: onFaults.length > 0,
    in_fault_zone: FAULT_ZONES ? Boolean(flags.inside_fault_zone) : null,
    warnings: Object.keys(flags).filter((code) => flags[code]),
  };
}
