// A marked point's line in the panel, where its place is typed.

const MOST_OFFERED_PLACES = 5;

function misfitText(km) {
  if (km === null) return say("misfit_unchecked");
  return km < 0.1 ? say("misfit_tiny") : say("km", { value: fixed(km, km < 10 ? 1 : 0) });
}

// What the search box would take the text for, or the phrase that says why it is nothing.
function placeTyped(text) {
  if (isPasted(text) || looksLikeCoordinates(text)) {
    const pasted = isPasted(text) && readPasted(text);
    const pair = isPasted(text) ? pasted && !pasted.isView && pasted.point : parsePair(text);
    return pair ? { found: { latitude: pair[0], longitude: pair[1] } } : { problem: "search_unreadable" };
  }
  const { winner, called, close } = findPlaces(text);
  if (winner) return { found: { place: winner } };
  return { problem: called.length ? "search_several" : close.length ? "search_close" : "search_unknown" };
}

// The elements outlive each new fit, or a click or a Tab that leaves the field would be lost.
class PointRow {
  constructor(point, { onPlace, onPick, onRemove }) {
    this.point = point;
    this.onPlace = onPlace;
    this.number = element("b");
    this.input = element("input", { type: "text", autocomplete: "off", spellcheck: "false", enterkeyhint: "done" });
    this.misfit = element("span", { class: "gh-misfit" });
    this.pick = element("button", { type: "button", class: "gh-link", onclick: () => onPick(point) });
    this.remove = element("button", { type: "button", class: "gh-icon", onclick: () => onRemove(point) }, "×");
    this.note = element("p", { role: "status" });
    // A press on an offer must not take the focus, which would judge the half-typed name first.
    this.offers = element("div", { class: "gh-offers", onmousedown: (event) => event.preventDefault() });
    this.item = element("li", {}, this.number, this.input, this.pick, this.remove, this.note, this.misfit, this.offers);
    this.input.oninput = () => this.offer(this.input.value);
    this.input.onchange = () => this.read(this.input.value.trim());
    if (point.latitude !== undefined) this.write(point);
  }

  write({ place, latitude, longitude }) {
    this.written = this.input.value = place ? localName(place) : `${latitude}, ${longitude}`;
    this.input.dir = place ? "auto" : "ltr";
  }

  offer(text) {
    this.written = null;
    const isName = !isPasted(text) && !looksLikeCoordinates(text);
    // Persian digits alone would run right to left, and show longitude first.
    this.input.dir = isName ? "auto" : "ltr";
    const { called, close } = isName ? findPlaces(text) : NO_PLACES;
    const places = [...new Set([...called, ...close])].slice(0, Math.max(MOST_OFFERED_PLACES, called.length));
    const take = (place) => {
      this.take({ place });
      this.input.focus();
    };
    this.offers.replaceChildren(...places.map((place) => element("button", { type: "button", onclick: () => take(place) }, suggestionText({ place }))));
  }

  read(text) {
    // A namesake that was chosen must not give way to the best known town of that name.
    if (text === this.written) return;
    const { found, problem } = text ? placeTyped(text) : {};
    if (found) this.place(found);
    else this.refuse(problem);
  }

  take(found) {
    this.write(found);
    this.place(found);
  }

  place(found) {
    const { latitude, longitude } = found.place ?? found;
    if (!PRINTED_AREA.contains([latitude, longitude])) {
      return this.refuse(PRINTED_AREA.contains([longitude, latitude]) ? "reason_probably_swapped" : "point_far");
    }
    this.problem = null;
    this.offers.replaceChildren();
    this.onPlace(this.point, { place: found.place, latitude: round(latitude, 6), longitude: round(longitude, 6) });
  }

  refuse(problem) {
    this.problem = problem;
    this.onPlace(this.point, { place: undefined, latitude: undefined, longitude: undefined });
  }

  placeText() {
    const { place, latitude } = this.point;
    if (latitude === undefined) return say("point_unplaced");
    const province = PROVINCES[place?.province];
    return (province ? `${provinceName(province)}${say("comma")}` : "") + pointText(this.point);
  }

  draw({ number, misfitKm, isSuspect, isAwaited }) {
    this.number.textContent = number;
    this.input.placeholder = say("search");
    this.input.setAttribute("aria-label", say("point_place", { number }));
    this.input.setAttribute("aria-invalid", Boolean(this.problem));
    this.pick.textContent = say("point_pick");
    this.pick.setAttribute("aria-label", `${say("point_place", { number })}: ${say("point_pick")}`);
    this.remove.setAttribute("aria-label", say("point_remove", { number }));
    this.misfit.textContent = misfitKm === undefined ? "" : misfitText(misfitKm);
    const note = this.problem ? say(this.problem) : this.placeText();
    // Setting it again would have a screen reader repeat every row.
    if (note !== this.note.textContent) this.note.textContent = note;
    this.note.className = this.problem ? "gh-problem" : "gh-small";
    this.item.classList.toggle("gh-suspect", isSuspect);
    this.item.classList.toggle("gh-awaited", isAwaited);
  }
}
