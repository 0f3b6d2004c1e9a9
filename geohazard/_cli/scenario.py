"""geohazard scenario"""

from functools import partial
from typing import Any

from .._jobs.scenario.api import run_of, scenario_file
from .._jobs.scenario.one_site import OneSite
from .._run.summary_text import summary_text
from .._text.errors import OptionError
from .screen import print_rows, write_rows


def scenario(
    sites: str, lang: str, output: str | None = None, json: bool = False, **given: Any
) -> None:
    if output is not None:
        return write_rows(partial(scenario_file, sites, output, **given), summary_text, lang, json)
    if given.keys() & {"radius_km", "resolution_m", "paper"}:
        raise OptionError.of("area_needs_folder")
    run, text = run_of(sites, lang, given), partial(summary_text, lang=lang)
    if isinstance(run, OneSite) and not json:
        return print(text(run.summary()))
    print_rows(run.counted_parts(), run.summary, text, json)
