"""geohazard scenario"""

from functools import partial
from typing import Any

from .._scenario.api import run_of, scenario_file
from .._scenario.one_site import OneSite
from .._scenario.text import phrases, summary_text
from .._text.errors import OptionError
from .printing import Progress, print_json
from .screen import print_rows


def scenario(
    sites: str, lang: str, output: str | None = None, json: bool = False, **given: Any
) -> None:
    text = partial(summary_text, lang=lang)
    if output is None:
        if given.keys() & {"radius_km", "resolution_m", "paper"}:
            raise OptionError.of("area_needs_folder")
        run = run_of(sites, lang, given)
        if isinstance(run, OneSite) and not json:
            return print(text(run.summary()))
        return print_rows(run.counted_parts(), run.summary, text, json)
    with Progress() as progress:

        def show(rows: int, share: float) -> None:
            progress.show(phrases(lang)("progress_rows", count=f"{rows:,}"), share)

        summary = scenario_file(sites, output, lang=lang, progress=show, **given)
    print_json({"summary": summary.to_dict()}) if json else print(text(summary))
