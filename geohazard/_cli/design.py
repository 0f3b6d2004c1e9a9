"""geohazard spectrum, building, wall, report and systems"""

from collections.abc import Callable
from typing import Any

from .._input.options import checked
from .._jobs.design import api
from .._jobs.design.pages import building as building_pages
from .._jobs.design.pages import screenful
from .._jobs.design.pages import spectra as spectra_pages
from .._jobs.design.pages import wall as wall_pages
from .._jobs.design.pages.lines import terminal_text
from .._jobs.design.result import phrases
from .._output.document.plain import text_of
from .._rules import editions
from .._text.errors import OptionError
from .printing import print_json, tell


def _print(result: Any, blocks: Callable[..., Any], lang: str, json: bool) -> None:
    if json:
        return print_json(result.to_dict(lang))
    print(terminal_text(result, blocks(result, phrases(lang)), phrases(lang)))


def spectrum(place: str, lang: str, json: bool = False, **given: Any) -> None:
    _print(api.spectrum(place, lang=lang, **given), spectra_pages.blocks, lang, json)
    say = phrases(lang)
    for path in given.get("output", ()):
        if path.lower().endswith(".txt"):
            curve = say(f"curve_{given.get('curve', 'code')}")
            tell(say("two_columns", file=path, curve=curve))


def building(place: str, lang: str, json: bool = False, **given: Any) -> None:
    found = api.building(place, lang=lang, **given)
    if json or given.get("full"):
        return _print(found, building_pages.blocks, lang, json)
    print(screenful.text(found, phrases(lang)))


def wall(place: str, lang: str, json: bool = False, **given: Any) -> None:
    _print(api.wall(place, lang=lang, **given), wall_pages.blocks, lang, json)


def report(place: str, lang: str, json: bool = False, **given: Any) -> None:
    if not ("output" in given or json):
        raise OptionError.of("report_needs_file")
    found = api.report(place, lang=lang, **given)
    print_json(found.to_dict(lang)) if json else print(*given["output"], sep="\n")


def systems(lang: str, json: bool = False, **given: Any) -> None:
    number = checked(given, "hazard.edition").get("edition", editions.DEFAULT)
    listed, say = editions.EDITIONS[number], phrases(lang)
    if json:
        return print_json(building_pages.systems_listed(listed, say))
    print(text_of(building_pages.catalogue(listed, say), say))
