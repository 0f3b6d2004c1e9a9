"""The interactive map."""

from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from ..._input.backdrop import Overlays, backdrop_from
from ..._input.options import Layer
from ..._output.page.page import Page, page_at, write_page
from ..._output.page.sites import SiteLayer
from ..._run.docstrings import documented
from ..._run.hazard.options import input_files
from ..._run.hazard_job import Hazard
from ..._run.place import locate, site_at
from ..._run.site_list import SiteList
from ..._run.with_settings import reads_settings
from ..._system.paths import PathLike
from ..keywords import ScreenOptions

if TYPE_CHECKING:
    import folium


@documented("map", "hazard.soil")
@reads_settings("map")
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

    Parameters
    ----------
    place_or_latitude : str or float, optional
        The place that the map opens on, given as to `lookup`. By default it shows all Iran.
    output : path, optional
        Also write the map as one .html file, which works offline.
    soil, vs30, soil_profile : optional
        The page starts every site on the type or class given by `soil`. It uses no Vs30.

    Returns
    -------
    folium.Map
        Show it as the last line of a notebook's cell, or add your own folium layers to it.

    Examples
    --------
    >>> import geohazard, pandas, pathlib
    >>> sites = pandas.DataFrame({"name": ["Depot"], "lat": [35.80], "lon": [51.43]})
    >>> shown = geohazard.hazard_map("Tehran", sites=sites, output="tehran.html")
    >>> "Depot" in pathlib.Path("tehran.html").read_text(encoding="utf-8")
    True
    """
    job = Hazard.of(options, lang)
    settings, page = job.settings, Page(job.settings, lang)
    if place_or_latitude is not None:
        location = locate(place_or_latitude, longitude, options.get("crs"), settings)
        page = page_at(site_at(location, settings), settings, lang)
    page = replace(page, backdrop=backdrop_from(tiles, overlay))
    if sites is not None:
        parts = SiteList(job, sites).parts()
        page = replace(page, sites=SiteLayer.of(parts, settings.edition))
    if output is not None:
        write_page(page, output, [sites, *input_files(options)])
    from ..._output.page.notebook import folium_map

    return folium_map(page)
