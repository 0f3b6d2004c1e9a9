// The 4th edition, as in geohazard/_rules/editions/edition4.py.

const FOURTH = BUILDING.fourth;

// B = B1 N.
function fourthResponse(site, soil, period) {
  const { t0, ts, s, s0, gain } = soilShape(site, soil);
  const b1 = ((s0 + (s - s0 + 1) * Math.min(period / t0, 1)) * ts) / Math.max(period, ts);
  return b1 * (1 + gain * Math.min(Math.max((period - ts) / (FOURTH.longPeriodS - ts), 0), 1));
}

const fourthShear = (structure, period) => zonedShear(structure, (soil) => fourthResponse(structure.site, soil, period), FOURTH);

function fourthPeriods(structure) {
  // Clause 3-3-3-1 gives a cantilever no empirical period, and so no cap.
  if (hasTrait(structure.system, "cantilever")) return [null, structure.period ?? FOURTH.plateauS];
  const [empirical, period] = zonedPeriods(structure, FOURTH);
  // Tools differ on a period under the empirical one, so the larger force decides.
  const isSafer = period < empirical && fourthShear(structure, empirical).response_factor > fourthShear(structure, period).response_factor;
  return [empirical, isSafer ? empirical : period];
}

// Note 2 of Table 3-4 may lift the limits on height, except on soil IV.
function fourthLimits(structure) {
  const { system, height, soils } = structure;
  const mayRise = hasTrait(system, "note_2") && isZonedTall(structure, FOURTH) && height <= FOURTH.note2M && soils[0] !== SOFT_SOIL;
  const isLifted = ({ reason }) => mayRise && ["too_tall", "needs_special_frame_or_dual"].includes(reason);
  return [...zonedLimits(structure, FOURTH).filter((limit) => !isLifted(limit)), limitOf("up_to_75_m", mayRise, null)];
}

// Clause 3-2-2.
function fourthDynamic({ height, storeys, regular }) {
  if (storeys <= FOURTH.staticStoreys) return demandOf(false, "dynamic_no");
  if (height >= FOURTH.staticM) return demandOf(true, "from_50_m");
  return regular ? demandOf(false, "dynamic_no") : demandOf(null, "if_torsion");
}

function fourthBuilding(structure) {
  const { system, site } = structure;
  const [empirical, period] = fourthPeriods(structure);
  const shear = fourthShear(structure, period);
  // Clause 2-5-2.
  const needsStudy = structure.height > BUILDING.studyHeightM || longestPeriod(structure, period) > BUILDING.studyPeriodS;
  return {
    ...shear,
    ...upTheHeight(structure, shear.seismic_coefficient, period),
    empirical_period_s: empirical,
    period_s: period,
    vertical_coefficient: FOURTH.vertical * site.design_acceleration * importanceOf(structure),
    limits: fourthLimits(structure),
    requirements: {
      dynamic_analysis: fourthDynamic(structure),
      site_specific_spectrum: needsStudy ? demandOf(true, "tall_or_slow") : demandOf(null, "clause_not_seen"),
      vertical_load_on_structure: demandOf(site.zone === 1, "in_zone_1"),
    },
    doubts: {
      site_study_required: needsStudy,
      links_assumed_flexural: hasTrait(system, "links") && !structure.hasShearLinks,
      cantilever_period_assumed: hasTrait(system, "cantilever") && !structure.period,
      period_below_empirical: structure.period < empirical,
      dual_eccentric_period: hasTrait(system, "dual_eccentric"),
      redundancy_assumed: true,
      edition_4_partial: true,
    },
  };
}

const EDITION_4 = {
  building: fourthBuilding,
  corners: zonedCorners,
  spectrum: (site, soil, period) => site.design_acceleration * fourthResponse(site, soil, period),
};
