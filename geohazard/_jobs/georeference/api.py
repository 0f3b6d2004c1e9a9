"""Georeferencing a picture of a map."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..._input.options import Layer, checked
from ..._layers.proj import use_own_data
from ..._layers.rasters import ANY_CLASS, BASIS_TAG, VALUES_TAG
from ..._run.docstrings import documented
from ..._run.run import json_of
from ..._system.paths import (
    PathLike,
    is_barred_on_windows,
    refuse_overwriting,
    replacing_in,
    require_suffix,
)
from ..._text.catalogue import check_language
from ..._text.errors import FileError, OptionError
from ..._text.messages import message
from . import geotiffs
from .comparison import comparison
from .legend import read_legend
from .picture import read_picture
from .placing import Placing, place
from .points import Points, read_points
from .projection import projection_called
from .reading import read_bands


@dataclass(frozen=True, kw_only=True)
class KnownPoint:
    """One of the points that place a picture.

    Attributes
    ----------
    row
        Its row in the file, from 1, without the header.
    name
        Its name, if the file gives one.
    x, y
        Its place in the picture, in pixels from the top left.
    latitude, longitude
        Its place on the Earth, in WGS 84 degrees.
    misfit_km
        How far from there the fit puts it, km. None if there are only three points.
    """

    row: int
    name: str | None
    x: float
    y: float
    latitude: float
    longitude: float
    misfit_km: float | None


@dataclass(frozen=True, kw_only=True)
class Georeferenced:
    """What `georeference` found and wrote.

    Attributes
    ----------
    projection
        The projection in which the picture was placed.
    misfit_km
        A point's usual error, km: the root of the squared misfits' sum over the number of points
        less three. None for three points, which always fit and so check nothing.
    points
        The points that were used.
    values
        What the raster holds: "g", "ss", "s1", "zone", "tavakoli" or "wall_region". None without a
        legend, as are `bands`, `read_percent`, `raster` and `comparison`.
    bands
        The legend's values as the raster holds them, from the lowest hazard to the highest.
    read_percent
        How much of Iran's land in the picture has a value, in percent. The rest is gaps.
    base_map
        The GeoTIFF to give as `tiles`.
    raster
        The GeoTIFF of values.
    comparison
        The picture of the reading beside the original.
    files
        The paths that were written.
    notes
        What was assumed, and what to check.
    """

    projection: str
    misfit_km: float | None
    points: tuple[KnownPoint, ...]
    values: str | None = None
    bands: tuple[float, ...] | None = None
    read_percent: float | None = None
    base_map: Path
    raster: Path | None = None
    comparison: Path | None = None
    files: tuple[Path, ...]
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The same in JSON types."""
        return json_of(self)


