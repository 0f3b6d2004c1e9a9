// The chosen site's spectrum: its plot, and its file for ETABS.

const PLOT = { width: 360, height: 220, left: 42, bottom: 36, top: 8, right: 8, seconds: 4 };

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.flat());
  return made;
}

function curve(name, points) {
  const [stroke, dashes] = COLOURS.CURVES[name];
  const dasharray = dashes.map((dash) => dash * 1.5).join(" ") || "none";
  return shape("polyline", { points, fill: "none", stroke, "stroke-width": 1.8, "stroke-dasharray": dasharray, "data-curve": name });
}

function spectrumPlot({ periods, spectra }) {
  const { width, height, left, bottom, top, right, seconds } = PLOT;
  const steps = Math.ceil(Math.max(...Object.values(spectra).flat()) / 0.2);
  const x = (period) => left + (period / seconds) * (width - left - right);
  const y = (sa) => height - bottom - (sa / (steps * 0.2)) * (height - bottom - top);
  const rule = (x1, y1, x2, y2) => shape("line", { x1, y1, x2, y2, stroke: "#dde2e7" });
  const upTo = (last) => Array.from({ length: last + 1 }, (_, i) => i);
  const points = (name) => periods.flatMap((period, i) => (period <= seconds ? [`${x(period)},${y(spectra[name][i])}`] : []));
  return shape(
    "svg",
    { class: "gh-plot", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": say("design") },
    upTo(seconds).flatMap((s) => [rule(x(s), y(0), x(s), top), shape("text", { x: x(s), y: y(0) + 14 }, String(s))]),
    upTo(steps).flatMap((i) => [rule(left, y(i * 0.2), x(seconds), y(i * 0.2)), shape("text", { x: left - 13, y: y(i * 0.2) + 4 }, fixed(i * 0.2, 1))]),
    shape("text", { x: x(seconds / 2), y: height - 5 }, say("axis_period")),
    shape("text", { transform: `translate(11 ${y(steps * 0.1)}) rotate(-90)` }, say("axis_sa")),
    Object.keys(spectra).map((name) => curve(name, points(name).join(" "))),
  );
}

function spectrumBlocks(site) {
  if (isGroundUnsound(site.edition)) return [small(say("form_unsound"))];
  if (!hasSpectrum(site)) return [small(say("problem_class_needs_study"))];
  const found = ownSpectra(site, chosenSoil());
  const kinds = { code: (hasZones(site.edition) ? zoneOrigin : designOrigin)(site)[0], near_fault: "paper" };
  const key = (name) => [shape("svg", { viewBox: "0 0 28 10" }, curve(name, "0,5 28,5")), `${say(`curve_${name}`)} `, badge(kinds[name])];
  const notes = [say(chosenSoil() || site.site_study ? "spectrum_about" : "spectrum_worst_soil"), isBounded(site) && say("spectrum_at_caps")];
  return [spectrumPlot(found), list({ class: "gh-curves" }, Object.keys(found.spectra).map(key)), small(notes.filter(Boolean).join(" "))];
}

function drawSpectrum() {
  const { site } = state;
  const isSite = site && !site.reason;
  refill(byId("spectrum"), isSite ? spectrumBlocks(site) : []);
  byId("etabs").disabled = !isSite || !hasSpectrum(site) || isGroundUnsound(site.edition);
}

// The file has no header, so its name says what it holds.
function saveForEtabs() {
  const [{ site }, soil] = [state, chosenSoil()];
  const parts = ["spectrum", site.latitude, site.longitude, `edition${site.edition}`, `soil-${soil ?? "worst"}`, isBounded(site) && "upper-bound"];
  save(new Response(new Blob([etabsText(site, soil)], { type: "text/plain" })), `${parts.filter(Boolean).join("_")}.txt`);
}

byId("etabs").onclick = saveForEtabs;
watch(["site", "lang"], drawSpectrum);
