"""Whole processes from file to file, against only reading the input and writing the same table.

Give the file of villages, whose rows are sampled for real Persian text.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from .common import command_cost, seconds

_ROUNDS = 7
_CASES = (
    (".csv", ".parquet", 1_000_000),
    (".csv", ".csv", 1_000_000),
    (".csv", ".gpkg", 1_000_000),
    (".xlsx", ".xlsx", 50_000),
)
# The finished table is mapped from an Arrow file, which costs next to nothing.
_FLOOR = """
import os, sys, pyarrow as pa, pyarrow.csv, pyarrow.parquet
source, finished, target = sys.argv[1:]
if source.endswith(".csv"):
    pa.csv.read_csv(source)
else:
    import python_calamine
    python_calamine.load_workbook(source).get_sheet_by_index(0).to_python()
if os.path.exists(target):
    os.remove(target)
table = pa.ipc.open_file(pa.memory_map(finished)).read_all()
if target.endswith(".parquet"):
    pa.parquet.write_table(table, target)
elif target.endswith(".csv"):
    pa.csv.write_csv(table.drop_columns("geometry"), target)
elif target.endswith(".gpkg"):
    import pyogrio
    how = {"geometry_name": "geometry", "geometry_type": "Point", "crs": "EPSG:4326"}
    pyogrio.write_arrow(table, target, **how)
else:
    import xlsxturbo
    xlsxturbo.df_to_xlsx(table.drop_columns("geometry").to_pandas(), target)
"""


def main(villages: str) -> None:
    import pyarrow.feather
    import pyarrow.parquet

    known = pd.read_csv(villages)[["name_fa", "county_fa", "lat", "lon"]]
    for source_type, target_type, count in _CASES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            source, finished = folder / f"in{source_type}", folder / "finished.arrow"
            sites = known.sample(count, replace=True, random_state=1)
            sites[["lat", "lon"]] += np.random.default_rng(1).normal(0, 0.01, (count, 2))
            (sites.round(5).to_csv if source_type == ".csv" else sites.to_excel)(
                source, index=False
            )
            command_cost("screen", source, "-o", folder / "finished.parquet")
            table = pyarrow.parquet.read_table(folder / "finished.parquet")
            pyarrow.feather.write_feather(table.unify_dictionaries(), finished, "uncompressed")
            command = [
                sys.executable,
                "-c",
                _FLOOR,
                source,
                finished,
                folder / f"floor{target_type}",
            ]
            rounds = [
                (
                    seconds(partial(subprocess.run, command, check=True)),
                    *command_cost("screen", source, "-o", folder / f"out{target_type}"),
                )
                for _ in range(_ROUNDS)
            ]
            floor, own, peak_gb = np.median(rounds, axis=0)
            print(
                f"{source_type} to {target_type:<9}{own:5.1f} s, {peak_gb:.2f} GB; "
                f"floor {floor:4.1f} s; ratio {own / floor:.2f}"
            )


if __name__ == "__main__":
    main(sys.argv[1])
