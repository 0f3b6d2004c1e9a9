"""A drawing that has yet to be put on paper."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .paper import Paper


class Frame(NamedTuple):
    """Its place on the paper, in millimetres."""

    x: float
    top: float
    width: float
    height: float


@dataclass(frozen=True)
class Picture:
    draw: "Callable[[Paper, Frame], None]"
    description: str
    height: float = 88.0
