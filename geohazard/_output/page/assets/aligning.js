// Aligning the user's own copy of a map by clicks. The pictures never leave the browser.

// `awaited` is the point whose place the next click on the main map gives.
const aligning = { pictures: [], picture: null, awaited: null, problem: null };
const pointRows = new WeakMap();
const pictureViewer = once(() => new PictureViewer(byId("picture-view"), { onMark: markPoint, onMove: changePoint }));
const placedPoints = ({ points }) => points.filter(({ latitude }) => latitude !== undefined);
const isMapCovered = () => getComputedStyle(byId("stage")).visibility === "hidden";

function rowOf(point) {
  if (!pointRows.has(point)) pointRows.set(point, new PointRow(point, { onPlace: placePoint, onPick: pickOnMap, onRemove: removePoint }));
  return pointRows.get(point);
}

function drawPoints(picture) {
  const { points, alignment } = picture;
  const fitted = placedPoints(picture);
  const suspects = (alignment.suspects ?? []).map((index) => fitted[index]);
  const items = points.map((point) => rowOf(point).item);
  // Only what changed is moved, so that the focus stays where it is.
  for (const item of [...byId("points-list").children]) if (!items.includes(item)) item.remove();
  byId("points-list").append(...items.filter((item) => !item.isConnected));
  points.forEach((point, i) => {
    const misfitKm = alignment.misfits?.[fitted.indexOf(point)];
    rowOf(point).draw({ number: i + 1, misfitKm, isSuspect: suspects.includes(point), isAwaited: point === aligning.awaited });
  });
  pictureViewer().drawPoints(points, suspects);
  byId("verdict").replaceChildren(...verdictBlocks(picture, fitted.map((point) => points.indexOf(point) + 1)));
  byId("points-save").disabled = !fitted.length;
}

function drawAligning() {
  const { pictures, picture, awaited, problem } = aligning;
  byId("picture-status").textContent = problem ? say(problem.message, problem.values) : "";
  byId("aligning").hidden = byId("picture-prompts").hidden = !picture;
  // A place clicked on the picture itself would only confirm the fit that put it there.
  showUnderMap(picture?.bitmap, awaited ? undefined : picture?.alignment.fit);
  if (!picture) return;
  const { fit, doubtKm, needsFifth } = picture.alignment;
  byId("awaiting").hidden = !awaited;
  byId("awaiting-text").textContent = say("point_awaited", { number: picture.points.indexOf(awaited) + 1 });
  byId("pictures").replaceChildren(...pictures.map((each) => element("option", { selected: each === picture }, each.name)));
  const option = (value, label) => element("option", { value, selected: value === picture.projection }, label);
  const named = Object.keys(PROJECTIONS).map((name) => option(name, projectionName(name)));
  byId("projection").replaceChildren(option("", say("projection_auto")), ...named);
  byId("picture-fade").hidden = !fit;
  byId("picture-caption").replaceChildren(...(fit && !awaited ? underlayCaption(picture) : []));
  // A projection that was only assumed must not reach the command as the user's own choice.
  byId("points-command").textContent = georeferenceCommand(picture, picture.projection || (!doubtKm && !needsFifth && fit?.projection));
  drawPoints(picture);
  pictureViewer().drawOutline(fit);
  pictureViewer().drawSite(siteOnPicture(picture, state.site).pixel);
}

function refit() {
  const { picture } = aligning;
  picture.alignment = alignPoints(placedPoints(picture), picture.projection);
  drawAligning();
}

function awaitPlace(point) {
  aligning.awaited = point;
  if (point) useTool(null);
  drawAligning();
}

function markPoint(point) {
  if (aligning.picture.points.length >= MOST_POINTS) return showPictureProblem(new PictureProblem("points_too_many", { limit: MOST_POINTS }));
  aligning.picture.points.push(point);
  byId("app").classList.remove("gh-folded");
  byId("points").open = true;
  awaitPlace(point);
  rowOf(point).input.focus();
}

function changePoint(point, changes) {
  Object.assign(point, changes);
  refit();
}

function placePoint(point, place) {
  if (point === aligning.awaited && place.latitude !== undefined) aligning.awaited = null;
  changePoint(point, place);
}

function removePoint(point) {
  aligning.picture.points = aligning.picture.points.filter((each) => each !== point);
  if (point === aligning.awaited) aligning.awaited = null;
  refit();
  byId("points").firstElementChild.focus({ preventScroll: true });
}

