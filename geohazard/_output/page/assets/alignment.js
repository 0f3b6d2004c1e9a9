// Whether marked points align a picture, in which projection, and how well.

const FEWEST_POINTS = 3;
const LEAST_BREADTH = 0.1;
// A point may miss by this share of the distance between the farthest two, or by these pixels.
const MISFIT_LIMIT = { share: 0.01, pixels: 4 };
// Above this the fit follows a point wherever it is put, so the others cannot check it.
const MOST_LEVERAGE = 0.9;
// Plain longitude and latitude give 0.77 in the north of Iran.
const LEAST_ROUNDNESS = 0.6;
// A projection is ruled out when another makes the points this many times likelier.
const DECISIVE_ODDS = 50;

const rootMeanSquare = (values) => Math.sqrt(sumOf(values.map((value) => value ** 2)) / values.length);
const closestFit = (trials) => trials.reduce((best, trial) => (trial.scatterKm < best.scatterKm ? trial : best));

function spanKm(points) {
  const places = points.map(({ latitude, longitude }) => cartesian(latitude, longitude));
  return Math.max(...places.map((from) => Math.max(...places.map((to) => chord(from, to)))));
}

// A point's misfit is its distance from where the others put it, or null if they cannot tell.
function tryProjection(points, projection) {
  const fit = new AffineFit(points, projection);
  if (fit.breadth < LEAST_BREADTH) return { refusal: "collinear", scatterKm: Infinity };
  const scale = fit.scaleAt(points[0]);
  const pixelKm = 1 / Math.sqrt(Math.abs(determinant(scale)));
  const residuals = points.map((point) => fit.kmBetween(point, [point.x, point.y]));
  const misfits = points.map((point, i) => {
    const leverage = fit.leverageAt(point);
    return leverage > MOST_LEVERAGE ? null : residuals[i] / (1 - leverage);
  });
  const known = misfits.filter((km) => km !== null);
  const limitKm = Math.max(MISFIT_LIMIT.share * spanKm(points), MISFIT_LIMIT.pixels * pixelKm);
  const faults = {
    misfit: known.some((km) => !(km <= limitKm)),
    // Rows run down, so a true picture has a negative determinant.
    mirrored: !(determinant(scale) < 0),
    // The only sign of a wrong point that nothing checks.
    distorted: roundness(scale) < (misfits.includes(null) ? LEAST_ROUNDNESS : LEAST_BREADTH),
  };
  return {
    refusal: Object.keys(faults).find((fault) => faults[fault]),
    fit,
    misfits,
    misfitKm: known.length ? rootMeanSquare(known) : null,
    scatterKm: rootMeanSquare(residuals),
    limitKm,
    pixelKm,
  };
}

const tryProjections = (points, names) => names.map((name) => tryProjection(points, name));
const soundTrials = (trials) => trials.filter(({ refusal }) => !refusal);

// The most that other fits move a place, over the points' extent.
function disagreementKm(points, { fit }, rivals) {
  const [latitudes, longitudes] = ["latitude", "longitude"].map((axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [low, (low + high) / 2, high];
  });
  const places = latitudes.flatMap((latitude) => longitudes.map((longitude) => ({ latitude, longitude })));
  return Math.max(...rivals.flatMap((rival) => places.map((place) => fit.kmBetween(place, rival.fit.pixelAt(place)))));
}

// A graticule's four corners fit two projections exactly, which differ by 30 km in the middle.
function chooseProjection(points, trials) {
  const best = points.length > FEWEST_POINTS ? closestFit(trials) : trials[0];
  const freedom = 2 * (points.length - FEWEST_POINTS);
  const noiseKm = Math.max(best.scatterKm, best.pixelKm / 2);
  const rivals = trials.filter(({ scatterKm }) => scatterKm <= noiseKm * DECISIVE_ODDS ** (1 / freedom));
  const isTold = disagreementKm(points, best, rivals) <= 2 * Math.max(best.misfitKm ?? 0, best.pixelKm);
  // With four points, a wrong one can pass for another projection.
  const needsFifth = points.length === FEWEST_POINTS + 1;
  return isTold ? { ...best, needsFifth } : { ...rivals[0], doubtKm: disagreementKm(points, rivals[0], rivals) };
}

// The points without any one of which the rest fit. Three always fit, so it takes five.
function suspectsAmong(points, names) {
  if (points.length < FEWEST_POINTS + 2) return [];
  const cures = points.flatMap((_, index) => {
    const trials = soundTrials(tryProjections(points.filter((_, i) => i !== index), names));
    return trials.length ? [{ ...closestFit(trials), index }] : [];
  });
  if (!cures.length) return [];
  const best = closestFit(cures);
  return cures.filter(({ scatterKm }) => scatterKm <= 3 * Math.max(best.scatterKm, best.pixelKm)).map(({ index }) => index);
}

// A place given twice would seem to check itself.
function repeatedAmong(points) {
  const places = points.map(({ latitude, longitude }) => String([latitude, longitude]));
  return places.flatMap((place, index) => (places.indexOf(place) === places.lastIndexOf(place) ? [] : [index]));
}

// Gives a `fit` or a `refusal`, never both. Without a projection, the points choose one.
function alignPoints(points, projection) {
  if (points.length < FEWEST_POINTS) return { refusal: "too_few" };
  const repeated = repeatedAmong(points);
  if (repeated.length) return { refusal: "repeated", suspects: repeated };
  if (breadthOf(points.map(({ x, y }) => [x, y])) < LEAST_BREADTH) return { refusal: "collinear" };
  const names = projection ? [projection] : Object.keys(PROJECTIONS);
  const trials = tryProjections(points, names);
  const sound = soundTrials(trials);
  if (sound.length) return projection ? sound[0] : chooseProjection(points, sound);

  const { refusal, misfits, misfitKm, limitKm } = closestFit(trials);
  const other = projection && refusal === "misfit" && alignPoints(points).fit?.projection;
  if (other) return { refusal: "projection", other, misfits };
  const suspects = suspectsAmong(points, names);
  return { refusal: suspects.length ? "suspects" : refusal, suspects, misfits, misfitKm, limitKm };
}
