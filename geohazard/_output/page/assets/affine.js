// The least-squares shift, turn and stretch that takes a projection's plane to a picture's pixels.

const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const difference = (a, b) => [a[0] - b[0], a[1] - b[1]];
// A matrix is [a, b, c, d], row by row.
const determinant = ([a, b, c, d]) => a * d - b * c;
const inverted = ([a, b, c, d]) => [d, -b, -c, a].map((entry) => entry / (a * d - b * c));
const applied = ([a, b, c, d], [x, y]) => [a * x + b * y, c * x + d * y];
const centroid = (vectors) => [0, 1].map((axis) => sumOf(vectors.map((vector) => vector[axis])) / vectors.length);

function covariation(these, those) {
  const [thisMean, thatMean] = [these, those].map(centroid);
  const entry = (i, j) => sumOf(these.map((vector, at) => (vector[i] - thisMean[i]) * (those[at][j] - thatMean[j])));
  return [entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)];
}

// The short axis over the long one, of the ellipse that a matrix makes of a circle.
function roundness([a, b, c, d]) {
  const [turning, flipping] = [Math.hypot(a + d, b - c), Math.hypot(a - d, b + c)];
  return Math.abs(turning - flipping) / (turning + flipping) || 0;
}

// Width over length: 0 for points on a line.
const breadthOf = (vectors) => Math.sqrt(roundness(covariation(vectors, vectors)));

// `points` have x and y in pixels, latitude and longitude.
class AffineFit {
  constructor(points, projection) {
    this.projection = projection;
    this.project = PROJECTIONS[projection];
    const plane = points.map(({ latitude, longitude }) => this.project(latitude, longitude));
    const pixels = points.map(({ x, y }) => [x, y]);
    this.count = points.length;
    this.breadth = breadthOf(plane);
    this.planeCentre = centroid(plane);
    this.pixelCentre = centroid(pixels);
    this.inverseSpread = inverted(covariation(plane, plane));
    const shared = covariation(pixels, plane);
    this.matrix = [shared.slice(0, 2), shared.slice(2)].flatMap((row) => applied(this.inverseSpread, row));
  }

  fromCentre({ latitude, longitude }) {
    return difference(this.project(latitude, longitude), this.planeCentre);
  }

  pixelAt(place) {
    const [x, y] = applied(this.matrix, this.fromCentre(place));
    return [x + this.pixelCentre[0], y + this.pixelCentre[1]];
  }

  // At a fitted point, the share of its own error that the fit follows. Over 1 only outside them.
  leverageAt(place) {
    const offset = this.fromCentre(place);
    const scaled = applied(this.inverseSpread, offset);
    return 1 / this.count + offset[0] * scaled[0] + offset[1] * scaled[1];
  }

  // The matrix from km east and north of a place to pixels.
  scaleAt({ latitude, longitude }) {
    const step = 1e-4;
    const perKm = (to) => {
      const km = chord(cartesian(latitude, longitude), cartesian(to.latitude, to.longitude));
      return difference(this.pixelAt(to), this.pixelAt({ latitude, longitude })).map((pixels) => pixels / km);
    };
    const [east, north] = [perKm({ latitude, longitude: longitude + step }), perKm({ latitude: latitude + step, longitude })];
    return [east[0], north[0], east[1], north[1]];
  }

  // How far a pixel lies from a place, on the ground.
  kmBetween(place, pixel) {
    return Math.hypot(...applied(inverted(this.scaleAt(place)), difference(pixel, this.pixelAt(place))));
  }
}
