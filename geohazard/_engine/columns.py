"""The engine's result: one array a field, in the order and with the types of the field list."""

import mmap
import sys
import threading
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Bools, Ints, Rows
from .._text.catalogue import Vocabulary, hazard

_replacing = threading.Lock()
Names = Sequence[str | None]


@dataclass(frozen=True)
class Labels:
    """Text as indices into `names`, or one index for all rows; -1 is null."""

    codes: Ints | int
    names: Names


@dataclass(frozen=True)
class Listed:
    """Numbers as indices into a short table, which spares an array of them."""

    codes: Ints
    table: np.ndarray


Part = dict[str, Any]
Flags = dict[str, Bools]


def warning_mask(flags: Flags, size: int, vocabulary: Vocabulary | None = None) -> Ints:
    """One bit a warning."""
    codes = list((vocabulary or hazard()).warnings)
    octets: dict[int, Ints] = {}
    for code, raised in flags.items():
        byte, bit = divmod(codes.index(code), 8)
        octets[byte] = octets.get(byte, 0) | raised.view(np.uint8) * np.uint8(1 << bit)
    mask = np.zeros((size, 8), np.uint8)
    for byte, bits in octets.items():
        mask[:, byte] = bits
    return mask.view("<i8")[:, 0]


def warnings_in(mask: int, vocabulary: Vocabulary | None = None) -> tuple[str, ...]:
    return tuple(
        code for bit, code in enumerate((vocabulary or hazard()).warnings) if mask >> bit & 1
    )


# The type and the null of each kind of field. Whole numbers and flags are small and not negative.
_STORAGE: dict[str, tuple[type, float]] = {
    "number": (np.float64, np.nan),
    "integer": (np.int16, -1),
    "flag": (np.int8, -1),
    "text": (np.int16, -1),
    "warnings": (np.int64, 0),
}


# These are null unless the user gives more than points, and take no memory until then.
_SELDOM_FILLED = {
    *("in_fault_zone", "crosses_fault", "matched_place", "vs30", "vs30_layer", "soil_type"),
    *("ss", "s1", "sds", "sd1", "site_study"),
}


def _nulls(kind: str, size: int) -> np.ndarray:
    """Read-only."""
    stored_as, null = _STORAGE[kind]
    return np.broadcast_to(stored_as(null), size)


def _block(count: int, size: int, kind: type, touched: bool) -> np.ndarray:
    """One large block is far cheaper to get from the system than many small ones."""
    if not (touched and sys.platform == "linux"):
        return np.empty((count, size), kind)
    # NumPy would ask for huge pages, which a virtual machine can take a second to find.
    try:
        memory = mmap.mmap(-1, count * size * np.dtype(kind).itemsize, mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    np.frombuffer(memory, np.uint8)[:: mmap.PAGESIZE] = 0
    return np.frombuffer(memory, kind).reshape(count, size)


def _copy(values: Any, target: np.ndarray, source: Ints) -> None:
    """`source` says where each row stands, if `values` are fewer than the rows."""
    if not isinstance(values, Listed):
        if np.size(values) in (1, len(target)):
            target[:] = values
            return
        values = Listed(source, values)
    elif len(values.codes) < len(target):
        values = Listed(values.codes.take(source), values.table)
    values.table.astype(target.dtype, copy=False).take(values.codes, out=target, mode="clip")


class Columns:
    def __init__(
        self,
        size: int,
        cleared: bool = True,
        vocabulary: Vocabulary | None = None,
        touched: bool = False,
    ) -> None:
        """`touched` takes the memory from the system now, and not as it is written."""
        self.vocabulary = vocabulary or hazard()
        self.fields = self.vocabulary.fields
        self.size = size
        self.names: dict[str, Names] = {}
        counts = Counter(f.type for name, f in self.fields.items() if name not in _SELDOM_FILLED)
        blocks = {
            kind: iter(_block(n, size, _STORAGE[kind][0], touched)) for kind, n in counts.items()
        }
        self.arrays: dict[str, np.ndarray] = {
            name: _nulls(field.type, size) if name in _SELDOM_FILLED else next(blocks[field.type])
            for name, field in self.fields.items()
        }
        self._unused = self.fields.keys() & _SELDOM_FILLED
        if cleared:
            self.clear(slice(None))

    def is_unused(self, name: str) -> bool:
        """Such a column is all null, and only `put` can write to it."""
        return name in self._unused

    def clear(self, rows: Rows, names: Iterable[str] | None = None) -> None:
        for name in self.fields if names is None else names:
            if not self.is_unused(name):
                self.arrays[name][rows] = _STORAGE[self.fields[name].type][1]

    def spread(self, chunk: slice, is_null: Bools, parts: Iterable[Part]) -> None:
        """Fills a chunk and empties the parts, whose arrays hold all rows or those not null."""
        nulls, source = np.flatnonzero(is_null), np.cumsum(~is_null) - 1
        missing = dict(self.fields)
        for part in parts:
            for name in part.keys() & missing:
                values = self._plain(name, part.pop(name))
                target = self.arrays[name][chunk]
                if len(nulls) < len(target):
                    _copy(values, target, source)
                target[nulls] = _STORAGE[missing.pop(name).type][1]
        self.clear(chunk, missing)

    def _make_room(self, name: str, names: Names | None = None) -> None:
        """Each writer comes here first, so that no thread writes while a column is replaced."""
        with _replacing:
            if self.is_unused(name):
                self.arrays[name] = self.arrays[name].copy()
                self._unused.remove(name)
            if names is not None:
                self.names[name] = names
                if len(names) > np.iinfo(self.arrays[name].dtype).max:
                    self.arrays[name] = self.arrays[name].astype(np.int32)

    def _plain(self, name: str, values: Any) -> Any:
        is_text = isinstance(values, Labels)
        self._make_room(name, values.names if is_text else None)
        return values.codes if is_text else values

    def __getitem__(self, name: str) -> np.ndarray:
        return self.arrays[name]

    def put(self, rows: Rows, part: Mapping[str, Any]) -> None:
        for name, values in part.items():
            plain = self._plain(name, values)
            self.arrays[name][rows] = plain

    def put_rows(self, rows: Rows, other: "Columns") -> None:
        unused = set(filter(other.is_unused, other.fields))
        self.clear(rows, unused)
        for name, names in other.names.items():
            self._make_room(name, names)
        self.put(rows, {name: other[name] for name in other.fields.keys() - unused})

    def take(self, rows: Ints) -> "Columns":
        taken = Columns(0, vocabulary=self.vocabulary)
        taken.size, taken.names = len(rows), dict(self.names)
        taken._unused = set()
        taken.arrays = {name: values[rows] for name, values in self.arrays.items()}
        return taken

    def row(self, index: int) -> dict[str, Any]:
        """One site as plain Python values, with None for null."""
        row: dict[str, Any] = {}
        for name, field in self.fields.items():
            value = self.arrays[name][index].item()
            if field.type == "warnings":
                row[name] = warnings_in(value, self.vocabulary)
            elif field.type == "number":
                row[name] = None if value != value else value
            elif value < 0:
                row[name] = None
            elif field.type == "text":
                row[name] = self.names[name][value]
            else:
                row[name] = bool(value) if field.type == "flag" else value
        return row
