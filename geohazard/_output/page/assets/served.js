// What only the served page can do: screen a dropped file, and download the result or a report.

function showSites(layer) {
  const show = new Set(state.show).add("sites");
  const theme = state.theme === "zones" && !state.sites ? "none" : state.theme;
  show.delete("towns");
  const [sites, { point }] = [siteLayer(layer), state];
  // The same list under another edition leaves the picked site as it is.
  const isKept = point && state.sites && state.sites.edition !== sites.edition;
  const row = isKept && point.row && sites.placed.find((each) => each.row === point.row.row && isSamePlace(each, point));
  update({ sites, show, theme, point: isKept ? { ...point, row } : null });
  if (!isKept) frameSites();
}

function frameSites() {
  const { placed: sites, shapes } = state.sites;
  const points = [...sites.map((site) => [site.latitude, site.longitude]), ...shapes.flatMap(({ lines }) => latLngs(lines).flat())];
  frame(sites.length ? points : IRAN, 10.75, 24);
}

// As in catalogue.py. A message that would vanish whole keeps its words.
function withoutFlags(text) {
  const kept = text.split(/(?<=\.) /).filter((sentence) => !/(?<!\S)--[a-z]{2}/.test(sentence));
  return kept.join(" ") || text.replace(/(?<!\S)--(?=[a-z]{2})/g, "");
}

async function ask(route, parameters, body) {
  const address = `api/v1/${route}?${new URLSearchParams({ lang: state.lang, ...parameters })}`;
  const response = await fetch(address, body && { method: "POST", body }).catch(() => null);
  if (response?.ok) return response;
  const answer = await response?.json().catch(() => null);
  throw new Error(answer?.detail ? withoutFlags(answer.detail) : say("server_silent"));
}

async function save(response, name) {
  const link = element("a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

async function reporting(status, work) {
  status.className = "gh-small";
  status.textContent = say("upload_busy");
  try {
    status.textContent = (await work()) ?? "";
  } catch (error) {
    status.className = "gh-problem";
    status.textContent = error.message;
  }
  status.parentElement.scrollIntoView({ block: "nearest" });
}

function enableUpload() {
  const status = byId("upload-status");
  let [latest, shown] = [null, null];

  function screened({ file, options }, format) {
    const body = new FormData();
    body.append("file", file);
    return ask("screen", { ...options, displacement_mm: state.displacementMm, format }, body);
  }

  function upload(file) {
    if (!file) return;
    const crs = byId("crs").value.trim();
    const sent = (latest = { file, options: { edition: state.edition, ...(crs && { crs }) } });
    byId("upload").open = true;
    reporting(status, async () => {
      if (file.size > DATA.uploadLimitMb * 1e6) throw new Error(say("upload_too_large", { limit: DATA.uploadLimitMb }));
      const { summary, layer } = await (await screened(sent, "layer")).json();
      if (sent !== latest) return status.textContent;
      shown = sent;
      showSites(layer);
      byId("downloads").hidden = false;
      return [`${file.name}:`, ...summary.notes.map(withoutFlags)].join(" ");
    });
  }

  byId("upload").hidden = false;
  byId("file").onchange = ({ target }) => {
    upload(target.files[0]);
    target.value = "";
  };
  byId("crs").onchange = () => upload(latest?.file);
  for (const button of byId("downloads").querySelectorAll("button")) {
    const name = () => `${shown.file.name.replace(/\.[^.]*$/, "")}_hazard.${button.value}`;
    button.onclick = () => reporting(status, async () => save(await screened(shown, button.value), name()));
  }
  acceptDrops(upload);
  watch(["edition"], () => shown && shown.options.edition !== state.edition && upload(shown.file));
  watch(["lang"], () => {
    byId("upload-how").textContent = say("upload_how", { limit: DATA.uploadLimitMb });
  });
}

// The form as the report's options. A form that is begun must be sound, or the report would differ from it.
function reportQuery() {
  const { site, answer, edition, displacementMm } = state;
  if (answer.lack && answer.lack !== "building_blank") throw new Error(say(answer.lack));
  if (problemOf("displacement")) throw new Error(say("form_unsound"));
  const { ss, s1 } = typedGround();
  // The server takes Ss and S1 only as a pair.
  const mapped = isBounded(site) ? { upper_bound: true } : (ss || s1) && { ss: site.ss, s1: site.s1 };
  const given = answer.given ?? {};
  const options = {
    soil: chosenSoil(),
    ...(!hasZones(edition) && mapped),
    system: given.system,
    importance_group: given.group,
    height_m: given.height,
    storeys: given.storeys,
    regular: given.regular,
    infill: given.infill || null,
    behaviour_factor: given.r,
    period_s: given.period,
    weight_kn: given.weight,
  };
  const named = Object.entries(options).filter(([, value]) => value != null);
  return { latitude: site.latitude, longitude: site.longitude, edition, displacement_mm: displacementMm, ...Object.fromEntries(named) };
}

function enableReports() {
  const status = byId("report-status");
  byId("reports").hidden = false;
  for (const button of byId("reports").querySelectorAll("button")) {
    button.onclick = () =>
      reporting(status, async () => {
        const query = { ...reportQuery(), format: button.value };
        await save(await ask("report", query), `report_${query.latitude}_${query.longitude}.${button.value}`);
      });
  }
  watch(["answer"], () => status.replaceChildren());
}

if (DATA.uploadLimitMb) {
  enableUpload();
  enableReports();
}
