"""geohazard map"""

import sys
from dataclasses import replace
from typing import Any

from .._input.backdrop import backdrop_from, overlays_in
from .._jobs.map import api
from .._jobs.screen.summary_text import summary_text
from .._output.page.page import Page
from .._output.page.sites import SiteLayer
from .._run.hazard.options import input_files
from .._run.site_list import Screening, split_options
from .._system.paths import require_suffix


def hazard_map(output: str, lang: str, sites: str | None = None, **given: Any) -> None:
    require_suffix(output, api.PAGE_SUFFIXES)
    tiles, overlay = given.pop("tiles", None), given.pop("overlay", None)
    reading, settings = split_options(given)
    page = Page(settings, lang, backdrop=backdrop_from(tiles, overlay))
    if sites is not None:
        run = Screening(sites, reading, settings)
        page = replace(page, sites=SiteLayer.of(run.counted_parts(), settings.edition))
        print(summary_text(run.summary(lang), lang), file=sys.stderr)
    api.write_page(page, output, [sites, *overlays_in(overlay), *input_files(given)])
    print(output)
