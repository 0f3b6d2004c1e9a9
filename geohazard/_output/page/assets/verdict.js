// What the user is told of an alignment, and of the site on it.

// Beyond this leverage, the fit is less sure than any single point.
const FAR_SITE_LEVERAGE = 1.5;
// Careful clicks stay under this; a point that is half a degree out may still pass the limit.
const LOOSE_SHARE_OF_LIMIT = 1 / 3;

function projectionName(name) {
  const zone = /^utm(\d+)$/.exec(name)?.[1];
  return zone ? say("projection_utm", { zone }) : say(`projection_${name}`);
}

// `numbers` are those that the fitted points bear on the picture.
function refusalText({ refusal, other, suspects = [], misfitKm, limitKm }, numbers) {
  if (refusal === "projection") return say("refused_projection", { projection: projectionName(other) });
  const named = suspects.map((index) => numbers[index]).join(say("comma"));
  if (refusal === "suspects" && suspects.length === 1) return say("refused_suspect", { numbers: named });
  if (refusal !== "misfit") return say(`refused_${refusal}`, { numbers: named });
  const advice = numbers.length > FEWEST_POINTS + 1 ? "refused_several" : "refused_add_fifth";
  return `${say("refused_misfit", { misfit: misfitText(misfitKm), limit: misfitText(limitKm) })} ${say(advice)}`;
}

function alignmentDoubts({ fit, misfits, misfitKm, limitKm, doubtKm, needsFifth }, numbers) {
  const unchecked = numbers.filter((_, i) => misfits[i] === null);
  return [
    misfitKm === null && say("aligned_unchecked"),
    misfitKm !== null && unchecked.length && say("aligned_partly", { numbers: unchecked.join(say("comma")) }),
    misfitKm > LOOSE_SHARE_OF_LIMIT * limitKm && say("aligned_loosely"),
    needsFifth && say("aligned_by_four"),
    doubtKm && say("aligned_assumed", { projection: projectionName(fit.projection), distance: misfitText(doubtKm) }),
  ].filter(Boolean);
}

// The site's pixel if it may be shown, and the phrase that goes with it.
function siteOnPicture(picture, site) {
  const { fit } = picture.alignment;
  if (!fit) return {};
  if (!site || site.reason) return { phrase: "picture_site_none" };
  const pixel = fit.pixelAt(site);
  if (!isOnPicture(picture, pixel)) return { phrase: "picture_site_off", isDoubt: true };
  if (fit.leverageAt(site) > FAR_SITE_LEVERAGE) return { pixel, phrase: "picture_site_far", isDoubt: true };
  return { pixel, phrase: "picture_site_shown" };
}

// The main map may be seen, or printed, without the verdict.
function underlayCaption(picture) {
  const { alignment } = picture;
  const isDoubted = alignmentDoubts(alignment, alignment.misfits.map((_, i) => i + 1)).length || siteOnPicture(picture, state.site).isDoubt;
  const standing = isDoubted ? say("underlay_doubted") : say("underlay_misfit", { misfit: misfitText(alignment.misfitKm) });
  return [element("bdi", {}, picture.name), `: ${standing}`];
}

function verdictBlocks(picture, numbers) {
  const { alignment } = picture;
  const line = (kind, text) => element("p", { class: kind }, text);
  if (alignment.refusal === "too_few") return [line("", say("refused_too_few"))];
  if (alignment.refusal) return [line("gh-problem", `${say("not_aligned")} ${refusalText(alignment, numbers)}`)];
  const { fit, misfitKm } = alignment;
  const { phrase, isDoubt } = siteOnPicture(picture, state.site);
  return [
    misfitKm !== null && line("gh-fit", say("aligned", { misfit: misfitText(misfitKm), count: fit.count, projection: projectionName(fit.projection) })),
    ...alignmentDoubts(alignment, numbers).map((doubt) => line("gh-caution", doubt)),
    line(isDoubt ? "gh-caution" : "", say(phrase)),
  ].filter(Boolean);
}
