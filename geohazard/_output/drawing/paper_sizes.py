"""The papers that a sheet prints on. Checking one needs no matplotlib."""

from ..._text.errors import OptionError

# Each paper's size against A3.
PAPER_SIZES = {"A3": 1.0, "A4": 297 / 420}


def checked_paper(paper: object) -> str:
    if str(paper).upper() not in PAPER_SIZES:
        raise OptionError.of("bad_paper", value=paper)
    return str(paper).upper()
