"""Assembles the page as a folium map that needs no network."""

import re
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import folium
import shapely

from .._drawing.typeface import font_faces
from .._engine.settings import Settings
from .._io.backdrop import NO_BACKDROP, Backdrop
from .._text.catalogue import check_language
from .._text.messages import LANGUAGES
from .._version import __version__
from . import background, tables
from .packing import inert_json, packed
from .sites import SiteLayer

_ASSETS = Path(__file__).with_name("assets")
# In order: each uses only those before it. The blank is the place of an addition.
_SCRIPTS = (
    "data", "geometry", "engine", "typed", "places", "words", "base", "themes", "", "guides",
    "marks", "spectral", "rows", "shapes", "panel", "controls", "tools", "search", "served",
    "lists", "spectrum", "main",
)  # fmt: skip
_NO_REQUESTS = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; "
    "font-src data:; form-action 'none'; base-uri 'none'; "
    "img-src data: blob: https://tile.openstreetmap.org"
)


class Addition(NamedTuple):
    """Another job's part of the page: a script that fills in ADDED, and its DATA.addition."""

    script: str
    data: dict[str, Any]


@dataclass(frozen=True)
class Page:
    """`point` is chosen at the start, as latitude and longitude; `area` is outlined and shown."""

    settings: Settings
    lang: str = "en"
    point: tuple[float, float] | None = None
    point_name: str | None = None
    sites: SiteLayer | None = None
    area: shapely.Geometry | None = None
    upload_limit_mb: int | None = None
    backdrop: Backdrop = NO_BACKDROP
    addition: Addition | None = None

    def data(self) -> dict[str, Any]:
        return {
            "version": __version__,
            "lang": check_language(self.lang),
            "point": self.point,
            "pointName": self.point_name,
            "area": self.area and packed(self.area.simplify(1e-4), 5),
            "uploadLimitMb": self.upload_limit_mb,
            "sites": self.sites and self.sites.to_dict(),
            "addition": self.addition and self.addition.data,
            "options": tables.options(self.settings),
            "rules": tables.rules(),
            "layers": tables.layers(self.settings),
            "base": background.base(),
            "backdrop": background.own(self.backdrop),
            "colours": background.colours(),
            "words": {lang: background.words(lang) for lang in LANGUAGES},
        }

    def folium_map(self) -> folium.Map:
        """Open to additions: folium's popups and controls need jQuery, and may load pictures."""
        jquery = _library("xstatic.pkg.jquery", "data/jquery.min.js")
        return self._assembled(f"<script>{jquery}</script>")

    def html(self) -> str:
        """The browser itself holds the page to making no request."""
        policy = f"{_NO_REQUESTS} {self.backdrop.origin}".strip()
        policy += "; connect-src 'self'" if self.upload_limit_mb else ""
        meta = f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        return str(self._assembled(meta, name="geohazard").get_root().render())

    def write(self, path: Path) -> None:
        path.write_bytes(self.html().encode())

    def _assembled(self, head: str, name: str | None = None) -> folium.Map:
        page = folium.Map(
            location=(32.5, 53.5),
            zoom_start=5,
            tiles=None,
            zoom_control=False,
            attribution_control=False,
            zoom_snap=0.25,
        )
        page.default_js, page.default_css, page.glyphicons_css = [], [], ""
        # A fixed name makes the same input give the same file.
        page._id = name or page._id
        leaflet = "js_lib_leaflet", "static/js_lib_leaflet/leaflet"
        head += f"<script>{_library(leaflet[0], leaflet[1] + '.js')}</script>"
        head += f"<style>{_library(leaflet[0], leaflet[1] + '.css')}</style>"
        page.get_root().header.add_child(_Verbatim(head), name="libraries")
        page.add_child(_Application(inert_json(self.data()), page.get_name(), self.addition))
        return page


def _library(package: str, file: str) -> str:
    source = (files(package) / file).read_text(encoding="utf-8")
    return re.sub(r"(?m)^//# sourceMappingURL=.*", "", source)


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


class _Verbatim(folium.Element):
    """folium would run the text through Jinja, and users' names are in it."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def render(self, **_: Any) -> str:
        return self._text


class _Application(folium.MacroElement):
    """Its parts come after the map's own, whose viewport and styles they override."""

    def __init__(self, data: str, map_name: str, addition: Addition | None) -> None:
        super().__init__()
        self._data, self._map_name = data, map_name
        self._added = addition.script if addition else ""

    def render(self, **_: Any) -> None:
        scripts = "\n".join(_asset(f"{name}.js") if name else self._added for name in _SCRIPTS)
        data = f'<script type="application/json" id="gh-data">{self._data}</script>'
        parts = {
            "header": f"{_asset('head.html')}<style>{font_faces()}{_asset('page.css')}</style>",
            "html": _asset("body.html") + data,
            "script": f'(function (map) {{\n"use strict";\n{scripts}}})({self._map_name});',
        }
        for part, text in parts.items():
            getattr(self.get_root(), part).add_child(_Verbatim(text), name="geohazard")
