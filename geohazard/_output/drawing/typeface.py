"""Vazirmatn, the type of everything in Persian."""

import base64

from ..._layers import bundled

FAMILY = "Vazirmatn"
FILES = {400: bundled.FOLDER / "Vazirmatn-Regular.ttf", 700: bundled.FOLDER / "Vazirmatn-Bold.ttf"}


def font_faces() -> str:
    """CSS that holds the type itself."""
    return "".join(
        f"@font-face{{font-family:{FAMILY};font-weight:{weight};"
        f"src:url(data:font/ttf;base64,{base64.b64encode(path.read_bytes()).decode()})}}"
        for weight, path in FILES.items()
    )
