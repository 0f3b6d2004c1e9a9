// Thematic layers. The engine colours each tile, so they are true at every zoom.

const TILE = 256;
// Within a block this small, pixels between equal samples are not evaluated.
const LEAF = 16;
const SAMPLE = 4;
const INFERRED = 16;

// What can be nearest anywhere within `radius` of the centre, if it is at most `limit` away.
function closeSegments(segments, centre, radius, limit = Infinity) {
  const gaps = segments.map((segment) => gap(segment, centre));
  const reach = Math.min(gaps.reduce((a, b) => Math.min(a, b), Infinity) + radius, limit) + radius;
  return segments.filter((_, i) => gaps[i] <= reach);
}

function closeTowns(towns, centre, radius) {
  const km = towns.map((town) => chord(town, centre));
  const reach = Float64Array.from(km).sort()[Math.min(RULES.voters, km.length) - 1] + 2 * radius;
  return towns.filter((town, i) => km[i] <= Math.max(reach, town.radiusKm + radius));
}

// A theme narrows its candidates block by block, and gives a point its class from 1, or 0.
function zoneTheme(classOfZone) {
  return {
    all: () => ({ towns: townsIn(state.edition), segments: BUNDLED_SEGMENTS }),
    narrow: ({ towns, segments }, centre, radius) => ({
      towns: closeTowns(towns, centre, radius),
      segments: closeSegments(segments, centre, radius),
    }),
    classAt(at, { towns, segments }) {
      const given = givenZone(at);
      if (given) return classOfZone(at, given);
      const { zone, town } = fromTowns(at, towns, nearestSegment(segments, at).km);
      return classOfZone(at, zone) + (town ? 0 : INFERRED);
    },
  };
}

function faultTheme(classOfNearest) {
  return {
    all: () => SEGMENTS_OF_CLASS,
    narrow(groups, centre, radius) {
      const close = groups.map((segments) => closeSegments(segments, centre, radius, RULES.nearFaultKm));
      const left = close.filter((segments) => segments.length);
      return left.length ? left : null;
    },
    classAt: (at, groups) => classOfNearest(groups.map((segments) => nearestSegment(segments, at)), at),
  };
}

// The same for the ground over the planes: a block keeps those that may hold some of it.
function planeTheme(classOfNearest) {
  const edges = faultTheme(classOfNearest);
  return {
    all: () => ({ groups: EDGES_OF_CLASS, below: DIPPING }),
    narrow({ groups, below }, centre, radius) {
      const reaches = (fault) => fault.plane.holds(centre) || fault.edges.some((edge) => gap(edge, centre) <= radius);
      const close = { groups: edges.narrow(groups, centre, radius) ?? [], below: below.filter(reaches) };
      return close.groups.length || close.below.length ? close : null;
    },
    classAt: (at, { groups, below }) =>
      classOfNearest([
        ...groups.map((segments) => nearestSegment(segments, at)),
        ...below.filter(({ plane }) => plane.holds(at)).map((fault) => ({ segment: fault.edges[0], km: 0 })),
      ], at),
  };
}

function factorTheme(name, byPlane = BY_PLANE) {
  const limits = DATA.words.en.legends[name].map((entry) => entry.value);
  return (byPlane ? planeTheme : faultTheme)((nearest, at) => {
    const value = round(Math.max(...nearest.map((found) => withFactors(found, at)[name])), 4);
    return value > 1 ? limits.findIndex((limit) => value <= limit) + 1 : 0;
  });
}

function mappedTheme(name) {
  const limits = DATA.words.en.legends[name].map((entry) => entry.value);
  const classAt = (at) => {
    const value = MAPPED[name].at(at);
    return limits.findIndex((limit) => value <= limit) + 1;
  };
  return { all: () => true, narrow: () => true, classAt };
}

const THEMES = {
  ...Object.fromEntries(["ss", "s1"].filter((name) => MAPPED[name]).map((name) => [name, mappedTheme(name)])),
  zones: zoneTheme((_, zone) => zone),
  bands: faultTheme((nearest) => RULES.distancesKm.findIndex((limit) => nearest.some(({ km }) => km < limit)) + 1),
  na: factorTheme("na"),
  nv: factorTheme("nv"),
  na_max: factorTheme("na", true),
  nv_max: factorTheme("nv", true),
  walls: zoneTheme((at, zone) => (wallRegion(at) < 0 ? 0 : wallArea(wallRegion(at), zone))),
};

