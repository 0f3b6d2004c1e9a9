// A building and a spectrum on a site, as in geohazard/_jobs/design. A browser test holds the two equal.

const FORMULAS = { 3: EDITION_3, 4: EDITION_4, 5: EDITION_5 };

// Class VI has no spectrum without a site study.
const hasSpectrum = (site) => hasZones(site.edition) || Boolean(site.sds_max);
const systemIn = (edition, name) => (Object.hasOwn(BUILDING.systems[edition], name) ? BUILDING.systems[edition][name] : null);

// Indices into the edition's soils. If the soil is unknown, any may govern.
function possibleSoils(edition, soil) {
  const isPossible = (name) => (soil ? name === soil : name !== SITE_CLASSES[CLASS_VI]);
  return RULES.editions[edition].soils.flatMap((name, i) => (isPossible(name) ? [i] : []));
}

// The system that stands for this one in an edition, as in counterparts.py.
function counterpart(name, edition) {
  const alike = BUILDING.alike.find((names) => names.includes(name)) ?? [];
  return [name, ...(name === BUILDING.withShearLinks ? [...alike].reverse() : alike)].find((each) => systemIn(edition, each));
}

// `given` holds the form's checked values. The answer has the fields of Python's `Building`, or a `problem`.
function buildingOn(site, soil, given) {
  const { edition } = site;
  const [formulas, system] = [FORMULAS[edition], systemIn(edition, given.system)];
  if (!hasSpectrum(site)) return { edition, problem: "class_needs_study" };
  if (!system) return { edition, problem: "no_such_system" };
  const r = (given.hasShearLinks ? system.r : system.saferR) ?? given.r;
  if (!r) return { edition, system: given.system, problem: "r_lost" };
  const structure = { ...given, site, system, r, soils: possibleSoils(edition, soil), group: formulas.group?.(given) ?? given.group };
  const { limits, doubts, soil: governing, ...values } = formulas.building(structure);
  const { allowed, reason } = limits.find(({ applies }) => applies) ?? { allowed: true, reason: null };
  const raised = {
    ...doubts,
    ...caveats(edition, "rules", true),
    system_not_allowed: allowed === false,
    dynamic_analysis_required: values.requirements.dynamic_analysis.required,
    r_unchecked: !system.r,
    period_suspect: given.period < values.empirical_period_s * BUILDING.suspectPeriodShare,
    storeys_suspect: given.storeys > 1 && given.height > BUILDING.suspectStoreyM * given.storeys,
    group_raised: structure.group !== given.group,
    soil_unknown: hasZones(edition) && !soil,
  };
  return {
    ...values,
    edition,
    system: given.system,
    allowed,
    reason,
    soil_type: RULES.editions[edition].soils[governing] ?? null,
    importance_group: structure.group,
    importance_factor: importanceOf(structure),
    base_shear_kn: given.weight ? values.seismic_coefficient * given.weight : null,
    isUpperBound: isBounded(site),
    warnings: BUILDING.warnings.filter((code) => raised[code]),
  };
}

// The same building on each of `sites`, which are one point under several editions.
function sideBySide(sites, soil, given, chosen) {
  return sites.map((site) =>
    buildingOn(site, soilUnder(site.edition, { soil: soil ?? "" }), {
      ...given,
      system: counterpart(given.system, site.edition),
      hasShearLinks: given.system === BUILDING.withShearLinks,
      // An R of the user's belongs to the edition that they chose.
      r: site.edition === chosen ? given.r : null,
    }),
  );
}

// Sa at the usual periods and at every corner, each on the worst soil that the site may have.
function ownSpectra(site, soil) {
  const [formulas, soils] = [FORMULAS[site.edition], possibleSoils(site.edition, soil)];
  const periods = [...new Set([...BUILDING.periods, ...soils.flatMap((each) => formulas.corners(site, each))])].sort((a, b) => a - b);
  const worst = (sa) => periods.map((period) => Math.max(...soils.map((each) => sa(each, period))));
  const spectra = { code: worst((each, period) => formulas.spectrum(site, each, period)) };
  if (formulas === EDITION_3 && site.nv > 1) {
    spectra.near_fault = worst((each, period) => site.design_acceleration * thirdResponse(site, each, period, site));
  }
  return { periods, spectra };
}

// As ETABS and SAP2000 read "Period vs Value", with no header lines to skip.
function etabsText(site, soil) {
  const { periods, spectra } = ownSpectra(site, soil);
  return periods.map((period, i) => `${fixed(period, 6)}\t${fixed(spectra.code[i], 6)}\r\n`).join("");
}
