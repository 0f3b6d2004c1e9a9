"""Finds the encoding of a text file."""

import codecs
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa

from ..._text.errors import FileError, OptionError
from ..batch import ReadOptions

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
BLOCK = 2**20


def blocks_of(path: Path) -> Iterator[bytes]:
    """Most end where a line does, and so with a whole character."""
    with path.open("rb") as stream:
        while block := stream.read(BLOCK):
            yield block + stream.readline(BLOCK)


def checked_encoding(name: str) -> str:
    try:
        "".encode(name)
        codec = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise OptionError.of("encoding_unknown", name=name) from None
    return "utf-8-sig" if codec == "utf-8" else codec


def marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[:4096:2].count(0), start[1:4096:2].count(0)
    if max(even, odd) * 8 > len(start[:4096]):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def encoding_of(blocks: Iterable[bytes], name: str, options: ReadOptions) -> str:
    """The option, else a byte-order mark, else UTF-8 if all of it is, else Windows-1256."""
    if options.encoding is not None:
        return checked_encoding(options.encoding)
    decoder, line, has_utf8 = codecs.getincrementaldecoder("utf-8")(), 1, False
    for number, block in enumerate(blocks):
        if number == 0 and (marked := marked_encoding(block)):
            return marked
        has_utf8 = has_utf8 or (not block.isascii() and _is_mostly_utf8(block))
        try:
            if decoder.getstate()[0] or not _is_utf8(block):
                decoder.decode(block)
        except UnicodeDecodeError as error:
            if has_utf8:
                line += block.count(b"\n", 0, error.start)
                raise FileError.of("encoding_mixed", file=name, line=line) from None
            options.note("encoding_assumed")
            return "cp1256"
        line += line_feeds(block)
    return "utf-8-sig"


def line_feeds(content: bytes) -> int:
    """Several times quicker than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n")))


def _is_utf8(block: bytes) -> bool:
    """Quicker than decoding."""
    try:
        pa.array([block], pa.binary()).cast(pa.string())
    except pa.ArrowInvalid:
        return False
    return True


def _is_mostly_utf8(block: bytes) -> bool:
    """In Windows-1256 text, few pairs of letters happen to be well-formed UTF-8."""
    text = block.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > broken + 1


def undecodable(name: str, encoding: str) -> FileError:
    shown = encoding.removesuffix("-sig")
    return FileError.of("encoding_wrong", file=name, encoding=shown)


def decode(content: bytes, name: str, options: ReadOptions) -> str:
    encoding = encoding_of([content], name, options)
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeError:
        raise undecodable(name, encoding) from None
