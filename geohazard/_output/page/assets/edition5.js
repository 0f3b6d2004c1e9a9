// The 5th edition, as in geohazard/_rules/editions/edition5.py and the two modules beside it.

const FIFTH = BUILDING.fifth;

// SDS and SD1 on one class, unrounded (2-4). An Ss and S1 that are not known are taken at the caps.
function designPair(site, soil) {
  if (site.site_study) return [site.sds, site.sd1];
  const [ss, s1] = isBounded(site) ? CAPS : [site.ss, site.s1];
  return [SPECTRAL.designShare * siteFactor(SPECTRAL.fs, ss, soil) * ss, SPECTRAL.designShare * siteFactor(SPECTRAL.f1, s1, soil) * s1];
}

// With a site study alone, the most at which it still meets its floor.
function mappedValue(site, given, studied, cap) {
  if (isBounded(site)) return cap;
  return given ?? Math.min(((1 / SPECTRAL.designShare) * studied) / SPECTRAL.floor.share, cap);
}

const mappedSs = (site) => mappedValue(site, site.ss, site.sds, CAPS[0]);
const mappedS1 = (site) => mappedValue(site, site.s1, site.sd1, CAPS[1]);

const plateauStart = ([sds, sd1]) => (SPECTRAL.t0Share * sd1) / sds;

// Clause 2-5. The branches meet, so the least of them is the spectrum.
function fifthAcceleration([sds, sd1], period) {
  const rising = SPECTRAL.startingShare + ((1 - SPECTRAL.startingShare) * period) / plateauStart([sds, sd1]);
  return Math.min(sds * Math.min(rising, 1), (sd1 / period) * Math.min(SPECTRAL.longPeriodS / period, 1));
}

// Clause 3-9-2. The other systems' formula holds with infill, or where sources differ.
function fifthPeriods({ system, height, infill, period }) {
  const [a, b] = FIFTH.period[infill || hasTrait(system, "period_disputed") ? "other" : system.periodForm];
  const empirical = a * height ** b;
  return [empirical, period ? Math.min(period, FIFTH.periodCap * empirical) : empirical];
}

// Table 2-6.
function designCategory(structure) {
  const { group, site, soils } = structure;
  const timesIe = (value) => round(importanceOf(structure) * value, 9);
  if (group === 1 || timesIe(mappedS1(site)) > FIFTH.categoryS1) return 3;
  const isLow = ([sds, sd1]) => timesIe(sds) <= FIFTH.categorySds && timesIe(sd1) <= FIFTH.categorySd1;
  return group > 2 && soils.every((soil) => isLow(designPair(site, soil))) ? 1 : 2;
}

// Note 1 of Table 3-1: a low coupled wall takes the special wall's values.
const specialWallFor = ({ system, height, site }) => height < FIFTH.coupledFromM && BUILDING.systems[site.edition][FIFTH.specialWall[system.row]];

// Clause 3-9-1 with ρ = 1, on the class that gives the largest C.
function fifthShear(structure, period) {
  const { site } = structure;
  const [ie, s1, ru] = [importanceOf(structure), mappedS1(site), (specialWallFor(structure) || structure).r];
  const onClass = (soil) => {
    const pair = designPair(site, soil);
    // A lower S1 starts the plateau earlier, so the caps do not bound the rising branch.
    const sa = fifthAcceleration(pair, isBounded(site) ? Math.max(period, plateauStart(pair)) : period);
    const least = Math.max(FIFTH.leastOfSds * pair[0] * ie, FIFTH.leastC, s1 >= FIFTH.highS1 ? (FIFTH.leastOfS1 * s1 * ie) / ru : 0);
    return { soil, behaviour_factor: ru, spectral_acceleration: sa, seismic_coefficient_min: least, seismic_coefficient: Math.max((sa * ie) / ru, least) };
  };
  return firstLargest(structure.soils.map(onClass), (found) => found.seismic_coefficient);
}

// Table 3-1 and its notes 2 to 7.
function tabulatedLimits(structure) {
  const { system, height, storeys } = structure;
  const category = designCategory(structure);
  const most = system.limitsM[category - 1];
  const hasNote = (note) => hasTrait(system, `note_${note}`);
  const liftedBy = (note) => hasNote(note) && height <= FIFTH.noteM[note];
  const mayRise = liftedBy(3) && category < 3;
  const isLight = storeys === 1 && liftedBy(category === 3 ? 6 : 7);
  return [
    limitOf("up_to_70_m", height > most && mayRise, null),
    limitOf("one_light_storey", height > most && isLight, null),
    limitOf("barred_in_category", most === 0 && !isLight),
    limitOf("too_tall", height > most && !mayRise && !isLight),
    limitOf("wall_without_openings", hasNote(2) && category === 2, true),
    limitOf("strong_columns", hasNote(4) && category === 2, true),
    limitOf("stout_columns", hasNote(5), true),
  ];
}

const mayBeUnderFloor = ({ warnings }) => warnings.includes("study_below_floor") || warnings.includes("study_floor_unchecked");

// The same building, with its site study raised to the floor of 2-8-2 and to any other SDS and SD1.
function withStudyRaised(structure, [sds, sd1] = [0, 0]) {
  const { site } = structure;
  return { ...structure, site: { ...site, sds: Math.max(site.sds, site.sds_floor, sds), sd1: Math.max(site.sd1, site.sd1_floor, sd1) } };
}

