// The steps of the 3rd and 4th editions, as in geohazard/_rules/editions/zoned.py.

const ZONED = BUILDING.zoned;
const soilShape = ({ zone }, soil) => ZONED.shapes[zone][soil];

// Clause 2-3-6: a H^b, less for infill in a frame; analysis counts up to a cap.
function zonedPeriods({ system, height, infill, period }, edition) {
  const [a, b] = edition.period[system.periodForm];
  const empirical = a * height ** b * (infill && system.isMomentFrame ? ZONED.infillFactor : 1);
  return [empirical, period ? Math.min(period, ZONED.periodCap * empirical) : empirical];
}

// C = A B I / R. Clause 2-3-5 takes the soil with the highest B; of equals, the softest is named.
function zonedShear(structure, responseOn, edition) {
  const soil = firstLargest([...structure.soils].reverse(), responseOn);
  const aTimesI = structure.site.design_acceleration * importanceOf(structure);
  const least = edition.leastShear * aTimesI;
  return {
    soil,
    behaviour_factor: structure.r,
    response_factor: responseOn(soil),
    seismic_coefficient_min: least,
    seismic_coefficient: Math.max((aTimesI * responseOn(soil)) / structure.r, least),
  };
}

const isZonedTall = ({ height, storeys }, edition) => height > ZONED.tallM || storeys > edition.mostStoreys;

// Clause 2-3-8 and Table 6, whose note 4 lifts note 3 for low steel sheds.
function zonedLimits(structure, edition) {
  const { system, height, storeys, group, site: { zone } } = structure;
  const isShed = hasTrait(system, "shed") && storeys === 1 && height <= ZONED.shedM && group >= 3;
  const isOrdinary = hasTrait(system, "ordinary") && !isShed;
  return [
    limitOf("too_tall", height > (system.limitM ?? Infinity)),
    limitOf("needs_special", group === 1 && zone === 1 && !hasTrait(system, "special")),
    limitOf("needs_special_frame_or_dual", isZonedTall(structure, edition) && !hasTrait(system, "tall")),
    limitOf("ordinary_barred", isOrdinary && (group <= 2 || (group === 3 && zone <= 2))),
    limitOf("ordinary_too_tall", isOrdinary && group === 3 && height > ZONED.ordinaryM),
  ];
}

// Where the spectrum bends, with and without Na and Nv.
function zonedCorners(site, soil) {
  const { t0, ts } = soilShape(site, soil);
  return [t0, ts, Number(fixed(ts * (site.nv / site.na) ** BUILDING.third.plateauPower, 4))];
}
