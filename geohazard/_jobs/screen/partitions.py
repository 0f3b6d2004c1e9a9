"""Screens a Dask frame partition by partition."""

from typing import Any

import pandas as pd

from ..._engine.settings import Settings
from ..._input.batch import ReadOptions
from ..._input.positions.locator import Locator
from ..._input.readers.source import batches
from ..._run.hazard import spectral_columns
from ..._run.site_list import screen_batch


class _Task:
    """One object, so that Dask does not take the layers apart."""

    def __init__(self, locator: Locator, settings: Settings) -> None:
        self.locator, self.settings = locator, settings

    def __call__(self, partition: pd.DataFrame) -> pd.DataFrame:
        (batch,) = batches(partition, ReadOptions())
        frame = screen_batch(batch, self.locator, self.settings).frame()
        # Dask takes categories to be the same in every partition, and those of warnings are not.
        frame.isetitem(frame.shape[1] - 1, frame.iloc[:, -1].astype("string[pyarrow]"))
        return frame


def screen_partitions(frame: Any, reading: ReadOptions, settings: Settings) -> Any:
    """The first partition with rows decides the columns for all."""
    for partition in frame.partitions:
        first = partition.compute()
        if len(first):
            break
    (batch,) = batches(first, reading)
    spectral_columns.notes(list(batch.table.columns), settings)
    task = _Task(Locator(batch, reading, settings), settings)
    return frame.map_partitions(task, meta=task(first.iloc[:0]))
