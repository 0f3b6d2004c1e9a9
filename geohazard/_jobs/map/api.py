"""The interactive map."""

from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from ..._engine.settings import Settings
from ..._engine.site import Site
from ..._input.backdrop import Overlays, backdrop_from
from ..._output.page.page import Page
from ..._output.page.sites import SiteLayer
from ..._run.hazard.options import Layer, input_files
from ..._run.place import locate, site_at
from ..._run.site_list import Screening, ScreenOptions, split_options
from ..._system.paths import PathLike, replacing, require_suffix
from ..._text.catalogue import check_language

if TYPE_CHECKING:
    import folium

PAGE_SUFFIXES = (".html", ".htm")


def hazard_map(
    place_or_latitude: str | float | None = None,
    longitude: str | float | None = None,
    /,
    *,
    sites: Layer | None = None,
    output: PathLike | None = None,
    lang: str = "en",
    tiles: PathLike | None = None,
    overlay: Overlays | None = None,
    **options: Unpack[ScreenOptions],
) -> "folium.Map":
    """The interactive map, which a notebook shows and which needs no network.

    It opens on the place, given as to `lookup`, and shows `sites`, given as to `screen`; both are
    optional. With `output` it is also written as one HTML file. `tiles` is your own base map, and
    `overlay` one layer or several to draw over it.
    """
    reading, settings = split_options(options)
    page = Page(settings, check_language(lang))
    if place_or_latitude is not None:
        location = locate(place_or_latitude, longitude, reading.crs, settings)
        page = page_at(site_at(location, settings), settings, lang)
    page = replace(page, backdrop=backdrop_from(tiles, overlay))
    if sites is not None:
        parts = Screening(sites, reading, settings).parts()
        page = replace(page, sites=SiteLayer.of(parts, settings.edition))
    if output is not None:
        write_page(page, output, [sites, *input_files(options)])
    from ..._output.page.notebook import folium_map

    return folium_map(page)


def page_at(site: Site, settings: Settings, lang: str) -> Page:
    return Page(settings, lang, (site.latitude, site.longitude), site.place)


def write_page(page: Page, output: PathLike, inputs: list[object]) -> None:
    require_suffix(output, PAGE_SUFFIXES)
    with replacing(output, inputs) as draft:
        page.write(draft)
