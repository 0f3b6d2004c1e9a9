// An aligned picture as a layer of the main map.

// Over a square of this many pixels, a projection is as good as a shift, a turn and a stretch.
const WARP_CELL = 32;

function paintWarpedCell(context, { bitmap, fit }, corner, zoom) {
  const half = WARP_CELL / 2;
  const pixelAt = (dx, dy) => {
    const { lat, lng } = map.unproject(corner.add([half + dx, half + dy]), zoom);
    return fit.pixelAt({ latitude: lat, longitude: lng });
  };
  const [centre, right, below] = [pixelAt(0, 0), pixelAt(1, 0), pixelAt(0, 1)];
  const toPicture = new DOMMatrix([...difference(right, centre), ...difference(below, centre), ...centre]);
  const [left, top] = [corner.x % TILE, corner.y % TILE];
  context.save();
  context.beginPath();
  context.rect(left, top, WARP_CELL, WARP_CELL);
  context.clip();
  context.setTransform(new DOMMatrix().translate(left + half, top + half).multiply(toPicture.inverse()));
  context.drawImage(bitmap, 0, 0);
  context.restore();
}

const WarpedPicture = L.GridLayer.extend({
  options: { pane: "picture", bounds: PRINTED_AREA, updateWhenZooming: false },

  createTile({ x, y, z }) {
    const canvas = element("canvas", { width: TILE, height: TILE });
    for (let top = 0; top < TILE; top += WARP_CELL) {
      for (let left = 0; left < TILE; left += WARP_CELL) {
        paintWarpedCell(canvas.getContext("2d"), this.options, L.point(x * TILE + left, y * TILE + top), z);
      }
    }
    return canvas;
  },
});

const underlay = { layer: null, displacedTheme: null, displacedRelief: false };

// The map's own colours would tint the picture's, and their legend would be read for it.
function clearMapColours() {
  Object.assign(underlay, { displacedTheme: state.theme, displacedRelief: state.show.has("relief") });
  update({ theme: "none", show: underlay.displacedRelief ? toggled("relief") : state.show });
  drawChoices();
}

function restoreMapColours() {
  if (!underlay.displacedTheme) return;
  const theme = state.theme === "none" ? underlay.displacedTheme : state.theme;
  update({ theme, show: underlay.displacedRelief ? new Set(state.show).add("relief") : state.show });
  underlay.displacedTheme = null;
  drawChoices();
}

function showUnderMap(bitmap, fit) {
  if (fit === underlay.layer?.options.fit) return;
  underlay.layer?.remove();
  underlay.layer = fit ? new WarpedPicture({ bitmap, fit }).addTo(map) : null;
  if (fit && !underlay.displacedTheme) clearMapColours();
}

byId("picture-strength").oninput = ({ target }) => (map.getPane("picture").style.opacity = target.value);
