// Ss, S1, SDS and SD1, as in geohazard/_engine/spectral.py.

const SPECTRAL = RULES.spectral;
const CAPS = [SPECTRAL.largest.ss, SPECTRAL.largest.s1];
const hasZones = (edition) => RULES.editions[edition].hasZones;

// A raster as value_grids.py packed it.
function ownGrid({ width, height, levels, lengths, indices, a, c, e, f, left, top }) {
  const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const cells = once(() => {
    const index = levels.length > 256 ? new Uint16Array(bytes(indices).buffer) : bytes(indices);
    const all = new index.constructor(width * height);
    let start = 0;
    bytes(lengths).forEach((length, run) => all.fill(index[run], start, (start += length)));
    return all;
  });
  const at = ({ latitude, longitude }) => {
    const [column, row] = [Math.floor(a * longitude + c) - left, Math.floor(e * latitude + f) - top];
    const isInside = column >= 0 && column < width && row >= 0 && row < height;
    return (isInside && levels[cells()[row * width + column]]) || undefined;
  };
  return { at };
}

const mappedLayer = (given) => (given?.grid ? ownGrid(given.grid) : given?.outlines && ownLayer(given));
const MAPPED = { ss: mappedLayer(OPTIONS.ss), s1: mappedLayer(OPTIONS.s1) };
const IS_COARSENED = ["ss", "s1"].some((name) => OPTIONS[name]?.grid?.isExact === false);
const SITE_CLASSES = RULES.editions[EDITIONS.find((edition) => !hasZones(edition))].soils;
const CLASS_VI = SITE_CLASSES.length - 1;

// A soil keeps its numeral in every edition that has it.
const soilUnder = (edition, typed) => [typed.soil ?? OPTIONS.soil].find((soil) => RULES.editions[edition].soils.includes(soil)) ?? null;

const siteFactor = ([stops, ...rows], value, soil) => interpolate(value, rows[soil], stops);
// Of an unknown class, the largest of any.
const onWorst = (soil, value) => round(Math.max(...(soil < 0 ? [...Array(CLASS_VI).keys()] : [soil]).map(value)), 6);

function designValues([ss, s1], soil) {
  if (!ss || soil === CLASS_VI) return [null, null];
  return [[SPECTRAL.fs, ss], [SPECTRAL.f1, s1]].map(([table, value]) => onWorst(soil, (each) => SPECTRAL.designShare * siteFactor(table, value, each) * value));
}

// The least SDS and SD1 of a site study, by clause 2-8-2.
function studyFloor([ss, s1], soil) {
  const { share, f1, softClass } = SPECTRAL.floor;
  const fs = (each) => (each === softClass && ss >= 1 ? 1 : siteFactor(SPECTRAL.fs, ss, each));
  const factors = [(each) => fs(each) * ss, (each) => (f1[each] ?? siteFactor(SPECTRAL.f1, s1, each)) * s1];
  return factors.map((factor) => onWorst(soil === CLASS_VI ? softClass : soil, (each) => share * SPECTRAL.designShare * factor(each)));
}

// `typed` holds what was entered for this site, which comes before the map's own values.
function spectralPart(at, edition, typed) {
  const nulls = ["ss", "s1", "sds", "sd1", "site_study", "sds_floor", "sd1_floor", ...RULES.fieldsOfEdition5];
  const none = Object.fromEntries(nulls.map((name) => [name, null]));
  if (hasZones(edition)) return { values: none, flags: { ss_s1_unused: OPTIONS.ss || OPTIONS.sds || OPTIONS.upperBound } };
  const given = ["ss", "s1"].map((name) => typed[name] ?? (MAPPED[name] ? MAPPED[name].at(at) : OPTIONS[name]) ?? NaN);
  const study = OPTIONS.sds && [OPTIONS.sds, OPTIONS.sd1];
  const [isPair, isCapped] = [given[1] <= given[0], OPTIONS.upperBound && given.some(Number.isNaN)];
  const mapped = isPair ? given : isCapped ? CAPS : [null, null];
  const soilType = soilUnder(edition, typed);
  const soil = SITE_CLASSES.indexOf(soilType);
  const basis = isPair ? (typed.ss && typed.s1 ? "user" : OPTIONS.ssBasis) : study && !isCapped ? "user" : "upper_bound";
  const known = basis !== "upper_bound" && isPair;
  const [sds, sd1] = study || designValues(mapped, soil);
  const most = study || designValues(known ? mapped : CAPS, soil);
  const floor = study && studyFloor(isPair ? mapped : CAPS, soil);
  const isUnder = (least) => least.some((value, i) => value - study[i] > 5e-4);
  // No class has a lower floor than rock.
  const isSurelyUnder = study && known && isUnder(studyFloor(mapped, Math.max(soil, 0)));
  const values = {
    ...none,
    ss: mapped[0],
    s1: mapped[1],
    sds,
    sd1,
    site_study: sds && Boolean(study),
    soil_type: soilType,
    ss_basis: isPair || most[0] ? basis : null,
    sds_max: most[0],
    sd1_max: most[1],
    ...(study && { sds_floor: floor[0], sd1_floor: floor[1] }),
  };
  const flags = {
    upper_bound: basis === "upper_bound" && most[0] && !study,
    unofficial_grid: basis === "unofficial_grid",
    read_from_picture: basis === "picture",
    study_below_floor: isSurelyUnder,
    study_floor_unchecked: study && !isSurelyUnder && isUnder(floor),
    // Half of a pair is still being typed.
    ss_s1_missing: !sds && (OPTIONS.ss || (typed.ss && typed.s1) || !most[0]),
    above_the_maps: mapped.some((value, i) => value > CAPS[i]),
    ss_near_s1: mapped[1] > SPECTRAL.likelyS1Share * mapped[0],
    class_unknown: !soilType && !study,
  };
  return { values, flags };
}

const isBounded = (site) => site.warnings.includes("upper_bound");
const designFields = (site) => (isBounded(site) ? ["sds_max", "sd1_max"] : ["sds", "sd1"]);

function designOrigin(site) {
  if (site.site_study) return ["user", "study"];
  if (site.ss_basis === "upper_bound") return ["inferred", "upper_bound"];
  return [site.ss_basis === "user" && site.soil_type ? "code" : "inferred", "sds"];
}

function spectralRows(site) {
  const isCap = site.ss_basis === "upper_bound";
  const row = (name, origin, phrase = "in_g") =>
    site[name] ? [say(name), say(phrase, { value: fixed(site[name], 3) }), origin] : [say(name), say("not_given")];
  const ofMaps = site.ss_basis === "user" ? ["user", "maps"] : ["inferred", site.ss_basis];
  const floor = site.sds_floor && say("study_floor_value", { sds: fixed(site.sds_floor, 3), sd1: fixed(site.sd1_floor, 3) });
  return [
    ...(site.ss ? ["ss", "s1"].map((name) => row(name, ofMaps, isCap ? "at_the_cap" : "in_g")) : []),
    site.soil_type ? [say("site_class"), site.soil_type, ["user", "option"]] : !site.site_study && [say("site_class"), say("class_envelope")],
    ...designFields(site).map((name) => row(name, designOrigin(site))),
    floor && [say("study_floor"), site.ss && site.soil_type && !isCap ? floor : say("at_most", { value: floor }), ["code", "floor"]],
  ];
}