@documented("georeference")
def georeference(
    picture: PathLike,
    points: Layer,
    output: PathLike,
    *,
    legend: Layer | None = None,
    projection: str | int = "auto",
    values: str | None = None,
    lang: str = "en",
) -> Georeferenced:
    """Puts a scan or a screenshot of a map on the Earth, and reads its colour bands.

    The files appear all together or not at all. A point that disagrees with the others is refused.

    Parameters
    ----------
    picture : path
        A JPEG, PNG, TIFF, BMP, GIF or WebP file.
    points : path or DataFrame
        Three or more rows of `x` and `y`, in pixels from the top left, `latitude` and `longitude`;
        or a .points file of QGIS. A fourth point checks the fit, and a fifth the projection.
    output : path
        A .tif file. Without a legend it is the base map. With one it holds the values, and
        NAME_base.tif and NAME_reading.png go beside it.
    lang : str, default 'en'
        The language of the notes: "en" or "fa".

    Returns
    -------
    Georeferenced

    Examples
    --------
    >>> import geohazard, pandas, PIL.Image
    >>> scan = PIL.Image.new("RGB", (400, 300), "gold")
    >>> scan.paste("red", (0, 0, 400, 120))
    >>> scan.save("scan.png")
    >>> corners = pandas.DataFrame(
    ...     [(0, 0, 37, 50), (400, 0, 37, 54), (0, 300, 34, 50), (400, 300, 34, 54)],
    ...     columns=["x", "y", "latitude", "longitude"],
    ... )
    >>> legend = pandas.DataFrame({"value": [1.2, 1.4], "colour": ["gold", "#ff0000"]})
    >>> made = geohazard.georeference("scan.png", corners, "ss.tif", legend=legend)
    >>> made.misfit_km, made.bands, made.base_map.name
    (0.0, (1.2, 1.4), 'ss_base.tif')
    """
    use_own_data()
    check_language(lang)
    checked({"values": values}, "georeference.run")
    if values is not None and legend is None:
        raise OptionError.of("values_need_legend")
    require_suffix(output, (".tif", ".tiff"))
    paths, inputs = _paths(Path(output), legend is not None), [picture, points, legend]
    for path in paths.values():
        _check_target(path, inputs)

    given = projection_called(projection)
    scan = read_picture(picture)
    known = read_points(points, given.crs if given and given.name.startswith("EPSG") else None)
    placing = place(scan, known, given)
    misfit_km = None if placing.misfit_km is None else round(placing.misfit_km, 3)
    contents, notes, of_bands = {}, placing.notes, dict[str, Any]()
    if legend is not None:
        key = read_legend(legend, scan, values)
        reading = read_bands(scan, placing.fit, key)
        # Small whole numbers were only taken for zones, and may serve as any class.
        is_guess = any(note.code == "legend_read_as_zones" for note in key.notes)
        tags = {BASIS_TAG: "picture", VALUES_TAG: ANY_CLASS if is_guess else key.kind}
        tags |= {} if misfit_km is None else {"geohazard_misfit_km": str(misfit_km)}
        contents["raster"] = geotiffs.value_raster(reading.ranks, reading.fit, key.values, tags)
        contents["comparison"] = comparison(reading, key, known)
        notes = [*notes, *key.notes, *reading.notes, message("compare_the_reading")]
        percent = None if reading.share_read is None else round(100 * reading.share_read, 1)
        of_bands = {"values": key.kind, "bands": tuple(key.values), "read_percent": percent}
    contents["base_map"] = geotiffs.base_map(scan, placing.fit)

    _write({path: contents[role] for role, path in paths.items()}, inputs)
    return Georeferenced(
        projection=placing.fit.projection.name,
        misfit_km=misfit_km,
        points=_known_points(known, placing),
        files=tuple(paths.values()),
        notes=tuple(note.said(lang) for note in notes),
        **paths,
        **of_bands,
    )


def _paths(output: Path, has_legend: bool) -> dict[str, Any]:
    """By the fields of `Georeferenced`."""
    if not has_legend:
        return {"base_map": output}
    return {
        "raster": output,
        "base_map": output.with_name(f"{output.stem}_base.tif"),
        "comparison": output.with_name(f"{output.stem}_reading.png"),
    }


def _check_target(path: Path, inputs: list[Any]) -> None:
    """Before the work, which takes some seconds."""
    if "\0" in str(path) or (os.name == "nt" and is_barred_on_windows(path)):
        raise FileError.of("name_not_allowed", path=path)
    refuse_overwriting(path, inputs)
    if os.path.isfile(path) and not os.access(path, os.W_OK):  # noqa: PTH113
        raise FileError.of("output_locked", path=path)


def _write(contents: dict[Path, bytes], inputs: list[Any]) -> None:
    first = next(iter(contents))
    with replacing_in(first.parent, [path.name for path in contents], inputs) as folder:
        for path, content in contents.items():
            (folder / path.name).write_bytes(content)


def _known_points(points: Points, placing: Placing) -> tuple[KnownPoint, ...]:
    misses = placing.fit.misses_km(points.pixels, points.degrees).tolist()
    columns = points.numbers, points.names, points.pixels.tolist(), points.degrees.tolist(), misses
    return tuple(
        KnownPoint(
            row=row,
            name=name or None,
            x=x,
            y=y,
            latitude=round(latitude, 7),
            longitude=round(longitude, 7),
            misfit_km=None if placing.misfit_km is None else km,
        )
        for row, name, (x, y), (longitude, latitude), km in zip(*columns, strict=True)
    )
