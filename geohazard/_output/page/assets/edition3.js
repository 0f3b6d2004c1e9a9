// The 3rd edition, as in geohazard/_rules/editions/edition3.py.

const THIRD = BUILDING.third;

// B by Eq. 2-3; with Na and Nv, by Yaghmaei-Sabegh & Mohammad-Alizadeh's Eq. 7.
function thirdResponse(site, soil, period, { na, nv } = { na: 1, nv: 1 }) {
  const { t0, ts, s } = soilShape(site, soil);
  return Math.min(na * (1 + s * Math.min(period / t0, 1)), nv * (s + 1) * (ts / period) ** THIRD.decay);
}

// Sure only if every value of what is unknown gives one answer.
function agreedDemand(name, outcomes) {
  const required = new Set(outcomes).size > 1 ? null : outcomes[0];
  return demandOf(required, `${name}_${{ true: "yes", false: "no", null: "open" }[required]}`);
}

function thirdDemands({ height, storeys, group, regular, soils, site }) {
  // Clauses 2-2-2 and 2-2-3.
  const isDynamic = (isRegular) =>
    isRegular ? height >= THIRD.staticRegularM : storeys > THIRD.staticIrregularStoreys && height >= THIRD.staticIrregularM;
  const dynamic = agreedDemand("dynamic", (regular == null ? [true, false] : [regular]).map(isDynamic));
  // Clause 2-4-1-1, on a shallow deposit and on a deep one.
  const isTall = height > BUILDING.studyOnSoilM;
  const study = agreedDemand("site_spectrum", soils.flatMap((soil) => (soil === SOFT_SOIL ? [group <= 2 || isTall] : [false, soil > 0 && isTall])));
  return {
    dynamic_analysis: dynamic,
    site_specific_spectrum: dynamic.required && study.required === false ? demandOf(null, "site_spectrum_wording") : study,
    geotechnical_study: agreedDemand("geotechnical", [group <= 2]),
    // The page asks nothing about the sand.
    liquefaction_study: demandOf(null, "liquefaction_open"),
    fault_study: agreedDemand("fault", [true, site.warnings.includes("on_fault_trace")]),
    service_level_check: agreedDemand("service", [group <= 2 || height > THIRD.serviceM || storeys > THIRD.serviceStoreys]),
  };
}

function thirdBuilding(structure) {
  const [empirical, period] = zonedPeriods(structure, THIRD);
  const shear = zonedShear(structure, (soil) => thirdResponse(structure.site, soil, period), THIRD);
  const c = shear.seismic_coefficient;
  // Eq. 2-10, and then Eq. 2-9, which is linear in height.
  const topShare = period <= THIRD.topForceFromS ? 0 : Math.min(THIRD.topForceSlope * period, THIRD.topForceMost);
  const topForce = topShare * c * (structure.weight ?? 1);
  return {
    ...shear,
    empirical_period_s: empirical,
    period_s: period,
    top_force: topForce,
    storey_forces: storeyForces(structure, c, 1, topForce),
    limits: zonedLimits(structure, THIRD),
    requirements: thirdDemands(structure),
    doubts: {},
  };
}

const EDITION_3 = {
  building: thirdBuilding,
  corners: zonedCorners,
  spectrum: (site, soil, period) => site.design_acceleration * thirdResponse(site, soil, period),
};
