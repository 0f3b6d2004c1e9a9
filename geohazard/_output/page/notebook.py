"""The page as a folium map, which a notebook shows and a program can add to."""

from typing import Any

import folium

from .page import START, Page, leaflet, library


def folium_map(page: Page) -> folium.Map:
    """folium's popups and controls need jQuery, and may load pictures, so no policy bars them."""
    shown = folium.Map(
        location=START["center"],
        zoom_start=START["zoom"],
        tiles=None,
        zoom_control=START["zoomControl"],
        attribution_control=START["attributionControl"],
        zoom_snap=START["zoomSnap"],
    )
    shown.default_js, shown.default_css, shown.glyphicons_css = [], [], ""
    jquery = library("xstatic.pkg.jquery", "data/jquery.min.js")
    head = _Verbatim(f"<script>{jquery}</script>{leaflet()}")
    shown.get_root().header.add_child(head, name="libraries")
    shown.add_child(_Application(page.parts(shown.get_name())))
    return shown


class _Verbatim(folium.Element):
    """folium would run the text through Jinja, and users' names are in it."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def render(self, **_: Any) -> str:
        return self._text


class _Application(folium.MacroElement):
    def __init__(self, parts: dict[str, str]) -> None:
        super().__init__()
        self._parts = parts

    def render(self, **_: Any) -> None:
        for part, text in self._parts.items():
            getattr(self.get_root(), part).add_child(_Verbatim(text), name="geohazard")
