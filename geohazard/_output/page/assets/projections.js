// The projections of printed maps, from the PROJ parameters of geohazard/_layers/map_projections.py.

const ECCENTRICITY = Math.sqrt(RULES.eccentricitySquared);
const EQUATOR_METRES = 1000 * RULES.equatorialRadiusKm;

// The radius of a parallel, in equatorial radii.
function parallelRadius(latitude) {
  return cartesian(latitude, 0).x / RULES.equatorialRadiusKm;
}

function isometricLatitude(latitude) {
  const sine = Math.sin(latitude * RADIAN);
  return Math.atanh(sine) - ECCENTRICITY * Math.atanh(ECCENTRICITY * sine);
}

// Proportional to the area between the equator and a parallel.
function zoneArea(latitude) {
  const sine = Math.sin(latitude * RADIAN);
  const squared = RULES.eccentricitySquared;
  return (1 - squared) * (sine / (1 - squared * sine ** 2) + Math.atanh(ECCENTRICITY * sine) / ECCENTRICITY);
}

function conic({ lat_0: origin, lon_0: meridian }, cone, radiusAt) {
  const apex = radiusAt(origin);
  return (latitude, longitude) => {
    const [radius, angle] = [radiusAt(latitude), cone * (longitude - meridian) * RADIAN];
    return [EQUATOR_METRES * radius * Math.sin(angle), EQUATOR_METRES * (apex - radius * Math.cos(angle))];
  };
}

function conformalConic(parameters) {
  const { lat_1: south, lat_2: north } = parameters;
  const beyondSouth = (latitude) => isometricLatitude(latitude) - isometricLatitude(south);
  const cone = Math.log(parallelRadius(south) / parallelRadius(north)) / beyondSouth(north);
  return conic(parameters, cone, (latitude) => (parallelRadius(south) / cone) * Math.exp(-cone * beyondSouth(latitude)));
}

function equalAreaConic(parameters) {
  const { lat_1: south, lat_2: north } = parameters;
  const beyondSouth = (latitude) => zoneArea(latitude) - zoneArea(south);
  const cone = (parallelRadius(south) ** 2 - parallelRadius(north) ** 2) / beyondSouth(north);
  return conic(parameters, cone, (latitude) => Math.sqrt(parallelRadius(south) ** 2 - cone * beyondSouth(latitude)) / cone);
}

// Krüger's series, the other way round from fromUtm.
function transverseMercator({ lon_0: meridian, k_0: scale }) {
  const flattening = 1 - Math.sqrt(1 - RULES.eccentricitySquared);
  const n = flattening / (2 - flattening);
  const radius = ((scale * EQUATOR_METRES) / (1 + n)) * (1 + n ** 2 / 4 + n ** 4 / 64);
  const alpha = [n / 2 - (2 * n ** 2) / 3 + (5 * n ** 3) / 16, (13 * n ** 2) / 48 - (3 * n ** 3) / 5, (61 * n ** 3) / 240];
  const series = (wave) => alpha.reduce((sum, term, i) => sum + term * wave(2 * (i + 1)), 0);
  return (latitude, longitude) => {
    const [psi, lambda] = [isometricLatitude(latitude), (longitude - meridian) * RADIAN];
    const xi = Math.atan2(Math.sinh(psi), Math.cos(lambda));
    const eta = Math.atanh(Math.sin(lambda) / Math.cosh(psi));
    const east = eta + series((j) => Math.cos(j * xi) * Math.sinh(j * eta));
    const north = xi + series((j) => Math.sin(j * xi) * Math.cosh(j * eta));
    return [radius * east, radius * north];
  };
}

const PROJECTION_KINDS = {
  longlat: () => (latitude, longitude) => [longitude, latitude],
  webmerc: () => (latitude, longitude) => [longitude * RADIAN, Math.atanh(Math.sin(latitude * RADIAN))].map((part) => part * EQUATOR_METRES),
  lcc: conformalConic,
  aea: equalAreaConic,
  tmerc: transverseMercator,
};

// By name, the likeliest first. Each takes latitude and longitude, and gives [east, north].
const PROJECTIONS = Object.fromEntries(
  DATA.projections.map(([name, parameters]) => [name, PROJECTION_KINDS[parameters.proj](parameters)]),
);
