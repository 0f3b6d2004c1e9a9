"""Text in shapefiles and drawings, whose declared code page is often missing, odd or untrue."""

import codecs
import re
from collections.abc import Iterable

from ..batch import ReadOptions
from . import text

_PERSIAN = "cp1256"
# What programs declare when nobody chose.
_WESTERN = ("cp1252", "iso8859-1", "iso8859-15", "cp437", "cp850")
_PAGES = ("utf-8", "cp", "iso8859", "mac", "koi8", "gb", "big5", "shift_jis", "euc")
_NUMBERED = re.compile(r"(?:ansi|oem|dos|cp|ibm|ms|win|windows|codepage)?(\d{3,5})")
_ISO = re.compile(r"(?:iso)?8859(\d\d?)|2859(\d)")
# A field of fixed width ends where its bytes do. GDAL may then add a number to a name.
_CUT_LETTER = re.compile(
    rb"(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})(?=(?:_\d|\d\d)?\Z)"
)
_ENOUGH_LETTERS = 100_000


def codec_called(label: str) -> str | None:
    """From "ANSI 1256", "65001" or "ISO 88591"; None for "System" and for nonsense."""
    key = re.sub(r"[\W_]", "", label[:60], flags=re.ASCII).lower()
    if iso := _ISO.fullmatch(key):
        key = f"iso8859-{iso[1] or iso[2]}"
    elif numbered := _NUMBERED.fullmatch(key):
        key = f"cp{numbered[1]}"
    try:
        name = codecs.lookup(key).name
        return name if name.startswith(_PAGES) and "a1".encode(name) == b"a1" else None
    except LookupError:
        return None


def _likeliest(blocks: Iterable[bytes], declared: str | None) -> str:
    sound = broken = high = in_words = 0
    for block in blocks:
        if block.isascii():
            continue
        decoded, plain = block.decode("utf-8", "replace"), len(block.decode("ascii", "ignore"))
        lost = decoded.count("\ufffd")
        sound, broken = sound + len(decoded) - plain - lost, broken + lost
        high += len(block) - plain
        in_words += sum(map(len, re.findall(rb"[\x80-\xff]{3,}", block)))
        if high > _ENOUGH_LETTERS:
            break
    if not high:
        return declared or "utf-8"
    # A letter or two of a code page can be well-formed UTF-8 by chance.
    if sound >= broken + (0 if declared == "utf-8" else 3 if declared else 2 * bool(broken)):
        return "utf-8"
    # Accents come singly among ASCII letters; whole words without one are not Western.
    if declared in (None, "utf-8") or (declared in _WESTERN and in_words * 2 > high):
        return _PERSIAN
    return declared or _PERSIAN


class Decoder:
    """Decodes value by value: by the option, else as declared unless the text belies it."""

    def __init__(self, blocks: Iterable[bytes], label: str, name: str, options: ReadOptions):
        self._name, self._options, self._said = name, options, set[str]()
        if options.encoding is not None:
            self._codec = text.checked_encoding(options.encoding).removesuffix("-sig")
            return
        declared = codec_called(label)
        self._codec = _likeliest(blocks, declared)
        if declared not in (None, self._codec):
            options.note("encoding_belied", declared=declared, encoding=self._codec)
        elif declared is None and self._codec == _PERSIAN:
            options.note("encoding_assumed")

    def __call__(self, value: str) -> str:
        """`value` holds the file's bytes, read as Latin-1."""
        if value.isascii():
            return value
        raw = value.encode("latin-1", "replace")
        try:
            return raw.decode(self._codec)
        except UnicodeError:
            return self._mended(raw)

    def _mended(self, raw: bytes) -> str:
        try:
            found, code = _CUT_LETTER.sub(b"", raw).decode(self._codec), "letters_cut"
        except UnicodeError:
            if self._options.encoding is not None:
                raise text.undecodable(self._name, self._codec) from None
            found, code = raw.decode(_PERSIAN), "encoding_partly"
        if code not in self._said:
            self._said.add(code)
            self._options.note(code, text=found)
        return found
