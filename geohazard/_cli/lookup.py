"""geohazard lookup and sources"""

from typing import Any

from .._jobs.lookup.text import site_text, sources_text
from .._layers import bundled
from .._run.hazard.options import input_files, settings_from
from .._run.place import find_site
from .printing import print_json


def lookup(place: str, lang: str, json: bool = False, **given: Any) -> None:
    crs, page = given.pop("crs", None), given.pop("map", None)
    settings = settings_from(**given)
    site = find_site(place, None, crs, settings)
    if page is not None:
        from .._output.page.page import page_at, write_page

        write_page(page_at(site, settings, lang), page, input_files(given))
    print_json(site.to_dict(lang)) if json else print(site_text(site, lang))


def sources(lang: str, json: bool = False) -> None:
    if json:
        return print_json({"folder": str(bundled.FOLDER), "layers": bundled.manifest()})
    print(sources_text(lang))
