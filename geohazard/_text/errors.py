"""The errors that bad input raises."""

import warnings
from collections.abc import Sequence
from typing import Self

from .messages import Message, message


class _Worded(Exception):
    code: str

    def __init__(self, message: str | Message, *, fa: str | None = None) -> None:
        """`message` is the English text, and `fa` the Persian one; by default they are the same."""
        super().__init__(str(message))
        if not isinstance(message, Message):
            message = Message(self.code, str(message), fa or str(message))
        self.code, self._words = message.code, message

    @classmethod
    def of(cls, code: str, /, **values: object) -> Self:
        """With the catalogue's message of this `code`, whose blanks the `values` fill."""
        return cls(message(code, **values))

    def message(self, lang: str = "en") -> str:
        """The message. `lang` is "en", the default, or "fa" for Persian."""
        return self._words.said(lang)


class GeohazardError(_Worded):
    """Bad input. The message is one line that names the cause.

    Attributes
    ----------
    code
        The cause, as a short code that stays the same in every release.
    """

    code = "bad_input"


class OptionError(GeohazardError, ValueError):
    """An option is out of range, or contradicts another."""


class CoordinateError(GeohazardError, ValueError):
    """The coordinates cannot be read, or are not a point on Earth."""


class OutsideIranError(CoordinateError):
    """The point lies outside Iran and its territorial sea."""


class PlaceError(GeohazardError, LookupError):
    """A name is unknown, or fits several places.

    Attributes
    ----------
    candidates
        The places that were perhaps meant.
    """

    def __init__(
        self, message: str | Message, *, fa: str | None = None, candidates: Sequence[str] = ()
    ) -> None:
        """As for `GeohazardError`, with the `candidates`, of which by default there are none."""
        super().__init__(message, fa=fa)
        self.candidates = tuple(candidates)


class AmbiguousPlaceError(PlaceError):
    """A name fits several places and none clearly wins."""


class FileError(GeohazardError):
    """A file or a table cannot be read as it stands, or a file cannot be written."""


class GeohazardWarning(_Worded, UserWarning):
    """Input was usable, but something in it was assumed, repaired or left out.

    Attributes
    ----------
    code
        The cause, as a short code that stays the same in every release.
    """

    code = "assumed"


def warn(words: Message) -> None:
    warnings.warn(GeohazardWarning(words), stacklevel=3)
