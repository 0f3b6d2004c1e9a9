"""ln(recorded / predicted) at the stations of real earthquakes.

Give a folder with ruptures.geojson and stations.csv, as made from GEM's earthquake-scenarios.
"""

import re
import sys
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd

import geohazard
from geohazard._rules.ground_motion import combined
from geohazard._rules.ground_motion.common import MECHANISMS, Case

WITHIN_KM = 150
PERIODS = {"PGA": 0.0, "SA(0.3)": 0.3, "SA(1.0)": 1.0}


def residuals(folder: Path) -> pd.DataFrame:
    """Of the geometric mean of the two horizontals. The scenario is told only outline and Mw."""
    ruptures, found = geopandas.read_file(folder / "ruptures.geojson"), []
    for event, stations in pd.read_csv(folder / "stations.csv").groupby("event"):
        magnitude = float(re.findall(r"_M([\d.]+)_", event)[0])
        rows = geohazard.scenario(
            stations, rupture=ruptures[ruptures.event == event], magnitude=magnitude
        )
        rows = rows[rows.rupture_distance_km <= WITHIN_KM]
        mechanism = np.array([MECHANISMS.index(name) for name in rows.mechanism])
        case = Case(
            rows.magnitude.to_numpy(),
            mechanism,
            rows.rupture_distance_km.to_numpy(),
            rows.vs30.to_numpy(),
        )
        for name, (ln, sigma) in zip(
            PERIODS, combined.motion([*PERIODS.values()], case), strict=True
        ):
            recorded = np.sqrt(rows[f"{name}_VALUE_1"] * rows[f"{name}_VALUE_2"])
            residual = np.log(recorded.where(recorded > 0)) - ln
            found.append(
                pd.DataFrame(
                    {"event": event, "measure": name, "residual": residual, "sigma": sigma}
                )
            )
    return pd.concat(found).dropna()


def main(folder: str) -> None:
    each = residuals(Path(folder))
    each = pd.concat([each, each.assign(event="all")])
    each["within_2"], each["above_84"] = (
        each.residual.abs() <= np.log(2),
        each.residual > each.sigma,
    )
    table = each.groupby(["measure", "event"]).agg(
        stations=("residual", "size"),
        bias=("residual", "mean"),
        scatter=("residual", "std"),
        within_a_factor_of_2=("within_2", "mean"),
        above_the_84th=("above_84", "mean"),
    )
    print(table.round(2).to_string())


if __name__ == "__main__":
    main(sys.argv[1])
