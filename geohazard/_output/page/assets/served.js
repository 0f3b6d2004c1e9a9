// What only the served page can do: screen a dropped file, and download the result.

function showSites(layer) {
  const show = new Set(state.show).add("sites");
  const theme = state.theme === "zones" && !state.sites ? "none" : state.theme;
  show.delete("towns");
  update({ sites: siteLayer(layer), show, theme, point: null });
  frameSites();
}

function frameSites() {
  const { placed: sites, shapes } = state.sites;
  const points = [...sites.map((site) => [site.latitude, site.longitude]), ...shapes.flatMap(({ lines }) => latLngs(lines).flat())];
  frame(sites.length ? points : IRAN, 10.75, 24);
}

async function ask(route, parameters, body) {
  const address = `api/v1/${route}?${new URLSearchParams({ lang: state.lang, ...parameters })}`;
  const response = await fetch(address, body && { method: "POST", body }).catch(() => null);
  if (response?.ok) return response;
  const answer = await response?.json().catch(() => null);
  throw new Error(answer?.detail ?? say("server_silent"));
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
      return [`${file.name}:`, ...summary.notes].join(" ");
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

if (DATA.uploadLimitMb) enableUpload();
