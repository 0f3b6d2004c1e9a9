"""Loads the fields, warnings and phrases, each of which is written in every language."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from .errors import OptionError
from .messages import LANGUAGES, folders, table

# Fields that a row of `screen` has, and a lookup has not.
OF_ROWS_ONLY = ("crosses_fault", "matched_place")
# Fields that a list has only where they apply. They follow the warnings.
OF_EDITION_5 = ("ss_basis", "sds_max", "sd1_max")
OPTIONAL = (*OF_EDITION_5, "wall_layer", "settings_file")

# Values have Latin digits, which paste into any program, so the words around them do too.
_ONE_STYLE = str.maketrans("۰۱۲۳۴۵۶۷۸۹٫", "0123456789.")


@dataclass(frozen=True)
class Field:
    type: str
    en: str
    fa: str
    kind: str | None = None
    source: str | None = None

    def meaning(self, lang: str) -> str:
        return self.fa if lang == "fa" else self.en


class _Unasked(str):
    __slots__ = ()


# English, as a default. A page that is written in it follows its reader's browser instead.
UNASKED_LANGUAGE: str = _Unasked("en")


def is_asked_for(lang: str) -> bool:
    return not isinstance(lang, _Unasked)


def check_language(lang: str) -> str:
    if lang not in LANGUAGES:
        raise OptionError.of("unknown_language", value=lang)
    return lang


@cache
def fields() -> dict[str, Field]:
    return {name: Field(**entry) for name, entry in table("text/fields").items()}


@cache
def building_fields() -> dict[str, Field]:
    return {name: Field(**entry) for name, entry in table("text/building_fields").items()}


def meanings(known: Mapping[str, Field], names: Iterable[str] | None = None) -> dict[str, str]:
    """Of these fields or of all, in English."""
    return {name: known[name].en for name in names or known}


@cache
def warning_codes() -> tuple[str, ...]:
    return tuple(table("text/warnings"))


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The fields and warnings of one job's rows. Its package has the phrases that they name."""

    package: str
    fields: dict[str, Field]
    warnings: dict[str, dict[str, Any]]
    own_reasons: tuple[str, ...] = ()

    def sentence(self, code: str, lang: str) -> str:
        return str(self.warnings[code][lang]).translate(_ONE_STYLE)


@cache
def hazard(*optional: str) -> Vocabulary:
    """With the usual fields, and those of OPTIONAL that are named."""
    chosen = {n: field for n, field in fields().items() if n in optional or n not in OPTIONAL}
    return Vocabulary("text", chosen, table("text/warnings"))


def warning_sentence(code: str, lang: str) -> str:
    return hazard().sentence(code, lang)


def without_flags(text: str) -> str:
    """For paper and the page, whose readers have no command line. A flag has its own sentence."""
    sentences = re.split(r"(?<=\.) ", text)
    return " ".join(each for each in sentences if not re.search(r"(?<!\S)--[a-z]{2}", each))


def standing_caveats(lang: str) -> dict[str, str]:
    warnings = table("text/warnings").items()
    return {
        code: entry["short"][lang].translate(_ONE_STYLE)
        for code, entry in warnings
        if "short" in entry
    }


@cache
def _words(package: str, lang: str) -> dict[str, str]:
    files = (f"{package}/{path.stem}" for path in folders()[package].glob("*words.toml"))
    return {
        key: entry[lang].translate(_ONE_STYLE)
        for file in sorted(files)
        for key, entry in table(file).items()
    }


class Phrases:
    """The shared words and those of some packages, in one language: `say("key", value=...)`."""

    def __init__(self, lang: str, *packages: str) -> None:
        self.lang = check_language(lang)
        self.all: dict[str, str] = {}
        for package in ("text", *packages):
            self.all |= _words(package, lang)

    def __call__(self, key: str, /, **values: object) -> str:
        return self.all[key].format(**values)
