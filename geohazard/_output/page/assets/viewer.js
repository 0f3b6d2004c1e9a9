// A picture to pan and zoom, with its points, Iran's outline and the site on it.

// Leaflet's latitude is the row and its longitude the column, from the top left corner.
const PIXEL_PLANE = { ...L.CRS.Simple, transformation: new L.Transformation(1, 0, 1, 0) };
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const asLatLng = ([x, y]) => L.latLng(y, x);
const crosshair = (className, size, html = "") => L.divIcon({ className: `gh-crosshair ${className}`, iconSize: [size, size], html });

class PictureViewer {
  // `onMark` gets the x and y of a click; `onMove` gets a point and its new x and y.
  constructor(container, { onMark, onMove }) {
    const options = { crs: PIXEL_PLANE, minZoom: -8, maxZoom: 4, zoomSnap: 0.25, doubleClickZoom: false, trackResize: false };
    this.view = L.map(container, { ...options, attributionControl: false, zoomControl: false }).setView([0, 0], 0);
    this.onMove = onMove;
    this.pins = new Map();
    [this.image, this.outline, this.site] = [0, 1, 2].map(() => L.layerGroup().addTo(this.view));
    this.renderer = L.canvas();
    // The image must lie under the outline's canvas.
    this.view.createPane("image").style.zIndex = 200;
    L.control.zoom({ zoomInTitle: "", zoomOutTitle: "" }).addTo(this.view);
    for (const way of ["in", "out"]) container.querySelector(`.leaflet-control-zoom-${way}`).dataset.label = `zoom_${way}`;
    translatePage();

    const mark = (latlng) => isOnPicture(this.picture, [latlng.lng, latlng.lat]) && onMark(this.pixelOf(latlng));
    this.view.on("click", ({ latlng }) => mark(latlng));
    container.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== container) return;
      // The focus moves to the new point's field, which must not get this key too.
      event.preventDefault();
      mark(this.view.getCenter());
    });
    new ResizeObserver(() => container.offsetWidth && this.view.invalidateSize({ pan: false })).observe(container);
  }

  pixelOf({ lat, lng }) {
    const within = (value, most) => round(Math.min(Math.max(value, 0), most), 1);
    return { x: within(lng, this.picture.width), y: within(lat, this.picture.height) };
  }

  show(picture) {
    this.picture = picture;
    this.image.clearLayers();
    L.imageOverlay(picture.address, this.bounds(), { pane: "image" }).addTo(this.image);
    this.showWhole();
  }

  bounds() {
    return L.latLngBounds([0, 0], [this.picture.height, this.picture.width]);
  }

  showWhole() {
    this.view.invalidateSize({ pan: false }).fitBounds(this.bounds(), { animate: false });
  }

  newPin(point) {
    const icon = crosshair("gh-pin", 26, element("b"));
    const pin = L.marker(asLatLng([point.x, point.y]), { icon, draggable: true }).addTo(this.view);
    pin.on("dragend", () => this.onMove(point, this.pixelOf(pin.getLatLng())));
    pin.on("keydown", ({ originalEvent: event }) => {
      if (!NUDGES[event.key]) return;
      L.DomEvent.stop(event);
      const [dx, dy] = NUDGES[event.key].map((step) => step * (event.shiftKey ? 10 : 1));
      this.onMove(point, this.pixelOf({ lat: point.y + dy, lng: point.x + dx }));
    });
    return pin;
  }

  // Pins are kept, so that one which has the focus keeps it.
  drawPoints(points, suspects) {
    for (const [point, pin] of this.pins) {
      if (points.includes(point)) continue;
      pin.remove();
      this.pins.delete(point);
    }
    points.forEach((point, i) => {
      if (!this.pins.has(point)) this.pins.set(point, this.newPin(point));
      const icon = this.pins.get(point).setLatLng(asLatLng([point.x, point.y])).getElement();
      icon.firstChild.textContent = i + 1;
      icon.setAttribute("aria-label", say("pin_label", { number: i + 1 }));
      icon.classList.toggle("gh-suspect", suspects.includes(point));
    });
  }

  drawOutline(fit) {
    if (fit === this.outlinedFit) return;
    this.outlinedFit = fit;
    this.outline.clearLayers();
    if (!fit) return;
    const rings = COAST.map((ring) => ring.map(([longitude, latitude]) => asLatLng(fit.pixelAt({ latitude, longitude }))));
    for (const [color, weight] of [["#ffffffb0", 3.5], [COLOURS.CHOSEN, 1.3]]) {
      L.polyline(rings, { renderer: this.renderer, interactive: false, color, weight }).addTo(this.outline);
    }
  }

  // Its middle is open, since the colour under it is what the user came for.
  drawSite(pixel) {
    this.site.clearLayers();
    if (pixel) L.marker(asLatLng(pixel), { icon: crosshair("gh-site-mark", 40), interactive: false, keyboard: false }).addTo(this.site);
  }

  bringIntoView(pixel) {
    if (!this.view.getBounds().pad(-0.05).contains(asLatLng(pixel))) this.view.panTo(asLatLng(pixel), { animate: false });
  }
}
