"""A result file that is read again says where its Vs30, Ss and SDS came from."""

import numpy as np
import pandas as pd

from .._arrays import Bools, Floats
from .._rules.ground_motion.common import ASSUMED_VS30
from . import cells


def vs30_is_from(table: pd.DataFrame, *layers: str) -> Bools:
    named = table.loc[:, [name == "vs30_layer" for name in table.columns]]
    rows: Bools = named.isin(layers).to_numpy(bool).any(axis=1)
    return rows


def vs30_is_assumed(table: pd.DataFrame, vs30: Floats) -> Bools:
    """A scenario's assumption is no measurement, but a value typed over it is."""
    rows: Bools = vs30_is_from(table, "assumed") & (vs30 == ASSUMED_VS30)
    return rows


def says(table: pd.DataFrame, field: str, *texts: str) -> Bools:
    """Where the column of that field holds one of the texts, in any case."""
    if field not in table.columns:
        return np.zeros(len(table), bool)
    codes, found = cells.distinct(table.iloc[:, list(table.columns).index(field)])
    rows: Bools = np.array([text.lower() in texts for text in found], bool)[codes]
    return rows


def sds_is_derived(table: pd.DataFrame) -> Bools:
    """Where SDS and SD1 were worked out from Ss and S1, and so are no site study."""
    return says(table, "site_study", "false", "0")
