"""A result file that is read again says where its Vs30 came from."""

import pandas as pd

from .._arrays import Bools, Floats
from .._rules.ground_motion.common import ASSUMED_VS30


def vs30_is_from(table: pd.DataFrame, *layers: str) -> Bools:
    named = table.loc[:, [name == "vs30_layer" for name in table.columns]]
    rows: Bools = named.isin(layers).to_numpy(bool).any(axis=1)
    return rows


def vs30_is_assumed(table: pd.DataFrame, vs30: Floats) -> Bools:
    """A scenario's assumption is no measurement, but a value typed over it is."""
    rows: Bools = vs30_is_from(table, "assumed") & (vs30 == ASSUMED_VS30)
    return rows
