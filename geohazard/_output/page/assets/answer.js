// The building's results: under the chosen edition, and under all of them side by side.

const verdictWord = (value) => say({ true: "yes", false: "no", null: "open" }[value]);
const demandWord = (required) => say({ true: "demand_yes", false: "demand_no", null: "open" }[required]);
// Numbers and their units read left to right, in Persian too.
const figure = (text) => element("bdi", { dir: "ltr" }, text);
const forceText = (value, { weight }) => fixed(value, weight ? 1 : 4);
const withUnit = (value, given) => figure(`${forceText(value, given)} ${given.weight ? "kN" : "W"}`);
const baseShear = (found) => found.base_shear_kn ?? found.seismic_coefficient;
const headingOfForces = ({ weight }) => say(weight ? "forces_in_kn" : "forces_in_w");

function workOutAnswer() {
  const { site, edition } = state;
  if (!site || site.reason) return update({ answer: null });
  const { given, lack } = typedBuilding();
  if (lack) return update({ answer: { lack } });
  const editions = sideBySide(state.everyEdition(), chosenSoil(), given, edition)
    .map((each) => (isGroundUnsound(each.edition) ? { edition: each.edition, problem: "ground_unsound" } : each));
  const found = editions.find((each) => each.edition === edition);
  update({ answer: found.problem ? { lack: `problem_${found.problem}` } : { given, found, editions } });
}

function gridTable(head, rows, attributes = {}) {
  const line = ([label, ...cells]) => element("tr", {}, element("th", { scope: "row" }, label), cells.map((cell) => element("td", {}, cell)));
  const top = element("tr", {}, head.map((cell) => element("th", { scope: "col" }, cell)));
  return element("table", { class: "gh-grid", ...attributes }, element("thead", {}, top), element("tbody", {}, rows.filter(Boolean).map(line)));
}

function reasonText({ edition, system, reason, seismic_design_category: category }) {
  const { limitM, limitsM } = systemIn(edition, system);
  return reason === "too_tall" ? say("why_too_tall_at", { limit: limitsM[category - 1] ?? limitM }) : say(`why_${reason}`);
}

function permissionBlock(found) {
  const { allowed, reason } = found;
  const kind = { true: "yes", false: "no", null: "open" }[allowed];
  return element("p", { class: `gh-permission gh-permission-${kind}` }, element("strong", {}, say(`permission_${kind}`)), reason && `: ${reasonText(found)}`);
}

function answerTiles({ found, given }) {
  const bounded = (key) => say(found.isUpperBound ? `${key}_max` : key);
  return element(
    "div",
    { class: "gh-tiles" },
    tile(say("tile_period"), figure(`${fixed(found.period_s, 3)} s`)),
    tile(bounded("tile_coefficient"), fixed(found.seismic_coefficient, 4)),
    tile(bounded("tile_shear"), withUnit(baseShear(found), given)),
  );
}

function factorRows({ found, given }) {
  const row = (name, digits, unit = "") => found[name] != null && [say(name), figure(fixed(found[name], digits) + unit)];
  return [
    found.importance_group !== given.group && row("importance_group", 0),
    row("importance_factor", 1),
    row("behaviour_factor", Number.isInteger(10 * found.behaviour_factor) ? 1 : 2),
    row("seismic_design_category", 0),
    !chosenSoil() && found.soil_type && [say("soil_type"), say("soil_governing", { soil: found.soil_type })],
    found.empirical_period_s !== found.period_s && row("empirical_period_s", 3, " s"),
    row("response_factor", 3),
    row("spectral_acceleration", 3, " g"),
    row("seismic_coefficient_min", 4),
    row("seismic_coefficient_at_floor", 4),
    row("distribution_exponent", 3),
    found.top_force != null && [say("top_force"), withUnit(found.top_force, given)],
  ];
}

function resultBlocks(answer) {
  const { found } = answer;
  const { shape } = state.point.row ?? state.point;
  const isWorseNearby = hasZones(found.edition) && shape?.design_acceleration > state.site.design_acceleration;
  return [
    element("div", { class: "gh-headline" }, permissionBlock(found), answerTiles(answer)),
    found.isUpperBound && element("p", { class: "gh-caution" }, say("answer_at_caps")),
    isWorseNearby && element("p", { class: "gh-caution" }, say("answer_on_shape")),
    rowsTable(factorRows(answer)),
    found.top_force != null && small(say("stress_level")),
  ];
}

