"""How users write a zone, a seismic province or a wall region. Each gives its number, or None."""

import re

from .._rules.standard2800 import DESIGN_ACCELERATION
from .._rules.yaghmaei_sabegh import TAVAKOLI_MAGNITUDE
from .._text.spelling import exact_key
from .coordinates import parse_number
from .positions.headers import keys

_ZONE_WORDS = {
    1: keys("very_high خیلی_زیاد بسیار_زیاد"),
    2: keys("high زیاد"),
    3: keys("intermediate moderate medium متوسط"),
    4: keys("low کم"),
}
_FILLER = re.compile(r"(?i)zone|relative|seismic|hazard|پهنه[ٔ]?|\bبا\b|خطر|نسب[یي]|(?<=\d)\s*g$")
# In the order of `komak_panah.REGIONS`.
_WALL_WORDS = (
    keys("alborz elburz البرز"),
    keys("zagros زاگرس"),
    keys("central central_iran مرکزی مرکز ایران_مرکزی"),
)


def zone_of(text: str) -> int | None:
    bare = _FILLER.sub("", text).strip()
    number = parse_number(bare)
    for zone, acceleration in DESIGN_ACCELERATION.items():
        if exact_key(bare) in _ZONE_WORDS[zone] or number == zone:
            return zone
        if number is not None and abs(number - acceleration) < 1e-6:
            return zone
    return None


def seismic_province_of(text: str) -> int | None:
    number = parse_number(re.sub(r"(?i)province|ایالت", "", text).strip())
    return int(number) if number and number in TAVAKOLI_MAGNITUDE else None


def wall_region_of(text: str) -> int | None:
    bare = re.sub(r"(?i)region|ناحیهٔ?|منطقهٔ?", "", text).strip()
    numbered = enumerate(_WALL_WORDS, 1)
    return next((n for n, w in numbered if exact_key(bare) in w or parse_number(bare) == n), None)
