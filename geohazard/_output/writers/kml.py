"""KML and KMZ for Google Earth."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..._palette import NO_VALUE
from ..._text.catalogue import Phrases
from ..screened import Screened
from .common import About, attributes, rows_of, unique_names
from .kml_markup import document, placemark, style


def write(parts: Iterator[Screened], path: Path, about: About) -> None:
    say = Phrases(about.lang)
    with document(path, path.stem, f"{say('screening_only')} {say('credits')}") as stream:
        field, colours = about.colours
        for number, colour in enumerate([NO_VALUE, *colours.values()]):
            stream.write(style(f"{field}{number}", colour))
        for part in parts:
            frame = attributes(part)
            names, labels = unique_names(frame.columns), part.labels(np.arange(len(frame)))
            values, geometries = part.columns[field], part.geometry_in_degrees()
            classes = np.where(values >= 0, np.searchsorted([*colours], values) + 1, 0)
            for row, label, number, geometry in zip(
                rows_of(frame), labels, classes, geometries, strict=True
            ):
                cells = dict(zip(names, row, strict=True))
                stream.write(placemark(label, f"{field}{number}", cells, geometry))
