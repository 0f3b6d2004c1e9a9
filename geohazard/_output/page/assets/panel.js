// The panel: a welcome, or the chosen site.

const list = (attributes, items) => element("ul", attributes, items.map((item) => element("li", {}, item)));
const small = (text) => element("p", { class: "gh-small" }, text);
const badge = (kind) => element("span", { class: `gh-kind gh-kind-${kind}` }, say(`kind_${kind}`));
const rowName = ({ row, label }) => [say("site_row", { row }), label && ": ", element("bdi", {}, label)];

function pointText({ latitude, longitude }) {
  return say("point", { latitude: fixed(latitude, 4), longitude: fixed(longitude, 4) });
}

// `found` holds a `place`, a `row` of the sites, or a latitude and a longitude.
function choose(found, { travel = false } = {}) {
  const { latitude, longitude } = found.place ?? found.row ?? found;
  byId("app").classList.remove("gh-folded");
  update({ point: { ...found, latitude, longitude } });
  byId("scroll").scrollTop = 0;
  if (!travel || state.site.reason) return;
  const reach = L.latLngBounds(state.site.reaches.map(({ foot }) => foot)).extend([latitude, longitude]);
  frame(reach, 10.75, 60);
}

function evaluatePoint() {
  const { point } = state;
  const site = point && lookup(point.latitude, point.longitude, state.edition, state.displacementMm, state.typed);
  if (site?.warnings) {
    const more = (point.shape ?? point.row?.shape)?.warnings ?? point.row?.warnings ?? point.doubts ?? [];
    site.warnings = RULES.warnings.filter((code) => site.warnings.includes(code) || more.includes(code));
  }
  if (site?.reaches && ADDED.hidesReaches) site.reaches = [];
  update({ site });
}

function sectionBlock([heading, rows], ...more) {
  const sources = new Set(rows.flatMap(([, , origin]) => (origin ? [say(`source_${origin[1]}`)] : [])));
  const line = ([label, value, origin]) =>
    element("tr", {}, element("th", { scope: "row" }, label), element("td", {}, value), element("td", {}, origin && badge(origin[0])));
  return element(
    "section",
    {},
    element("h3", {}, heading),
    element("table", {}, element("tbody", {}, rows.map(line))),
    more,
    sources.size && small(`${say("heading_sources")}: ${[...sources].join(say("semicolon"))}`),
  );
}

function displacementField() {
  const [low, high] = RULES.displacementRangeMm;
  const problem = element("span", { class: "gh-problem", role: "alert" });
  const onchange = ({ target }) => {
    const displacementMm = decimal(target.value);
    if (displacementMm >= low && displacementMm <= high) return update({ displacementMm });
    target.setAttribute("aria-invalid", true);
    problem.textContent = say("displacement_range", { low, high });
  };
  const input = element("input", { id: "gh-displacement", inputmode: "decimal", value: state.displacementMm, onchange });
  return element("label", { class: "gh-field" }, say("displacement"), input, problem);
}

function headlineTiles(site) {
  const tile = (label, value, kind) =>
    element("div", {}, element("span", {}, label), element("strong", {}, value), badge(kind));
  if (!hasZones(site.edition)) {
    const design = (name) => tile(say(`tile_${name}`), site[name] ? fixed(site[name], 3) : "–", designOrigin(site)[0]);
    return element("div", { class: "gh-tiles" }, designFields(site).map(design), tile(say("tile_distance"), distanceText(site.fault_distance_km), "mapped"));
  }
  return element(
    "div",
    { class: "gh-tiles" },
    tile(say("tile_acceleration"), fixed(site.design_acceleration, 2), zoneOrigin(site)[0]),
    tile(say("tile_distance"), distanceText(site.fault_distance_km), "mapped"),
    tile("Na", fixed(site.na, 2), "paper"),
    tile("Nv", fixed(site.nv, 2), "paper"),
  );
}

function siteHeading({ place, row }, site) {
  const province = PROVINCES.find(({ names }) => names[0] === site.province);
  const where = province ? say("in_province", { name: provinceName(province) }) : say("no_values");
  const name = row ? rowName(row) : place && element("bdi", {}, localName(place));
  const onclick = () => {
    update({ point: null });
    map.getContainer().focus();
  };
  return element(
    "div",
    { class: "gh-heading" },
    element("div", {}, element("h2", {}, name || where), small(pointText(site) + (name ? say("comma") + where : "")), site.district && small(element("bdi", {}, site.district))),
    !site.reason && element("button", { type: "button", id: "gh-print", class: "gh-link", onclick: () => print() }, say("print")),
    element("button", { type: "button", class: "gh-icon", "aria-label": say("close"), onclick }, "×"),
  );
}

function standingLine() {
  const current = EDITIONS.find((edition) => RULES.editions[edition].in_force);
  const sentence = say(`standing_${state.edition}`);
  if (state.edition === current) return small(sentence);
  const change = element("button", { type: "button", class: "gh-link", onclick: () => update({ edition: current, address: "" }) },
    say("use_edition", { edition: editionName(current) }));
  return element("p", { class: "gh-small", id: "gh-standing" }, `${sentence} `, change);
}

