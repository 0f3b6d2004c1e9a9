// What the editions share, as in geohazard/_rules/editions/forces.py. Every limit comes from there.
//
// A `structure` is a checked building on its site: its `system`, `height`, `storeys`, `group`, `r` and
// `infill`, its `period`, `weight` and `regular` if given, and the `soils` that the site may have.

const BUILDING = RULES.building;
const SOFT_SOIL = SPECTRAL.floor.softClass;

const hasTrait = (system, trait) => system.traits.includes(trait);
const importanceOf = ({ group }) => BUILDING.importance[group];
const firstLargest = (items, size) => items.reduce((best, item) => (size(item) > size(best) ? item : best));
// Of a list of limits, the first that applies decides. `allowed` is null where it turns on a condition.
const limitOf = (reason, applies, allowed = false) => ({ reason, applies, allowed });
const demandOf = (required, reason) => ({ required, reason });
// The analytical period counts uncapped where a long one brings a demand.
const longestPeriod = ({ period }, designPeriod) => Math.max(period ?? 0, designPeriod);

function exponentAt(period) {
  const [slope, intercept, least, most] = BUILDING.exponent;
  return Math.min(Math.max(slope * period + intercept, least), most);
}

// In proportion to W h^k, for equal storeys from the base up. Without a weight, in shares of W.
function storeyForces({ height, storeys, weight = 1 }, c, exponent, topForce = 0) {
  const levels = Array.from({ length: storeys }, (_, i) => (height * (i + 1)) / storeys);
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const moment = total(levels.map((level) => level ** exponent));
  const forces = levels.map((level) => ((c * weight - topForce) * level ** exponent) / moment);
  forces[storeys - 1] += topForce;
  return levels.map((level, i) => ({ level: i + 1, height_m: level, force: forces[i], shear: total(forces.slice(i)) }));
}

function upTheHeight(structure, c, period) {
  const k = exponentAt(period);
  return { distribution_exponent: k, storey_forces: storeyForces(structure, c, k) };
}
