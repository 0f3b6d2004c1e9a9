"""Completes a docstring from the tables, so that `help()` has every name and none is written twice.

Docstrings are in NumPy's form. An entry that is written in one comes before the table's.
"""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from typing import Any, TypeVar

Record = TypeVar("Record", bound=type)

# Some meanings open with a list of values, which must keep their spelling.
_VALUES = ("ok", "listed", "user,", "strike-slip")
# A title, and the dashes under it.
_TITLE = re.compile(r"^(\w+)\n-+\n", re.MULTILINE)
# A heading, and the indented lines under it.
_ENTRY = re.compile(r"^\S.*(?:\n +.*)*", re.MULTILINE)


def entry(heading: str, text: str) -> str:
    """`text` becomes a sentence, with the command line's --some-flag as `some_flag`."""
    if not text.startswith(_VALUES):
        text = text[0].upper() + text[1:]
    text = re.sub(r"--([a-z][a-z0-9-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)
    return f"{heading}\n" + textwrap.indent(textwrap.fill(text.removesuffix(".") + ".", 88), "    ")


def entries(docstring: str | None, title: str) -> dict[str, str]:
    """The entries of one section, by name. An entry such as "aa, av" stands under each name."""
    found: dict[str, str] = {}
    for each in _ENTRY.findall(sections(docstring)[1].get(title, "")):
        names = each.partition("\n")[0].partition(" : ")[0]
        found |= dict.fromkeys(names.split(", "), each)
    return found


def sections(docstring: str | None) -> tuple[str, dict[str, str]]:
    """The opening text, and each section by its title."""
    opening, *rest = (part.strip("\n") for part in _TITLE.split(inspect.cleandoc(docstring or "")))
    return opening, dict(zip(rest[::2], rest[1::2], strict=True))


def completed(
    docstring: str | None, title: str, names: Iterable[str], known: Mapping[str, str]
) -> str:
    """With that section first, holding an entry for each name in order."""
    opening, others = sections(docstring)
    available = {**known, **entries(docstring, title)}
    # A grouped entry is listed once.
    listed = "\n".join(dict.fromkeys(available[name] for name in names if name in available))
    others.pop(title, None)
    parts = {title: listed, **others}.items()
    return "\n\n".join([opening, *(f"{name}\n{'-' * len(name)}\n{text}" for name, text in parts)])


def with_fields(*tables: Mapping[str, str]) -> Callable[[Record], Record]:
    """Explains a dataclass's other fields by these tables of meanings, and by its base classes."""

    def complete(record: Any) -> Any:
        names = [field.name for field in fields(record)]
        known = {n: entry(n, table[n]) for table in tables for n in names if n in table}
        for base in record.__bases__:
            known |= entries(base.__doc__, "Attributes")
        record.__doc__ = completed(record.__doc__, "Attributes", names, known)
        return record

    return complete