function siteBlocks(point, site) {
  if (site.reason) {
    const key = site.reason === "out_of_range" ? "reason_out_of_range_page" : `reason_${site.reason}`;
    return [siteHeading(point, site), element("p", { class: "gh-caution" }, say(key))];
  }
  const [first, faults, ...rest] = sections(site);
  const [walls, asks] = [rest.pop(), !hasZones(site.edition)];
  const shape = point.shape ?? point.row?.shape;
  return [
    siteHeading(point, site),
    ADDED.siteBlock?.(point),
    shape && sectionBlock(shapeSection(shape, point.shape ? state.edition : state.sites.edition), small(say("shape_point"))),
    headlineTiles(site),
    standingLine(),
    asks && element("section", {}, spectralFields()),
    element(
      "section",
      { class: "gh-caution" },
      element("h3", {}, say("heading_warnings")),
      list({ id: "gh-warnings" }, cautionLines(site)),
    ),
    sectionBlock(first),
    sectionBlock(faults, small(say("names_labelled"))),
    ...rest.map((section) => sectionBlock(section)),
    sectionBlock(walls, displacementField()),
    element("section", {}, element("h3", {}, say("heading_earthquakes")), list({}, earthquakeLines(site))),
    site.historical_earthquakes.length &&
      element("section", {}, element("h3", {}, say("heading_historical")), list({}, historicalLines(site)), small(say("about_historical"))),
  ];
}

function siteListBlock({ count, placed: sites, refused }) {
  const link = (row) =>
    element("button", { type: "button", class: "gh-link", onclick: () => choose({ row }, { travel: true }) }, rowName(row));
  const worst = sites.slice(-5).reverse();
  const values = ({ zone, nv, caption }) => small(caption?.() ?? `A ${fixed(RULES.acceleration[zone], 2)} · Nv ${fixed(nv, 2)}`);
  const [shown, all, missing] = [sites.length, count, count - sites.length].map((n) => n.toLocaleString("en"));
  return element(
    "section",
    {},
    element("h3", {}, say("show_sites")),
    element("p", {}, say("sites_shown", { shown, count: all })),
    refused.length && element(
      "details",
      { class: "gh-caution" },
      element("summary", {}, say("sites_refused", { count: missing })),
      list({}, refused.map((row) => [...rowName(row), ` (${say(`reason_${row.reason}`)})`])),
    ),
    worst.length && [small(say(worst[0].caption ? "heading_worst_rows" : "sites_worst")), list({ class: "gh-worst" }, worst.map((row) => [link(row), values(row)]))],
  );
}

function ownLayersText() {
  const options = [
    OWN_FAULTS.length && say("own_faults"),
    OWN_ZONES && say("own_zones"),
    OWN_TOWNS && say("own_towns"),
    OWN_PROVINCES && say("own_provinces"),
    OWN_WALL_REGIONS && say("own_wall_regions"),
    OPTIONS.zone && say("own_zone", OPTIONS),
    OPTIONS.magnitude && say("own_magnitude", OPTIONS),
    BY_PLANE && say("own_distance"),
  ].filter(Boolean);
  const credits = OPTIONS.credits.map((credit) => say("own_credit", { credit }));
  if (OPTIONS.settingsFile) credits.push(say("own_settings", { file: OPTIONS.settingsFile }));
  return [options.length && say("own_layers", { options: options.join(say("comma")) }), ...credits].filter(Boolean).join(" ");
}

function welcomeBlocks() {
  const caution = words().warnings[HAS_BUNDLED ? "faults_incomplete" : "user_faults_only"];
  return [
    ADDED.welcome?.(),
    element("h2", {}, say("welcome")),
    element("p", {}, say("welcome_how")),
    standingLine(),
    element("p", { class: "gh-caution" }, element("strong", {}, say("screening_only")), ` ${caution}`),
    state.sites && siteListBlock(state.sites),
  ];
}

function drawPanel() {
  const focused = document.activeElement?.id;
  const { point, site } = state;
  byId("result").replaceChildren(...(site ? siteBlocks(point, site) : welcomeBlocks()).filter(Boolean));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  byId("own").textContent = ownLayersText();
  byId("version").textContent = `geohazard ${DATA.version}`;
  // A screen reader hears the headline, not the whole panel.
  const spoken = site && !site.reason ? [...sections(site).flatMap(([, rows]) => rows.slice(0, 1))] : [];
  byId("spoken").textContent = site?.reason
    ? say("no_values")
    : spoken.map(([label, value]) => `${label}: ${value}. `).join("") +
      (site ? say("warning_count", { count: site.warnings.length }) : "");
}

// One site's Ss and S1 say nothing of the next.
watch(["point"], () => (state.typed = {}));
watch(["point", "edition", "displacementMm", "typed"], evaluatePoint);
watch(["site", "lang", "sites"], drawPanel);
