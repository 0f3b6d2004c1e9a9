"""A province's whole zoning against the geopandas recipe on its cells alone; then all Iran."""

import statistics
import sys
import tempfile

import pandas as pd

from geohazard._layers.names import find_province
from geohazard._layers.province_land import land_of
from geohazard._output.rasters import Grid

from .common import command_cost, nearest_joins, seconds

RESOLUTION_M, ROUNDS = 250, 7
# One of middling size, the largest, and a small one.
PROVINCES = ("East Azerbaijan", "Kerman", "Tehran")


def cell_centres(province: str) -> pd.DataFrame:
    grid = Grid.over(land_of(find_province(province)), RESOLUTION_M)
    centres = (grid.centres(window)[1:] for window in grid.windows())
    return pd.concat([pd.DataFrame({"lat": y, "lon": x}) for y, x in centres], ignore_index=True)


def compare(province: str, folder: str) -> None:
    """The command pays for starting Python and its imports; the recipe does not."""
    cells = cell_centres(province)
    rounds = [
        (
            seconds(lambda: nearest_joins(cells)),
            command_cost("zoning", province, "-o", folder, "--resolution-m", RESOLUTION_M).seconds,
        )
        for _ in range(ROUNDS)
    ]
    recipe, ours = map(statistics.median, zip(*rounds, strict=True))
    print(
        f"{province:<16}{len(cells):>10,} cells: recipe {recipe:.1f} s, zoning {ours:.1f} s, "
        f"ratio {ours / recipe:.2f}"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for province in sys.argv[1:] or PROVINCES:
            compare(province, folder)
        if not sys.argv[1:]:
            cost = command_cost("zoning", "Iran", "-o", folder, "--resolution-m", RESOLUTION_M)
            print(f"Iran: {cost.seconds:.0f} s, {cost.peak_gb:.2f} GB")


if __name__ == "__main__":
    main()
