"""A scan or a screenshot, in the colours and the way up that a viewer shows it."""

import math
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from ..._arrays import Floats
from ..._system import limits
from ..._system.paths import PathLike, existing_file
from ..._text.errors import FileError
from ..._text.messages import cause_of

# Rows, columns, and red, green and blue from 0 to 255.
Colours: TypeAlias = NDArray[np.float32]

_FORMATS = ("JPEG", "PNG", "TIFF", "BMP", "GIF", "WEBP")
_MOST_MEGAPIXELS, _SHORTEST_SIDE = 170, 32


@dataclass(frozen=True)
class Picture:
    """`image` is RGBA. A place in it is x and y, in pixels from its top left corner."""

    image: Image.Image

    @property
    def diagonal(self) -> float:
        return math.hypot(*self.image.size)

    def holds(self, x: float, y: float, slack: float = 0) -> bool:
        width, height = self.image.size
        return -slack <= x <= width + slack and -slack <= y <= height + slack

    def reduced(self, most_pixels: float) -> "Picture":
        share = math.sqrt(most_pixels / math.prod(self.image.size))
        if share >= 1:
            return self
        width, height = (max(1, int(side * share)) for side in self.image.size)
        # Sharper filters overshoot at an edge, and so make colours that the map has not.
        return Picture(self.image.resize((width, height), Image.Resampling.BOX))

    def scale_from(self, original: "Picture") -> Floats:
        """What turns the original's x and y into this picture's."""
        return np.array(
            [self.image.width / original.image.width, self.image.height / original.image.height]
        )

    def on_white(self) -> Image.Image:
        paper = Image.new("RGB", self.image.size, "white")
        paper.paste(self.image, mask=self.image)
        return paper


def read_picture(source: PathLike) -> Picture:
    path = existing_file(source)
    try:
        with warnings.catch_warnings():
            # Pillow's remarks on a large size, or on a camera's odd tags.
            warnings.simplefilter("ignore")
            with Image.open(path, formats=_FORMATS) as image:
                megapixels = math.prod(image.size) / 1e6
                limits.check(megapixels, _MOST_MEGAPIXELS, "picture_too_large", file=path.name)
                if min(image.size) < _SHORTEST_SIDE:
                    raise FileError.of("picture_too_small", file=path.name, least=_SHORTEST_SIDE)
                ImageOps.exif_transpose(image, in_place=True)
                return Picture(_eight_bits(image).convert("RGBA"))
    except UnidentifiedImageError:
        raise FileError.of(_why_unknown(path), file=path.name) from None
    except Image.DecompressionBombError:
        raise FileError.of("picture_too_large", file=path.name, limit=_MOST_MEGAPIXELS) from None
    except (OSError, ValueError, SyntaxError, EOFError) as error:
        raise FileError.of("picture_damaged", file=path.name, cause=cause_of(error)) from None


def _why_unknown(path: Path) -> str:
    with path.open("rb") as stream:
        return "picture_is_pdf" if stream.read(4) == b"%PDF" else "picture_unknown"


def _eight_bits(image: Image.Image) -> Image.Image:
    """Pillow would cut deep greys off at 255, and leave them all white."""
    if not image.mode.startswith(("I", "F")):
        return image
    grey = np.nan_to_num(np.asarray(image, np.float32))
    white = next((level for level in (1, 255) if grey.max() <= level), 65535)
    return Image.fromarray(np.clip(grey * (255 / white) + 0.5, 0, 255).astype(np.uint8))
