"""The grid of Ss and S1, from a file in its format that is made here."""

import base64
import io
import json

import numpy as np
import pytest
from PIL import Image

import geohazard

from .test_fetch import served  # noqa: F401, a fixture

KNOWN = {
    (35.6892, 51.3890): (1.400, 0.600),
    (36.2972, 59.6067): (1.362, 0.600),
    (37.5527, 45.0761): (1.248, 0.544),
    (38.2402, 48.2908): (1.146, 0.547),
}
SCALES = {"ss": (0.7, 0.004), "s1": (0.25, 0.002)}


def script(offset=0.0, mode="L", **meta):
    """Grey rises by one for each degree eastwards; the south is a gap."""
    grids = {}
    for at, (name, (base, step)) in enumerate(SCALES.items()):
        grey = np.tile(np.arange(981) // 50, (741, 1)).astype(np.uint8)
        grey[600:] = 255
        for (latitude, longitude), values in KNOWN.items():
            row, column = round((39.8 - latitude) / 0.02), round((longitude - 44) / 0.02)
            grey[row - 2 : row + 3, column - 2 : column + 3] = (values[at] + offset - base) / step
        picture = io.BytesIO()
        Image.fromarray(grey).convert(mode).save(picture, "PNG")
        png = base64.b64encode(picture.getvalue()).decode()
        grids[name] = {"png": png, "base": base, "step": step}
    meta = {"cols": 981, "rows": 741, "d": 0.02, "lon0": 44.0, "lat1": 39.8} | meta
    return f"/* نقشه */\nwindow.HAZARD = {json.dumps({'meta': meta, 'grids': grids})};\n"


@pytest.fixture
def fetch(served, cli):  # noqa: F811
    def run(text, *more):
        (served / "hazard.js").write_text(text, encoding="utf-8")
        return cli("fetch", "ss-s1", *more)

    return run


def test_the_grid_serves_as_ss_and_s1_and_is_never_taken_on_trust(fetch, cli):
    (layer,) = json.loads(fetch(script(offset=0.02), "--json").out)["layers"]
    files = dict(zip(("ss", "s1"), layer["paths"], strict=True))
    # The node at 52° is the first of the ninth degree, and holds for 0.01° on each side.
    west, east = (geohazard.lookup(32.6, x, edition=5, **files) for x in (51.989, 51.991))
    assert (west.ss, east.ss, east.s1) == (0.728, 0.732, 0.266)
    assert east.ss_basis == "unofficial_grid" and "SAP95-Apps" in east.credits[0]
    assert east.to_dict()["provenance"]["ss"]["kind"] == "inferred"
    frame = {"height_m": 9, "storeys": 3, "system": "C1"}
    for found in (
        east,
        geohazard.spectrum("Isfahan", edition=5, **files),
        geohazard.building("Isfahan", edition=5, **files, **frame),
    ):
        assert "unofficial_grid" in found.warnings
    gap = geohazard.lookup("Bandar Abbas", edition=5, **files)
    assert (gap.ss, gap.ss_basis, gap.sds_max) == (None, "upper_bound", 1.12)
    said = " ".join(cli("fetch").out.split())
    assert "no licence" in said and "no stated accuracy" in said
    with pytest.raises(geohazard.FileError, match="swapped"):
        geohazard.lookup("Isfahan", edition=5, ss=files["s1"], s1=files["ss"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (script(offset=0.04), "differs from the known grid"),
        (script(lon0=45.0), "differs from the known grid"),
        (script(cols=980), "not the grid"),
        (script(d=0), "not the grid"),
        (script(mode="RGB"), "not the grid"),
        (script()[:-2000], "not the grid"),
        (script().replace("iVBOR", "AAAAA"), "not the grid"),
        ("window.HAZARD = [];", "not the grid"),
        ("window.HAZARD = load('grid');", "not the grid"),
        ("<html>blocked</html>", "not the grid"),
    ],
    ids=range(10),
)
def test_another_file_is_refused_and_the_old_grid_stays(fetch, tmp_path, text, cause):
    assert fetch(script()).code == 0
    before = {path.name: path.read_bytes() for path in (tmp_path / "cache").iterdir()}
    answer = fetch(text)
    assert answer.code == 2 and cause in answer.err
    assert {path.name: path.read_bytes() for path in (tmp_path / "cache").iterdir()} == before
