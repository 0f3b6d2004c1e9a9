// Distances on the ellipsoid and points in polygons, as in geohazard/_layers.

const RADIAN = Math.PI / 180;

function cartesian(latitude, longitude) {
  const sine = Math.sin(latitude * RADIAN);
  const normal = RULES.equatorialRadiusKm / Math.sqrt(1 - RULES.eccentricitySquared * sine * sine);
  const parallel = normal * Math.sqrt(1 - sine * sine);
  return {
    x: parallel * Math.cos(longitude * RADIAN),
    y: parallel * Math.sin(longitude * RADIAN),
    z: normal * (1 - RULES.eccentricitySquared) * sine,
  };
}

function geographic({ x, y, z }) {
  const phi = Math.atan2(z, (1 - RULES.eccentricitySquared) * Math.hypot(x, y));
  return [phi / RADIAN, Math.atan2(y, x) / RADIAN];
}

function position(latitude, longitude) {
  const { x, y, z } = cartesian(latitude, longitude);
  return { latitude, longitude, x, y, z };
}

function chord(a, b) {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

function surfaceKm(chordKm) {
  const diameter = 2 * RULES.meanRadiusKm;
  return round(diameter * Math.asin(Math.min(chordKm / diameter, 1)), 3);
}

function segmentsOf(lines, owner) {
  const segments = [];
  for (const line of lines) {
    let start = cartesian(line[0][1], line[0][0]);
    for (let i = 1; i < line.length; i++) {
      const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
      const pieces = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / RULES.longestSegmentDegrees);
      for (let k = 1; k <= pieces; k++) {
        const end = cartesian(y0 + ((y1 - y0) * k) / pieces, x0 + ((x1 - x0) * k) / pieces);
        const length = chord(start, end);
        const [dx, dy, dz] = ["x", "y", "z"].map((axis) => (end[axis] - start[axis]) / length);
        if (length) segments.push({ x: start.x, y: start.y, z: start.z, dx, dy, dz, length, owner });
        start = end;
      }
    }
  }
  return segments;
}

function along(s, at) {
  const km = (at.x - s.x) * s.dx + (at.y - s.y) * s.dy + (at.z - s.z) * s.dz;
  return Math.min(Math.max(km, 0), s.length);
}

function pointAlong(s, km) {
  return { x: s.x + s.dx * km, y: s.y + s.dy * km, z: s.z + s.dz * km };
}

function gap(segment, at) {
  return chord(at, pointAlong(segment, along(segment, at)));
}

// The earlier segment wins a tie.
function nearestSegment(segments, at) {
  let least = Infinity;
  let segment = null;
  for (const candidate of segments) {
    const km = gap(candidate, at);
    if (km < least - RULES.tieKm) segment = candidate;
    least = Math.min(least, km);
  }
  return { segment, km: surfaceKm(least) };
}

function strikeOf(s) {
  const [phi, lambda] = geographic(pointAlong(s, s.length / 2)).map((angle) => angle * RADIAN);
  const outward = s.dx * Math.cos(lambda) + s.dy * Math.sin(lambda);
  const east = s.dy * Math.cos(lambda) - s.dx * Math.sin(lambda);
  const north = s.dz * Math.cos(phi) - outward * Math.sin(phi);
  return round((Math.atan2(east, north) / RADIAN + 360) % 360) % 180;
}

// Edges are filed by strips of latitude, so that a test meets only a few.
class Area {
  static STRIPS_PER_DEGREE = 16;

  constructor(packed) {
    this.rings = Array.isArray(packed) ? packed : unpack(packed);
    this.strips = new Map();
    for (const ring of this.rings) {
      for (let i = 1; i < ring.length; i++) {
        const ends = [ring[i - 1], ring[i]].map(([, y]) => Math.floor(y * Area.STRIPS_PER_DEGREE));
        for (let strip = Math.min(...ends); strip <= Math.max(...ends); strip++) {
          if (!this.strips.has(strip)) this.strips.set(strip, []);
          this.strips.get(strip).push(...ring[i - 1], ...ring[i]);
        }
      }
    }
  }

  // A point on an edge is inside.
  holds({ latitude: y, longitude: x }) {
    const edges = this.strips.get(Math.floor(y * Area.STRIPS_PER_DEGREE)) ?? [];
    let inside = false;
    for (let i = 0; i < edges.length; i += 4) {
      const [x0, y0, x1, y1] = [edges[i] - x, edges[i + 1] - y, edges[i + 2] - x, edges[i + 3] - y];
      const side = x0 * y1 - x1 * y0;
      if (side === 0 && x0 * x1 <= 0 && y0 * y1 <= 0) return true;
      if (y0 > 0 !== y1 > 0 && side > 0 === y1 > y0) inside = !inside;
    }
    return inside;
  }
}