function demandsBlock({ found }) {
  const row = ([name, { required, reason }]) => {
    const why = say(reason === "liquefaction_open" ? "liquefaction_unasked" : `why_${reason}`);
    return [say(name), [element("strong", {}, demandWord(required)), say("semicolon"), why]];
  };
  const load = (label, share) => share && [say(label), figure(`${fixed(share, 3)} Wp`)];
  const isThroughout = found.requirements.vertical_load_on_structure?.required ?? true;
  const vertical = [
    isThroughout && load(`vertical_load_${found.edition}`, found.vertical_coefficient),
    load("member_vertical_coefficient", found.member_vertical_coefficient),
  ];
  const block = titled(say("heading_requirements"), rowsTable([...Object.entries(found.requirements).map(row), ...vertical]));
  block.classList.add("gh-demands");
  return block;
}

function storeysBlock({ found, given }) {
  const row = (storey) => [String(storey.level), fixed(storey.height_m, 2), forceText(storey.force, given), forceText(storey.shear, given)];
  const head = ["storey_level", "storey_height_m", "storey_force", "storey_shear"].map((key) => say(key));
  return titled(headingOfForces(given), gridTable(head, found.storey_forces.map(row).reverse()), small(say("storeys_equal")));
}

const buildingCautions = ({ found }) => found.warnings.map((code) => say(`warning_${code}`));

function editionsHead(editions) {
  return editions.map(({ edition, isUpperBound }) => [editionName(edition), isUpperBound && element("small", {}, say("upper_bound_mark"))].filter(Boolean));
}

// What a column's figures cannot say: why it has none, its other system, its Ss and S1, its condition, and its doubts.
function editionNotes(each, { found, given }) {
  const site = state.everyEdition().find(({ edition }) => edition === each.edition);
  const doubts = ["unofficial_grid", "read_from_picture", "study_below_floor", "study_floor_unchecked", "above_the_maps"];
  const remarks = [
    each.problem && say(`problem_${each.problem}`),
    !each.problem && each.system !== given.system && say(`system_${each.system}`),
    !each.problem && !each.isUpperBound && site.ss && `\u200eSs = ${site.ss}, S1 = ${site.s1}\u200f`,
    each.reason && reasonText(each),
    each.importance_group < given.group && say("as_group", { group: each.importance_group }),
    each.warnings?.includes("links_assumed_flexural") && say("links_flexural"),
    ...(each.problem ? [] : doubts.filter((code) => site.warnings.includes(code)).map((code) => words().warnings[code].replace(/\.$/, ""))),
  ].filter(Boolean);
  return each !== found && remarks.length ? [small(`${editionName(each.edition)}: ${remarks.join(say("semicolon"))}.`)] : [];
}

function comparedBlocks(answer) {
  const { editions, given } = answer;
  const row = (label, cell) => [label, ...editions.map((each) => (each.problem ? "–" : cell(each)))];
  const number = (name, digits) => (each) => (each[name] == null ? "–" : fixed(each[name], digits));
  const rows = [
    row(say("allowed"), ({ allowed }) => (allowed === null ? say("conditionally") : verdictWord(allowed))),
    row(say("soil_type"), (each) => each.soil_type ?? "–"),
    row("R", (each) => String(each.behaviour_factor)),
    row(figure("T (s)"), number("period_s", 3)),
    row("C", number("seismic_coefficient", 4)),
    row("k", number("distribution_exponent", 3)),
    given.weight && row(figure("V (kN)"), number("base_shear_kn", 1)),
    ...["dynamic_analysis", "site_specific_spectrum"].map((name) => row(say(name), (each) => demandWord(each.requirements[name].required))),
  ];
  return [gridTable(["", ...editionsHead(editions)], rows), editions.flatMap((each) => editionNotes(each, answer)), small(say("editions_unlike"))].flat();
}

function comparedForces({ editions, found, given }) {
  const row = ({ level }, i) => [String(level), ...editions.map((each) => (each.problem ? "–" : forceText(each.storey_forces[i].force, given)))];
  return titled(headingOfForces(given), gridTable([say("storey_level"), ...editionsHead(editions)], found.storey_forces.map(row).reverse()));
}

function drawAnswer() {
  const { answer } = state;
  byId("editions").hidden = !answer?.found;
  refill(byId("compared"), answer?.found ? [...comparedBlocks(answer), comparedForces(answer)] : []);
  if (!answer?.found) return refill(byId("answer"), answer && small(say(answer.lack)));
  const cautions = [...buildingCautions(answer), ...cautionsAmong(state.site, (code) => OF_BLANKS.includes(code))];
  refill(
    byId("answer"),
    resultBlocks(answer),
    cautions.length && cautionBlock(say("heading_building_warnings"), "gh-building-warnings", cautions),
    demandsBlock(answer),
    storeysBlock(answer),
  );
  // The headline stays in view, and must not cover the field that is being typed in.
  if (byId("building").contains(document.activeElement)) document.activeElement.scrollIntoView({ block: "nearest" });
}

watch(["site", "building"], workOutAnswer);
watch(["answer", "lang"], drawAnswer);
