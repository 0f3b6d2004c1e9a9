// Ss, S1, SDS and SD1, as in geohazard/_engine/spectral.py, and the fields that ask for them.

const SPECTRAL = RULES.spectral;
const hasZones = (edition) => RULES.editions[edition].hasZones;
const givenAreas = (given) => Array.isArray(given) && given.map(({ value, outline }) => ({ value, area: new Area(outline) }));
const GIVEN_AREAS = { ss: givenAreas(OPTIONS.ss), s1: givenAreas(OPTIONS.s1) };

// `typed` holds what was entered for this site, which comes before the map's own values.
function spectralPart(at, edition, typed) {
  const none = { ss: null, s1: null, sds: null, sd1: null, site_study: null };
  if (hasZones(edition)) return { values: none, flags: { ss_s1_unused: OPTIONS.ss || OPTIONS.sds } };
  const given = (name) =>
    typed[name] ?? (GIVEN_AREAS[name] ? GIVEN_AREAS[name].find(({ area }) => area.holds(at))?.value : OPTIONS[name]) ?? NaN;
  const [ss, s1] = given("s1") <= given("ss") ? [given("ss"), given("s1")] : [null, null];
  const [soil, classes] = [typed.soil ?? OPTIONS.soil, RULES.editions[edition].soils];
  const design = ([stops, ...rows], value) => {
    const factors = (soil ? rows.filter((_, i) => classes[i] === soil) : rows).map((row) => interpolate(value, row, stops));
    return value && factors.length ? round(Math.max(...factors.map((factor) => (2 / 3) * factor * value)), 6) : null;
  };
  const [sds, sd1] = OPTIONS.sds ? [OPTIONS.sds, OPTIONS.sd1] : [design(SPECTRAL.fs, ss), design(SPECTRAL.f1, s1)];
  const values = { ss, s1, sds, sd1, site_study: sds && Boolean(OPTIONS.sds), soil_type: soil };
  const flags = {
    ss_s1_missing: !sds,
    above_the_maps: ss > SPECTRAL.largest.ss || s1 > SPECTRAL.largest.s1,
    class_unknown: sds && !soil && !OPTIONS.sds,
  };
  return { values, flags };
}

const designOrigin = (site) => (site.site_study ? ["user", "study"] : [site.soil_type ? "code" : "inferred", "sds"]);

function spectralRows(site) {
  const row = (name, origin) =>
    site[name] ? [say(name), say("in_g", { value: fixed(site[name], 3) }), origin] : [say(name), say("not_given")];
  return [
    ...(site.ss ? ["ss", "s1"].map((name) => row(name, ["user", "maps"])) : []),
    site.soil_type ? [say("site_class"), site.soil_type, ["user", "option"]] : !site.site_study && [say("site_class"), say("class_envelope")],
    ...["sds", "sd1"].map((name) => row(name, designOrigin(site))),
  ];
}

function spectralFields() {
  const enter = (name, value) => update({ typed: { ...state.typed, [name]: value } });
  const number = (name) => {
    const [low, high] = SPECTRAL.range[name];
    const problem = element("span", { class: "gh-problem", role: "alert" });
    const onchange = ({ target }) => {
      const value = decimal(target.value);
      if (!target.value.trim() || (value >= low && value <= high)) return enter(name, value || undefined);
      target.setAttribute("aria-invalid", true);
      problem.textContent = say("displacement_range", { low, high });
    };
    const input = element("input", { id: `gh-${name}`, inputmode: "decimal", value: state.typed[name] ?? "", onchange });
    return element("label", { class: "gh-field" }, `${say(name)}, g`, input, problem);
  };
  const option = (value) => element("option", { value, selected: value === (state.site.soil_type ?? "") }, value || say("soil_any"));
  const onchange = ({ target }) => enter("soil", target.value || undefined);
  const classes = element("select", { id: "gh-class", onchange }, ["", ...RULES.editions[state.edition].soils].map(option));
  return [small(say("read_the_maps")), number("ss"), number("s1"), element("label", { class: "gh-field" }, say("site_class"), classes)];
}
