"""Screens lists of sites."""

from typing import Any, Unpack

import numpy as np
import pandas as pd

from ..._output.screened import Screened
from ..._output.writers.common import unused_name
from ..._run.hazard.options import Layer
from ..._run.site_list import Screening, ScreenOptions, split_options


def screen(source: Layer, /, **options: Unpack[ScreenOptions]) -> pd.DataFrame:
    """Every row of a file or a frame, in order, with the hazard fields added.

    A field whose name the user already has gets the prefix "hazard_". A bad row keeps its place,
    with a `status` and a `reason`. A line or polygon gets the worst values anywhere on it. Data
    with geometry comes back as a GeoDataFrame, and a Dask frame as a lazy Dask frame.
    `attrs["notes"]` says which columns were used.

    Besides the options of `lookup`, these settle an unclear file: `latitude_column` with
    `longitude_column`, `utm_zone_column`, `coordinates_column`, `place_column`, `province_column`,
    `county_column`, `angles`, `encoding`, `delimiter`, `header_row`, `sheet` and `layer`.
    """
    reading, settings = split_options(options)
    if type(source).__module__.startswith("dask"):
        from .partitions import screen_partitions

        return screen_partitions(source, reading, settings)
    run = Screening(source, reading, settings)
    frame = whole_frame(source, list(run.parts()))
    frame.attrs["notes"] = list(run.notes("en"))
    return frame


def whole_frame(source: object, parts: list[Screened]) -> pd.DataFrame:
    frame = parts[0].frame() if isinstance(source, pd.DataFrame) else _joined(parts)
    frame.attrs = dict(getattr(source, "attrs", {}))
    return frame


def _joined(parts: list[Screened]) -> pd.DataFrame:
    frame: Any = pd.concat([part.frame() for part in parts], ignore_index=True)
    # Each batch has its own combinations of warnings.
    frame.isetitem(frame.shape[1] - 1, frame.iloc[:, -1].astype("category"))
    if parts[0].batch.geometry is None:
        return frame
    import geopandas

    name, crs = unused_name("geometry", frame.columns), parts[0].geometry()[1]
    shapes = np.concatenate([part.geometry()[0] for part in parts])
    frame[name] = geopandas.GeoSeries(shapes, crs=crs)
    return geopandas.GeoDataFrame(frame, geometry=name)
