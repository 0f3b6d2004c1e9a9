"""How many sites get their band, from skewed JPEGs of known fields with twelve bands."""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

import geohazard

from .printed_maps import LAMBERT, PrintedMap, values_at

SITES = 20_000
CASES = {
    "yellow to red": PrintedMap(),
    "rainbow": PrintedMap(ramp="jet"),
    "blue to red": PrintedMap(ramp="RdYlBu_r", only_iran=False),
    "one hue, like the sea": PrintedMap(ramp="Blues"),
    "greys, white to black": PrintedMap(ramp="Greys"),
    "no contour lines": PrintedMap(ramp="viridis", line_points=0),
    "heavy lines": PrintedMap(ramp="Spectral_r", line_points=1.5),
    "JPEG quality 35": PrintedMap(quality=35),
    "blur of 2 pixels": PrintedMap(ramp="Oranges", blur=2),
    "noise of 12 levels": PrintedMap(ramp="Reds", noise=12),
    "yellowed paper": PrintedMap(ramp="Oranges", tint=(0.96, 0.92, 0.82)),
    "light uneven by 15%": PrintedMap(ramp="Greens", shade=0.15),
    "Lambert, turned 4°": PrintedMap(ramp="turbo", crs=LAMBERT, turn_deg=-4, shear=0.02),
    "a quadrant": PrintedMap(box=(44, 32, 54, 40), relief=12),
    "4,000 pixels wide": PrintedMap(width=4000, blur=1.5),
    "1,000 pixels wide": PrintedMap(width=1000, blur=0.5),
    "thin bands": PrintedMap(relief=100),
}


class Shares(NamedTuple):
    """In percent of the sites. A gap is neither right nor wrong."""

    right: float
    too_low: float
    farther_off: float
    gaps: float


def shares(sheet: PrintedMap, by_swatch: bool, folder: Path) -> Shares:
    (picture := folder / "scan.jpg").write_bytes(sheet.jpeg())
    raster, sites = folder / "values.tif", sheet.sites(SITES)
    geohazard.georeference(picture, sheet.points(), raster, legend=sheet.legend(by_swatch))
    off = ((values_at(raster, sites) - sheet.values[sheet.true_bands(sites)]) / 0.05).round()
    outcomes = off == 0, off < 0, np.abs(off) > 1, np.isnan(off)
    return Shares(*(100 * float(each.mean()) for each in outcomes))


def main(seeds: range) -> None:
    print(f"The worst of {len(seeds)} fields, each with its legend typed and by its swatches\n")
    print("| Picture | Right, % | Too low, % | Farther off, % | Gaps, % |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, sheet in CASES.items():
            found = np.array(
                [
                    shares(replace(sheet, seed=seed), by_swatch, Path(folder))
                    for seed in seeds
                    for by_swatch in (False, True)
                ]
            )
            right, (_, too_low, farther, gaps) = found[:, 0].min(), found.max(axis=0)
            print(
                f"| {name} | {right:.1f} | {too_low:.2f} | {farther:.2f} | {gaps:.1f} |", flush=True
            )


if __name__ == "__main__":
    first, last = map(int, sys.argv[1:] or (100, 101))
    main(range(first, last + 1))
