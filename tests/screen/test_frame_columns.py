"""How the engine's arrays become a frame's columns."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest

import geohazard
from geohazard._engine.columns import Columns, Labels
from geohazard._output.screened import _array

EMPTY = ["vs30", "ss", "s1", "sds", "sd1"]
WRITES = {
    "loc": lambda frame: frame.loc.__setitem__((0, "ss"), 1.5),
    "at": lambda frame: frame.at.__setitem__((0, "ss"), 1.5),
    "iloc": lambda frame: frame.iloc.__setitem__((slice(None), frame.columns.get_loc("ss")), 1.5),
    "fillna": lambda frame: frame.fillna({"ss": 1.5}, inplace=True),
    "array": lambda frame: frame["ss"].array.__setitem__(0, 1.5),
    "update": lambda frame: frame.update(pd.DataFrame({"ss": [1.5]})),
}
COPIES = {
    "itself": lambda frame: frame,
    "pickled": lambda frame: pickle.loads(pickle.dumps(frame, 5)),
    "copied": copy.deepcopy,
}


@pytest.mark.parametrize("copied", COPIES)
@pytest.mark.parametrize("write", WRITES)
def test_filling_one_empty_column_leaves_the_others_empty(write, copied):
    sites = pd.DataFrame({"lat": [35.7, 29.6], "lon": [51.4, 52.5]})
    frame = COPIES[copied](geohazard.screen(sites))
    WRITES[write](frame)
    assert frame[EMPTY].notna().any().tolist() == [name == "ss" for name in EMPTY]


@pytest.mark.parametrize("count", [1, 3, 126, 127, 128, 254, 255, 256, 40_000])
@pytest.mark.parametrize("kind", ["sorted", "shuffled", "few", "one"])
def test_codes_become_the_names_that_they_stand_for(count, kind):
    random = np.random.default_rng(count)
    names = [f"{i:05}" for i in range(count)]
    if kind != "sorted":
        names = list(random.permutation(names).astype(object))
    if kind == "few":
        names = [name[-1] if name[-1] != "3" else None for name in names]
    codes = np.array([-1, 0, count - 1, *random.integers(-1, count, 200)])
    codes = np.full(9, count - 1) if kind == "one" else codes
    columns = Columns(len(codes))
    columns.put(slice(None), {"town": Labels(codes, names)})
    found = [None if pd.isna(name) else name for name in _array(columns, "town")]
    assert found == [None if code < 0 else names[code] for code in codes]


def test_rows_without_a_value_replace_rows_with_one():
    (columns := Columns(3)).clear(slice(None))
    columns.put(slice(None), {"vs30": 400.0})
    (blank := Columns(1)).clear(slice(None))
    columns.put_rows(np.array([1]), blank)
    assert [columns.row(i)["vs30"] for i in range(3)] == [400.0, None, 400.0]