// A site study under its floor cannot be what makes a system allowed.
function fifthLimits(structure) {
  const [{ site }, own] = [structure, tabulatedLimits(structure)];
  if (!mayBeUnderFloor(site)) return own;
  const byMaps = designValues(site.ss ? [site.ss, site.s1] : CAPS, SITE_CLASSES.indexOf(site.soil_type));
  const otherwise = tabulatedLimits(withStudyRaised(structure, byMaps));
  return [
    ...own.filter(({ allowed }) => !allowed),
    limitOf("study_under_floor", otherwise.some(({ allowed, applies }) => applies && !allowed), null),
    ...otherwise.filter(({ allowed }) => allowed),
  ];
}

// Clause 3-8-1.
function fifthDynamic({ height, storeys, regular, period, soils, site }, longest) {
  if (height <= FIFTH.lowM && storeys <= FIFTH.lowStoreys) {
    return regular || storeys === 1 ? demandOf(false, "dynamic_no") : demandOf(null, "if_very_soft");
  }
  if (height < FIFTH.staticM) return regular ? demandOf(false, "dynamic_no") : demandOf(null, "if_irregular");
  const isLong = soils.map((soil) => designPair(site, soil)).map(([sds, sd1]) => longest >= (FIFTH.staticTs * sd1) / sds);
  // The caps do not bound Ts either way, and a study under its floor does not settle it.
  const isSure = !isBounded(site) && !mayBeUnderFloor(site);
  if (regular === false || (isSure && !isLong.includes(false))) return demandOf(true, "tall_and_irregular_or_slow");
  if (regular && isSure && period && !isLong.includes(true)) return demandOf(false, "short_period_both_ways");
  return demandOf(null, "if_irregular_or_slow");
}

// Clause 2-8-1-3.
function fifthStudy({ height, group, soils, site }, longest, isDynamic) {
  if (soils[0] === CLASS_VI) return demandOf(true, "class_vi");
  if (longest > BUILDING.studyPeriodS) return demandOf(true, "period_over_3_5_s");
  if (group === 1 && site.rupture_distance_km < RULES.nearFaultKm) return demandOf(true, "group_1_near_fault");
  const isTall = height > BUILDING.studyOnSoilM;
  const isTriggered = (soil, isDeep) => height > BUILDING.studyHeightM || (soil >= SOFT_SOIL ? group <= 2 || isTall : soil > 0 && isTall && isDeep);
  const outcomes = isDynamic === false ? [false] : soils.flatMap((soil) => [isTriggered(soil, false), isTriggered(soil, true)]);
  if (!outcomes.includes(false)) return demandOf(isDynamic, isDynamic ? "dynamic_and_trigger" : "with_dynamic_analysis");
  if (outcomes.includes(true)) return demandOf(null, "site_spectrum_open");
  if (site.warnings.includes("on_fault_trace")) return demandOf(null, "if_ground_ruptures");
  return group === 1 ? demandOf(null, "near_field_undefined") : demandOf(false, "no_known_trigger");
}

// Eq. 3-15 and clause 3-9-5, on the class with the largest SDS.
function fifthVertical({ site, soils }) {
  const sds = Math.max(...soils.map((soil) => designPair(site, soil)[0]));
  const [overSs, overS1] = FIFTH.memberVerticalOver;
  const isSevere = mappedSs(site) > overSs || mappedS1(site) > overS1;
  return { vertical_coefficient: FIFTH.vertical * sds, member_vertical_coefficient: isSevere ? FIFTH.memberVertical * sds : null };
}

function fifthBuilding(structure) {
  const { system, site, soils, regular } = structure;
  const [empirical, period] = fifthPeriods(structure);
  const [shear, category, longest] = [fifthShear(structure, period), designCategory(structure), longestPeriod(structure, period)];
  const dynamic = fifthDynamic(structure, longest);
  const study = fifthStudy(structure, longest, dynamic.required);
  return {
    ...shear,
    ...upTheHeight(structure, shear.seismic_coefficient, period),
    ...fifthVertical(structure),
    // A site study needs no class.
    soil: site.site_study && !site.soil_type ? null : shear.soil,
    seismic_design_category: category,
    empirical_period_s: empirical,
    period_s: period,
    seismic_coefficient_at_floor: mayBeUnderFloor(site) ? fifthShear(withStudyRaised(structure), period).seismic_coefficient : null,
    limits: fifthLimits(structure),
    requirements: { dynamic_analysis: dynamic, site_specific_spectrum: study },
    doubts: {
      site_study_required: study.required && !site.site_study,
      site_study_likely: study.reason === "with_dynamic_analysis" && !site.site_study,
      plateau_as_bound: isBounded(site) && soils.some((soil) => period < plateauStart(designPair(site, soil))),
      period_disputed: hasTrait(system, "period_disputed"),
      irregularity_barred: !regular && (regular === false || category === 3),
      redundancy_assumed: true,
      coupled_wall_low: specialWallFor(structure),
      ru_disputed: system.row === FIFTH.disputedRow,
      ss_s1_bounded: site.site_study && !site.s1,
    },
  };
}

const EDITION_5 = {
  building: fifthBuilding,
  // Clause 1-4, by one transcription.
  group: ({ group, height, storeys }) => (height > FIFTH.group2OverM || storeys > FIFTH.group2OverStoreys ? Math.min(group, 2) : group),
  corners(site, soil) {
    const [sds, sd1] = designPair(site, soil);
    return [plateauStart([sds, sd1]), sd1 / sds, ...FIFTH.verticalCorners].map((period) => Number(fixed(period, 6)));
  },
  spectrum: (site, soil, period) => fifthAcceleration(designPair(site, soil), period),
};
