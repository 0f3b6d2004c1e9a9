// The form: its text is kept in the state as typed, and is checked each time that it is read.

// By the key of the state that holds them. Each is also its control's id and its name in the address.
const FIELDS = {
  ground: ["soil", "ss", "s1"],
  building: ["group", "system", "r", "infill", "height", "storeys", "period", "weight", "regular"],
  wall: ["displacement"],
};
const RANGES = { ...BUILDING.ranges, ...SPECTRAL.range, displacement: RULES.displacementRangeMm };
const REGULARITY = new Map([["yes", true], ["no", false]]);

const partOf = (name) => Object.keys(FIELDS).find((part) => FIELDS[part].includes(name));
const textIn = (name) => state[partOf(name)][name] ?? (name === "displacement" ? String(state.displacementMm) : "");
const isBlank = (name) => !plain(textIn(name));
const numberIn = (name) => (isBlank(name) || problemOf(name) ? undefined : decimal(textIn(name)));

const chosenSoil = () => soilUnder(state.edition, { soil: textIn("soil") }) ?? soilUnder(state.edition, {});
const chosenSystem = () => counterpart(textIn("system"), state.edition);
const chosenGroup = () => (Object.hasOwn(BUILDING.importance, textIn("group")) ? Number(textIn("group")) : BUILDING.defaultGroup);
const asksForR = () => systemIn(state.edition, chosenSystem())?.r === null;
const asksForInfill = () => Boolean(systemIn(state.edition, chosenSystem())?.isMomentFrame);