function classify(theme, { x: column, y: row, z: zoom }) {
  const centres = (first, axis, pointAt) =>
    Array.from({ length: TILE + 1 }, (_, i) => map.unproject(pointAt(first * TILE + i + 0.5), zoom)[axis]);
  const latitudes = centres(row, "lat", (y) => [0, y]);
  const longitudes = centres(column, "lng", (x) => [x, 0]);
  const at = (x, y) => position(latitudes[y], longitudes[x]);
  const classes = new Uint8Array(TILE * TILE);

  function leaf(left, top, close) {
    const side = LEAF / SAMPLE + 1;
    const corner = (i) => [left + (i % side) * SAMPLE, top + Math.floor(i / side) * SAMPLE];
    const samples = Array.from({ length: side * side }, (_, i) => theme.classAt(at(...corner(i)), close));
    samples.forEach((sample, i) => {
      const [x0, y0] = corner(i);
      if (x0 === left + LEAF || y0 === top + LEAF) return;
      const uniform = [1, side, side + 1].every((step) => samples[i + step] === sample);
      for (let y = y0; y < y0 + SAMPLE; y++) {
        for (let x = x0; x < x0 + SAMPLE; x++) {
          classes[y * TILE + x] = uniform ? sample : theme.classAt(at(x, y), close);
        }
      }
    });
  }

  function block(left, top, size, candidates) {
    const [right, bottom, half] = [left + size, top + size, size / 2];
    if (!IRAN.intersects([[latitudes[bottom], longitudes[left]], [latitudes[top], longitudes[right]]])) return;
    const centre = at(left + half, top + half);
    const radius = Math.max(chord(centre, at(left, top)), chord(centre, at(left, bottom)));
    const close = theme.narrow(candidates, centre, radius);
    if (!close) return;
    if (size === LEAF) return leaf(left, top, close);
    for (const y of [top, top + half]) for (const x of [left, left + half]) block(x, y, half, close);
  }

  block(0, 0, TILE, theme.all());
  return classes;
}

// Paths hold single precision, so they are drawn from the middle of the country.
const MIDDLE = world(IRAN.getCenter().lat, IRAN.getCenter().lng);
const landPath = once(() => {
  const path = new Path2D();
  for (const ring of COAST) {
    ring.forEach(([x, y], i) => {
      const point = world(y, x).subtract(MIDDLE);
      path[i ? "lineTo" : "moveTo"](point.x, point.y);
    });
  }
  return path;
});

function paintTile(canvas, name, coords) {
  const colours = words().legends[name].map(({ colour }) => [1, 3, 5].map((i) => parseInt(colour.substr(i, 2), 16)));
  const picture = new ImageData(TILE, TILE);
  classify(THEMES[name], coords).forEach((value, i) => {
    const colour = colours[(value % INFERRED) - 1];
    if (!colour) return;
    const hatched = value > INFERRED && (i + Math.floor(i / TILE)) % 8 < 2;
    for (let channel = 0; channel < 3; channel++) picture.data[4 * i + channel] = colour[channel];
    // The palest colour needs a dark hatch.
    if (hatched && colour[0] + colour[1] + colour[2] > 650) picture.data.set([205, 205, 190], 4 * i);
    else if (hatched) picture.data.set(colour.map((level) => (level + 255) / 2), 4 * i);
    picture.data[4 * i + 3] = 255;
  });
  const context = canvas.getContext("2d");
  const scale = 2 ** coords.z;
  context.putImageData(picture, 0, 0);
  context.globalCompositeOperation = "destination-in";
  context.setTransform(scale, 0, 0, scale, MIDDLE.x * scale - coords.x * TILE, MIDDLE.y * scale - coords.y * TILE);
  context.fill(landPath(), "evenodd");
}

const ThemeLayer = L.GridLayer.extend({
  createTile(coords, done) {
    const canvas = element("canvas", { width: TILE, height: TILE });
    // One tile a task keeps the page responsive.
    setTimeout(() => {
      if (canvas.isConnected) paintTile(canvas, this.options.theme, coords);
      done(null, canvas);
    });
    return canvas;
  },
});

let themeLayer = null;

watch(["theme", "edition"], () => {
  themeLayer?.remove();
  const options = { pane: "theme", theme: state.theme, bounds: IRAN, updateWhenZooming: false };
  themeLayer = Object.hasOwn(THEMES, state.theme) ? new ThemeLayer(options).addTo(map) : null;
});