function pickOnMap(point) {
  if (isMapCovered()) showViewer(false);
  awaitPlace(point);
  map.getContainer().focus();
}

// `found` is a listed town, one of the user's sites, or the clicked latitude and longitude.
function placeAwaited(found) {
  rowOf(aligning.awaited).take(found.row ?? found);
  showViewer(true);
}

function showViewer(isShown) {
  byId("app").classList.toggle("gh-with-picture", isShown);
  byId("picture").hidden = !isShown;
  byId("picture-show").hidden = isShown;
}

function switchPicture(picture) {
  Object.assign(aligning, { picture, awaited: null, problem: null });
  showViewer(Boolean(picture));
  // The verdict's height decides how much room the picture has.
  drawAligning();
  if (picture) pictureViewer().show(picture);
}

function removePicture() {
  const { picture } = aligning;
  aligning.pictures = aligning.pictures.filter((each) => each !== picture);
  switchPicture(aligning.pictures.at(-1));
  URL.revokeObjectURL(picture.address);
  picture.bitmap.close();
  if (!aligning.picture) restoreMapColours();
  byId(aligning.picture ? "pictures" : "picture-file").focus();
}

async function openPicture(file) {
  const picture = { ...(await readPicture(file)), points: [], projection: "", alignment: alignPoints([]) };
  const isFirst = !aligning.picture;
  aligning.pictures.push(picture);
  byId("points").open = true;
  switchPicture(picture);
  byId("scroll").scrollTop = 0;
  if (!isFirst) return;
  // The map is now half as wide.
  byId("layers").open = byId("legend").open = false;
  if (!state.site) frame(IRAN, MAX_ZOOM, 8);
}

async function loadPoints(file) {
  const { picture } = aligning;
  picture.points = readPoints(await textOf(file).catch(() => ""), picture);
  Object.assign(aligning, { awaited: null, problem: null });
  byId("points").open = true;
  refit();
}

function showPictureProblem(problem) {
  if (!(problem instanceof PictureProblem)) throw problem;
  aligning.problem = problem;
  drawAligning();
  byId("app").classList.remove("gh-folded");
  byId("picture-status").scrollIntoView({ block: "nearest" });
}

// Whether the dropped files were pictures or their points, and so no list of sites.
async function takeForAligning(files) {
  const pictures = files.filter(isPictureFile);
  const other = files.find((file) => !pictures.includes(file));
  const isPoints = other && (pictures.length || aligning.picture) && (await holdsOnlyPoints(other));
  if (!isPoints && !pictures.includes(files[0])) return false;
  try {
    for (const file of pictures) await openPicture(file);
    if (isPoints) await loadPoints(other);
  } catch (problem) {
    showPictureProblem(problem);
  }
  return true;
}

function followSite() {
  if (!aligning.picture) return;
  drawAligning();
  const { pixel } = siteOnPicture(aligning.picture, state.site);
  if (pixel) pictureViewer().bringIntoView(pixel);
}

function enableAligning() {
  const onChosen = (id, read) => {
    byId(id).onchange = ({ target }) => {
      if (target.files.length) read(target.files[0]).catch(showPictureProblem);
      target.value = "";
    };
  };
  onChosen("picture-file", openPicture);
  onChosen("points-file", loadPoints);
  byId("points-save").onclick = () => {
    const { picture } = aligning;
    save(new Response(new Blob([pointsCsv(placedPoints(picture))], { type: "text/csv" })), pointsFileName(picture));
  };
  byId("projection").onchange = ({ target }) => {
    aligning.picture.projection = target.value;
    refit();
  };
  byId("pictures").onchange = ({ target }) => switchPicture(aligning.pictures[target.selectedIndex]);
  byId("picture-remove").onclick = removePicture;
  byId("picture-whole").onclick = () => pictureViewer().showWhole();
  byId("picture-hide").onclick = () => {
    showViewer(false);
    byId("picture-show").focus();
  };
  byId("picture-show").onclick = () => {
    showViewer(true);
    byId("picture-view").focus();
  };
  byId("awaiting-cancel").onclick = () => awaitPlace(null);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && aligning.awaited && awaitPlace(null));
  watch(["lang"], drawAligning);
  watch(["site"], followSite);
  // Once the picture is aligned, a lookup's values matter more than the points above them.
  watch(["point"], () => {
    if (state.point && aligning.picture?.alignment.fit) byId("points").open = false;
    aligning.problem = null;
    drawAligning();
  });
}

enableAligning();