function numberProblem(name) {
  const [text, [low, high]] = [plain(textIn(name)), RANGES[name]];
  // "12,000" is twelve to one reader and twelve thousand to another.
  if (/^[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$/.test(text)) return say("number_grouped");
  if (name === "weight" && /^[1-9]\d{0,2}([./]\d{3})+$/.test(text)) return say("weight_grouped");
  const value = /^\d*[.,/]?\d*$/.test(text) ? decimal(text) : NaN;
  if (!(value >= low && value <= high)) return say("number_range", { low, high });
  return name === "storeys" && !Number.isInteger(value) ? say("number_whole") : null;
}

// What is wrong with a field, in words. A blank is no fault, but for the displacement, which has a default.
function problemOf(name) {
  if (name === "system") return textIn(name) && !chosenSystem() ? say("system_not_here") : null;
  if (!Object.hasOwn(RANGES, name) || (name === "r" && !asksForR())) return null;
  if (isBlank(name) && name !== "displacement") return null;
  const [problem, value] = [numberProblem(name), decimal(textIn(name))];
  if (problem) return problem;
  if (name === "s1" && value > numberIn("ss")) return say("s1_over_ss");
  if (name === "storeys" && value > 1 && numberIn("height") / value < BUILDING.lowestStoreyM) return say("storeys_too_many");
  return null;
}

const isGroundUnsound = (edition) => !hasZones(edition) && FIELDS.ground.some(problemOf);
const typedGround = () => ({ soil: chosenSoil() ?? "", ss: numberIn("ss"), s1: numberIn("s1") });

// The building as `given`, or the phrase that says why there is none yet as `lack`.
function typedBuilding() {
  if (isGroundUnsound(state.edition) || FIELDS.building.some(problemOf)) return { lack: "form_unsound" };
  const missing = ["system", "height", "storeys"].filter(isBlank);
  if (missing.length) return { lack: missing.length === 3 ? "building_blank" : "building_unfinished" };
  if (asksForR() && isBlank("r")) return { lack: "building_needs_r" };
  const given = {
    system: chosenSystem(),
    group: chosenGroup(),
    regular: REGULARITY.get(textIn("regular")),
    infill: asksForInfill() && textIn("infill") === "yes",
    r: asksForR() ? numberIn("r") : undefined,
    ...Object.fromEntries(["height", "storeys", "period", "weight"].map((name) => [name, numberIn(name)])),
  };
  return { given };
}

function enter(name, text) {
  // An R belongs to the system that it was typed for.
  const dropped = name === "system" ? { r: "" } : {};
  update({ [partOf(name)]: { ...state[partOf(name)], ...dropped, [name]: text } });
  if (name === "displacement" && numberIn(name)) update({ displacementMm: numberIn(name) });
}

const offer = (name, choices) => byId(name).replaceChildren(...choices.map(([value, label]) => element("option", { value }, label)));

function drawChoicesOfEdition() {
  const { soils } = RULES.editions[state.edition];
  // A soil that the page was made with holds wherever no other is chosen.
  offer("soil", [...(soils.includes(OPTIONS.soil) ? [] : [["", say("soil_any")]]), ...soils.map((soil) => [soil, soil])]);
  offer("system", [["", say("system_choose")], ...Object.keys(BUILDING.systems[state.edition]).map((name) => [name, say(`system_${name}`)])]);
  // Under the earlier editions, Ss and S1 serve only the comparison.
  const home = byId(hasZones(state.edition) ? "mapped-aside" : "ground");
  if (byId("mapped").parentElement !== home) home.append(byId("mapped"));
}

function drawFixedChoices() {
  offer("edition", EDITIONS.map((edition) => [edition, editionName(edition)]));
  offer("group", Object.keys(BUILDING.importance).map((group) => [group, say(`group_${group}`)]));
  offer("regular", [["", say("soil_any")], ...[...REGULARITY.keys()].map((value) => [value, say(`regular_${value}`)])]);
  for (const name of ["period", "weight"]) byId(name).placeholder = say("optional");
}

function mappedHint() {
  const hasOwn = OPTIONS.ss || OPTIONS.sds;
  const isHalf = !hasOwn && isBlank("ss") !== isBlank("s1");
  return [say(isHalf ? "mapped_half" : hasOwn && state.site?.ss_basis !== "upper_bound" ? "type_over" : "read_the_maps"), IS_COARSENED && say("raster_coarsened")].filter(Boolean).join(" ");
}

function showForm() {
  const regular = REGULARITY.has(textIn("regular")) ? textIn("regular") : "";
  const chosen = { edition: state.edition, soil: chosenSoil() ?? "", group: chosenGroup(), system: chosenSystem() ?? "", regular };
  for (const [name, value] of Object.entries(chosen)) byId(name).value = value;
  // Setting a field to its own text would move the caret.
  for (const name of Object.keys(RANGES)) if (byId(name).value !== textIn(name)) byId(name).value = textIn(name);
  for (const name of [...Object.keys(RANGES), "system"]) {
    const problem = problemOf(name);
    byId(name).setAttribute("aria-invalid", Boolean(problem));
    if (byId(`${name}-problem`).textContent !== (problem ?? "")) byId(`${name}-problem`).textContent = problem;
  }
  byId("infill").checked = textIn("infill") === "yes";
  byId("infill").parentElement.hidden = !asksForInfill();
  byId("r").parentElement.hidden = !asksForR();
  byId("mapped-how").textContent = mappedHint();
}

function enableForm() {
  for (const name of Object.keys(RANGES)) {
    Object.assign(byId(name), { inputMode: name === "storeys" ? "numeric" : "decimal", autocomplete: "off", maxLength: 20 });
  }
  for (const name of [...Object.keys(RANGES), "system"]) {
    byId(name).after(element("span", { id: `gh-${name}-problem`, class: "gh-problem", role: "status" }));
    byId(name).setAttribute("aria-describedby", `gh-${name}-problem`);
  }
  for (const name of Object.values(FIELDS).flat()) {
    byId(name).oninput = ({ target }) => enter(name, target.type === "checkbox" ? (target.checked ? "yes" : "") : target.value);
  }
  byId("edition").oninput = ({ target }) => update({ edition: Number(target.value) });
  byId("site").addEventListener("input", () => byId("app").classList.add("gh-filling"));
  map.on("click dragstart", () => byId("app").classList.remove("gh-filling"));
  watch(["lang"], drawFixedChoices);
  watch(["lang", "edition"], drawChoicesOfEdition);
  watch(["lang", "edition", "displacementMm", "site", ...Object.keys(FIELDS)], showForm);
}

enableForm();
