// The chosen site's spectra; on the served page they come from the server, as does its report.

const PLOT = { width: 360, height: 220, left: 42, bottom: 36, top: 8, right: 8, seconds: 4 };
const PLOTTED = ["envelope", "code", "near_fault", "sedghi_horizontal", "sedghi_vertical", "maximum", "vertical"];
const plotted = (spectra) => PLOTTED.filter((name) => name in spectra);

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.flat());
  return made;
}

function curve(name, points) {
  const [stroke, dashes] = COLOURS.CURVES[name];
  const width = name === "envelope" ? 6 : 1.8;
  const dasharray = dashes.map((dash) => dash * 1.5).join(" ") || "none";
  return shape("polyline", { points, fill: "none", stroke, "stroke-width": width, "stroke-dasharray": dasharray, "data-curve": name });
}

function spectrumPlot({ periods, spectra }) {
  const { width, height, left, bottom, top, right, seconds } = PLOT;
  const steps = Math.ceil(Math.max(...plotted(spectra).flatMap((name) => spectra[name])) / 0.2);
  const x = (period) => left + (period / seconds) * (width - left - right);
  const y = (sa) => height - bottom - (sa / (steps * 0.2)) * (height - bottom - top);
  const rule = (x1, y1, x2, y2) => shape("line", { x1, y1, x2, y2, stroke: "#dde2e7" });
  const upTo = (last) => Array.from({ length: last + 1 }, (_, i) => i);
  const points = (name) => periods.flatMap((period, i) => (period <= seconds ? [`${x(period)},${y(spectra[name][i])}`] : []));
  return shape(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": say("design") },
    upTo(seconds).flatMap((s) => [rule(x(s), y(0), x(s), top), shape("text", { x: x(s), y: y(0) + 14 }, String(s))]),
    upTo(steps).flatMap((i) => [rule(left, y(i * 0.2), x(seconds), y(i * 0.2)), shape("text", { x: left - 13, y: y(i * 0.2) + 4 }, fixed(i * 0.2, 1))]),
    shape("text", { x: x(seconds / 2), y: height - 5 }, say("axis_period")),
    shape("text", { transform: `translate(11 ${y(steps * 0.1)}) rotate(-90)` }, say("axis_sa")),
    plotted(spectra).map((name) => curve(name, points(name).join(" "))),
  );
}

function spectrumBlocks(answer) {
  const key = (name) => [
    shape("svg", { viewBox: "0 0 28 10" }, curve(name, "0,5 28,5")),
    `${say(`curve_${name}`)} `,
    badge(answer.provenance[`spectra.${name}`].kind),
  ];
  // The panel already shows the site's warnings, and no attenuation relation.
  const isNew = (code) => !answer.site.warnings.includes(code) && code !== "attenuation_mismatch";
  const cautions = answer.warning_messages.filter((_, i) => isNew(answer.warnings[i]));
  return [spectrumPlot(answer), list({ class: "gh-curves" }, plotted(answer.spectra).map(key)), ...cautions.map(small)];
}

// From the tables that Python made, or for an edition without zones by clause 2-5.
function ownSpectra(site, soil) {
  const { periods, code, short, long, scaledEdition } = RULES.spectra;
  const worst = (curves) => periods.map((_, i) => Math.max(...curves.map((curve) => curve[i])));
  const classes = RULES.editions[site.edition].soils;
  if (!hasZones(site.edition)) {
    const mapped = isBounded(site) ? [SPECTRAL.largest.ss, SPECTRAL.largest.s1] : [site.ss, site.s1];
    const onClass = (name) => (site.site_study ? [site.sds, site.sd1] : designValues(mapped, classes.indexOf(name)));
    const curve = ([sds, sd1]) => periods.map((t) => Math.min(sds * Math.min(0.4 + (3 * t * sds) / sd1, 1), sd1 / t));
    return { periods, spectra: { code: worst((site.soil_type ? [site.soil_type] : classes.slice(0, -1)).map(onClass).map(curve)) } };
  }
  const soils = classes.flatMap((name, i) => (!soil || name === soil ? [i] : []));
  const spectra = { code: worst(soils.map((i) => code[site.edition][site.zone - 1][i])) };
  const scaled = (i) => periods.map((_, at) => Math.min(site.na * short[site.zone - 1][i][at], site.nv * long[site.zone - 1][i][at]));
  if (site.edition === scaledEdition && site.nv > 1) spectra.near_fault = worst(soils.map(scaled));
  return { periods, spectra };
}

function ownAnswer(site, soil) {
  if (!hasZones(site.edition) && !site.sds_max) throw new Error(words().warnings.ss_s1_missing);
  const kind = hasZones(site.edition) ? zoneOrigin(site)[0] : designOrigin(site)[0];
  const provenance = { "spectra.code": { kind }, "spectra.near_fault": { kind: "paper" } };
  const notes = [say(hasZones(site.edition) && !soil ? "spectrum_worst_soil" : "spectrum_about")];
  if (isBounded(site)) notes.push(say("spectrum_at_caps"));
  return { ...ownSpectra(site, soil), provenance, site, warnings: notes.map(() => "about"), warning_messages: notes };
}

function enableDesign() {
  const [status, plot] = [byId("design-status"), byId("spectrum")];
  let latest = null;

  function siteQuery() {
    const { latitude, longitude } = state.point;
    const { site, typed } = state;
    // The server takes Ss and S1 only as a pair.
    const mapped = isBounded(site) ? { upper_bound: true } : (typed.ss || typed.s1) && { ss: site.ss, s1: site.s1 };
    const given = hasZones(state.edition) ? { soil: byId("soil").value } : { soil: typed.soil, ...mapped };
    return { latitude, longitude, edition: state.edition, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value)) };
  }

  async function draw() {
    const mine = (latest = {});
    // Another site's spectrum must never stand under this site's name.
    plot.replaceChildren();
    byId("design").hidden = !state.site || Boolean(state.site.reason);
    byId("soil").parentElement.style.display = hasZones(state.edition) ? "" : "none";
    if (byId("design").hidden) return;
    const answer = async () => (DATA.uploadLimitMb ? (await ask("spectrum", siteQuery())).json() : ownAnswer(state.site, byId("soil").value));
    const blocks = await answer().then(spectrumBlocks, (error) => [element("p", { class: "gh-problem" }, error.message)]);
    if (mine === latest) plot.replaceChildren(...blocks);
  }

  for (const button of byId("reports").querySelectorAll("button")) {
    button.onclick = () =>
      reporting(status, async () => {
        const query = { ...siteQuery(), displacement_mm: state.displacementMm, format: button.value };
        await save(await ask("report", query), `report_${query.latitude}_${query.longitude}.${button.value}`);
      });
  }
  byId("soil").onchange = draw;
  // One site's soil says nothing of the next.
  listeners.unshift({ keys: ["point"], listener: () => (byId("soil").value = "") });
  watch(["site", "lang"], draw);
}

byId("reports").hidden = !DATA.uploadLimitMb;
enableDesign();
