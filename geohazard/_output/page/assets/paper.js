// The printed sheet: one A4 page for the picked site and its building.

function dateText(date) {
  const written = (calendar, separator) => {
    const format = new Intl.DateTimeFormat(`en-u-ca-${calendar}-nu-latn`, { year: "numeric", month: "2-digit", day: "2-digit" });
    const { year, month, day } = Object.fromEntries(format.formatToParts(date).map(({ type, value }) => [type, value]));
    return [year, month, day].join(separator);
  };
  // Persian would read the parts of 2026-12-24 from the right.
  return say("dated", { solar: written("persian", "/"), gregorian: written("gregory", state.lang === "fa" ? "/" : "-") });
}

function inputRows({ given }) {
  return [
    [say("field_group"), say(`group_${given.group}`)],
    [say("system"), say(`system_${given.system}`)],
    [say("sheet_size"), say("sheet_size_value", given)],
    asksForInfill() && [say("sheet_infill"), verdictWord(given.infill)],
    [say("field_regular"), byId("regular").selectedOptions[0].textContent],
    given.period && [say("sheet_period"), figure(`${given.period} s`)],
    given.weight && [say("weight_kn"), figure(`${given.weight} kN`)],
  ];
}

function signatureBlock() {
  const boxes = ["name", "licence", "date", "signature"].map((name) => element("div", {}, say(`sign_${name}`)));
  return element("section", { class: "gh-signature" }, element("h3", {}, say("sign_heading")), boxes);
}

function sheetBlocks({ point, site, answer }) {
  const { used: [[heading, own], faults], walls } = sortedSections(site);
  const isSound = !isGroundUnsound(site.edition);
  const soil = hasZones(site.edition) && [say("soil_type"), chosenSoil() ?? say("soil_any"), chosenSoil() && ["user", "option"]];
  const shown = [[heading, isSound ? [...own, soil].filter(Boolean) : []], faults, walls];
  const { found, lack } = answer;
  const columns = [
    ADDED.siteBlock?.(point),
    shapeBlock(point),
    sectionBlock(shown[0]),
    found && [titled(say("heading_building"), rowsTable(inputRows(answer)), resultBlocks(answer)), demandsBlock(answer), storeysBlock(answer)],
    found && titled(say("heading_editions"), comparedBlocks(answer)),
    lack && lack !== "building_blank" && titled(say("heading_building"), small(say(lack))),
    shown.slice(1).map((section) => sectionBlock(section)),
    titled(say("design"), spectrumBlocks(site)),
  ];
  const cautions = [...(found ? buildingCautions(answer) : []), ...cautionsAmong(site, (code) => !isOfUnused(site, code))];
  const about = [say("screening_only"), say(`standing_${site.edition}`), say("names_labelled"), ownLayersText(), sourcesText(shown), say("credits")];
  return [
    element("div", { class: "gh-columns" }, ...columns),
    cautionBlock(say("heading_warnings"), "gh-sheet-warnings", cautions),
    small([...about, `geohazard ${DATA.version}`].join(" ")),
    signatureBlock(),
  ];
}

// A sheet that would just overflow is set smaller, as far as it stays legible.
function fitSheet() {
  const sheet = byId("sheet");
  sheet.classList.add("gh-measured");
  for (const scale of [0.8, 0.76, 0.72, 0.68, 0.64, 0.6, 0.56]) {
    sheet.firstElementChild.style.zoom = scale;
    if (sheet.scrollHeight <= sheet.clientHeight) break;
  }
  sheet.classList.remove("gh-measured");
}

function drawSheet() {
  const { point, site } = state;
  const hasSite = Boolean(site && !site.reason);
  byId("app").classList.toggle("gh-with-sheet", hasSite);
  if (!hasSite) return;
  const date = element("div", {}, element("strong", {}, say("sheet_title", { edition: editionName(site.edition) })), small(dateText(new Date())));
  refill(byId("sheet-head"), siteHeading(point, site).firstElementChild, date);
  refill(byId("sheet"), element("div", {}, sheetBlocks(state)));
  fitSheet();
}

function clearSheet() {
  for (const id of ["sheet-head", "sheet"]) byId(id).replaceChildren();
}

function centreForPaper() {
  map.invalidateSize({ animate: false });
  if (state.site && !state.site.reason) map.panTo([state.site.latitude, state.site.longitude], { animate: false });
}

window.addEventListener("beforeprint", drawSheet);
window.addEventListener("afterprint", clearSheet);
matchMedia("print").onchange = centreForPaper;
// A sheet without its building could be signed by mistake.
watch(["answer"], () => (byId("print-sheet").disabled = state.answer?.lack === "form_unsound"));
byId("print-sheet").onclick = () => print();
