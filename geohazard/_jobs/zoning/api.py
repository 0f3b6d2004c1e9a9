"""Zoning maps."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from ..._engine import points
from ..._engine.settings import SOIL_OPTIONS
from ..._input.backdrop import Overlays, backdrop_from, overlays_in
from ..._input.batch import ReadOptions
from ..._input.options import checked
from ..._layers.polygons import square_km
from ..._layers.rasters import Raster
from ..._layers.zones import ValueLayer
from ..._output.site_rows import own_input
from ..._rules.standard2800 import ZONES
from ..._run.any_area import any_area
from ..._run.hazard.options import HazardOptions, Layer, input_files, settings_from
from ..._system.child_process import ChildProcess
from ..._system.paths import PathLike, replacing_in
from ..._text.catalogue import Phrases, check_language, hazard
from ..._text.errors import OptionError, warn
from ..._text.messages import message
from .contents import Contents, checked_paper
from .patches import Patch

_FILES = ("zoning.gpkg", "zoning.kmz", "sheet.pdf", "sheet.png", "summary.xlsx", "map.html")

_MOST_ATLAS_FEATURES = 500


@dataclass(frozen=True, kw_only=True)
class ZoningSummary:
    """What `zoning` wrote. Areas are in km², and `cells` counts those with values."""

    title: str
    edition: int
    files: tuple[Path, ...]
    resolution_m: float
    cells: int
    area_km2: float
    km2_by_zone: dict[int, float]
    zone_inferred_km2: float
    near_fault_km2: float
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The same in JSON types."""
        return asdict(self) | {
            "files": [str(path) for path in self.files],
            "km2_by_zone": {str(zone): km2 for zone, km2 in self.km2_by_zone.items()},
            "notes": list(self.notes),
        }


def zoning(
    area: Layer | Sequence[float],
    output: PathLike,
    /,
    *,
    radius_km: float | None = None,
    resolution_m: float | None = None,
    paper: str = "A3",
    title: str | None = None,
    crs: object = None,
    layer: str | None = None,
    atlas: bool = False,
    tiles: PathLike | None = None,
    overlay: Overlays | None = None,
    lang: str = "en",
    progress: Callable[[str, float], None] | None = None,
    **options: Unpack[HazardOptions],
) -> ZoningSummary:
    """Writes an area's GIS layers, rasters, print sheets, workbook and map into a folder.

    `area` is a province, "Iran", a town, a district, a fetched county, a place with `radius_km`, a
    box as west, south, east and north, or a boundary as a file or a GeoDataFrame. `atlas` adds
    sheets for each of a boundary's features; `tiles` and `overlay` are as in `hazard_map`. The
    files appear all together or not at all. `progress` is called with the step and the share done.
    """
    check_language(lang)
    paper = checked_paper(paper)
    if any(options.get(name) is not None for name in SOIL_OPTIONS):
        raise OptionError.of("soil_in_zoning")
    sizes = checked({"radius_km": radius_km, "resolution_m": resolution_m}, "zoning.area")
    report = progress or (lambda step, share: None)
    # The sheets take as long as all the rest, so the other core draws them.
    with ChildProcess("geohazard._jobs.zoning.sheet") as sheets:
        from ..._output import rasters
        from . import gis, workbook

        settings = settings_from(**options)
        are_layers = all(
            isinstance(each, Raster | ValueLayer) for each in (settings.ss, settings.s1)
        )
        if not settings.rules.HAS_ZONES and (settings.sds or not are_layers):
            raise OptionError.of("zoning_needs_layers")
        files = (*_FILES, *(f"{name}.tif" for name in rasters.UNITS | rasters.units(settings)))
        found = any_area(area, sizes.get("radius_km"), ReadOptions(crs=crs, layer=layer), settings)
        if atlas and not 0 < len(found.parts) <= _MOST_ATLAS_FEATURES:
            raise OptionError.of("atlas_needs_features", limit=_MOST_ATLAS_FEATURES)
        files += ("atlas.pdf",) * bool(atlas)
        west, south, east, north = found.outline.bounds
        margin = 0.75 * max(east - west, north - south)
        backdrop = backdrop_from(
            tiles, overlay, (west - margin, south - margin, east + margin, north + margin)
        )
        if backdrop.address:
            warn(message("address_not_on_sheets"))
        grid = rasters.Grid.over(found.outline, sizes.get("resolution_m"))
        with (
            replacing_in(
                output, files, [area, tiles, *overlays_in(overlay), *input_files(options)]
            ) as folder,
            sheets,
        ):
            report("polygons", 0.0)
            contents = Contents.of(found, title, settings, lang, backdrop)
            pdf, png = folder / "sheet.pdf", folder / "sheet.png"
            sheets.call("write", pdf, png, contents.worked_out(), paper)
            tags = _raster_tags(contents)
            evaluate = partial(points.evaluate, settings=settings)
            layers = rasters.Layers(rasters.units(settings), evaluate, hazard(), tags.copy)
            cells = rasters.write(
                folder, grid, layers, lambda share: report("rasters", 0.1 + 0.8 * share)
            )
            report("sheets", 0.9)
            gis.write_both(folder / "zoning.gpkg", folder / "zoning.kmz", contents)
            workbook.write(folder / "summary.xlsx", contents)
            _write_map(folder / "map.html", contents)
            if atlas:
                from .sheet import write_atlas

                write_atlas(folder / "atlas.pdf", contents, paper)
            sheets.result()
    return ZoningSummary(
        title=contents.title,
        edition=settings.edition,
        files=tuple(Path(output, name) for name in files),
        resolution_m=grid.resolution_m,
        cells=cells,
        area_km2=_km2(contents.zones),
        km2_by_zone={zone: _km2(contents.zones, zone=zone) for zone in ZONES},
        zone_inferred_km2=_km2(contents.zones, zone_basis="inferred"),
        near_fault_km2=_km2(contents.bands, near_fault=True),
        notes=tuple(contents.cautions),
    )


def _write_map(path: Path, contents: Contents) -> None:
    from ..._output.page.page import Page

    Page(
        contents.settings, contents.say.lang, area=contents.area.outline, backdrop=contents.backdrop
    ).write(path)


def _km2(patches: list[Patch], **wanted: object) -> float:
    return round(sum(float(square_km(p.outline)) for p in patches if p.has(**wanted)), 4)


def _raster_tags(contents: Contents) -> dict[str, str]:
    say = Phrases("en", "drawing", "zoning")
    notes = [say("screening_only"), own_input(contents.settings, say), *contents.cautions]
    return {
        "edition": str(contents.settings.edition),
        "sources": say("credits"),
        "notes": " ".join(filter(None, notes)),
    }
