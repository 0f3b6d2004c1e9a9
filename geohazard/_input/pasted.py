"""Points that people paste whole: map links, geo: addresses, and UTM with its zone.

A link is only read, never opened.
"""

import re
from typing import Any
from urllib.parse import unquote_plus

import numpy as np

from .._text.errors import CoordinateError
from .coordinates import parse_pair, plain
from .crs import parse_crs, to_wgs84

_LONGEST = 4000
_LINK = re.compile(r"(?:^|\s)(?:https?://|geo:|(?:[a-z0-9-]+\.)+[a-z]{2,}/)\S", re.I)
_NO_SINGLE_POINT = re.compile(
    r"/dir/[^/?]|/dir//(?!\d\d\.)|/search/[^\d/?@][^/]*/@(?!.*!3d)|/directions\?|/routing/|;crs=(?!wgs84)",
    re.I,
)
_LAT, _LON = r"(?P<lat>-?\d{1,3}(?:\.\d+)?)", r"(?P<lon>-?\d{1,3}(?:\.\d+)?)"
# A marker comes before the centre of the view, which can lie far from it.
_FORMS = [
    re.compile(form, re.I)
    for form in (
        rf"^.*!3d{_LAT}!4d{_LON}",
        rf"^(?=.*[?&]mlat={_LAT})(?=.*[?&]mlon={_LON})",
        rf"[?&](?:q|query|destination|daddr)=(?:loc: ?|[^&@]*@)?{_LAT} ?[, ] ?{_LON}(?![\d°])",
        rf"/(?:place|search|share|dir/)/{_LAT} ?[, ] ?{_LON}(?![\d°])",
        r"(?:/place/|/search/|/dir//|[?&]q=|[?&]query=)(?P<pair>N? ?\d+(?:°|\.\d)[^/@&?]+)",
        rf"^(?=.*[?&#]lat(?:itude)?={_LAT})(?=.*[?&#](?:lon|lng|long|longitude)={_LON})",
        rf"geo:(?!0,0\?){_LAT}, ?{_LON}",
        rf"(?:/@|[?&](?:ll|center|viewpoint)=){_LAT}, ?{_LON}",
        rf"#(?:map=)?[\d.]+/{_LAT}/{_LON}",
        rf"#c{_LAT}-{_LON}",
        rf"!2d{_LON}!3d{_LAT}",
    )
]
# R, S and T are latitude bands, all north of the equator.
_UTM = re.compile(
    r"^(?:utm[ :]*)?(?:(?:zone|زون) ?)?(3[89]|4[01]) ?[NRST]?[ ,;:]+"
    r"(?:[EX][ :=]*)?(\d{6}(?:\.\d+)?) ?m? ?E?[ ,;]+(?:[NY][ :=]*)?(\d{7}(?:\.\d+)?) ?m? ?N?$",
    re.I,
)


def grammar() -> dict[str, Any]:
    """The patterns in JavaScript's dialect, for the page's search."""
    forms = [form.pattern.replace("(?P<", "(?<") for form in _FORMS]
    return {
        "link": _LINK.pattern,
        "noPoint": _NO_SINGLE_POINT.pattern,
        "forms": forms,
        "utm": _UTM.pattern,
    }


def is_pasted(text: str) -> bool:
    return bool(_LINK.search(text[:_LONGEST]) or _UTM.search(plain(text[:_LONGEST])))


def point(text: str) -> tuple[float, float] | None:
    """Latitude and longitude; None for text of another kind."""
    text = plain(text[:_LONGEST])
    if utm := _UTM.search(text):
        y, x = to_wgs84(parse_crs(utm[1]), np.array([float(utm[2])]), np.array([float(utm[3])]))
        return round(float(y[0]), 8), round(float(x[0]), 8)
    if not _LINK.search(text):
        return None
    address = " ".join(plain(unquote_plus(text)).split())
    for form in () if _NO_SINGLE_POINT.search(address) else _FORMS:
        if found := form.search(address):
            if "pair" in form.groupindex:
                return parse_pair(found["pair"])
            return float(found["lat"]), float(found["lon"])
    raise CoordinateError.of("link_without_point", link=text)
