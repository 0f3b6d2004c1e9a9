"""Charts, and plots as files. Nothing here imports matplotlib until it draws."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _palette
from ..._text.catalogue import Phrases, without_flags
from .picture import Frame, Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend

    from .paper import Paper

SUFFIXES = (".png", ".pdf", ".svg")
_WIDTH, _MARGIN = 190.0, 7.0


def chart(paper: "Paper", frame: Frame, x_label: str, y_label: str) -> "Axes":
    """Axes run from the left in either language."""
    left, width = 14, frame.width - 17
    axes = paper.axes(
        frame.x + (3 if paper.lang == "fa" else left), frame.top + 3, width, frame.height - 15
    )
    axes.set_xlabel(paper.directed(x_label), fontsize=8)
    axes.set_ylabel(paper.directed(y_label), fontsize=8)
    axes.tick_params(labelsize=7.5, length=2)
    axes.grid(color="#e3e7eb", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def legend(paper: "Paper", axes: "Axes", **style: Any) -> "Legend":
    handles, labels = axes.get_legend_handles_labels()
    style = {"fontsize": 7.5, "handlelength": 3.2, "framealpha": 0.9, "edgecolor": "none", **style}
    return axes.legend(handles, list(map(paper.directed, labels)), **style)


def legend_over_curves(paper: "Paper", axes: "Axes") -> None:
    """At the upper right of linear axes from zero, which grow until it hides no curve."""
    box = legend(paper, axes, loc="upper right").get_window_extent()
    left = axes.transData.inverted().transform(box.p0)[0]
    free_share = (box.y0 - axes.bbox.y0) / axes.bbox.height - 0.03
    beneath = np.linspace(left, axes.get_xlim()[1])
    curves = (np.transpose(line.get_xydata()) for line in axes.lines)
    highest = max((np.interp(beneath, x, y, 0, 0).max() for x, y in curves), default=0)
    axes.set_ylim(0, max(axes.get_ylim()[1], highest / free_share))


def curve_style(name: str) -> dict[str, Any]:
    colour, dashes = _palette.CURVES[name]
    if name == "envelope":
        return {"color": colour, "linewidth": 5.5, "zorder": 1.8}
    return {
        "color": colour,
        "linestyle": (0, dashes),
        "linewidth": 1.8 if name in ("code", "near_fault") else 1.2,
    }


def write(picture: Picture, subject: str, notes: Sequence[str], path: Path, say: Phrases) -> None:
    """A plot that can travel alone: it says what it shows, and how far to trust it."""
    from .paper import MUTED, NAVY, Paper, drawing, line_height, wrap

    width = _WIDTH - 2 * _MARGIN
    texts = [(subject, 8.5), *((note, 6.5) for note in map(without_flags, notes) if note)]
    with drawing(say.lang):
        height = sum(
            len(wrap(text, width, size)) * line_height(size, say.lang) for text, size in texts
        )
        paper = Paper(_WIDTH, picture.height + height + 18, say.lang)
        paper.text(_MARGIN, 10, picture.description, 12, weight="bold", color=NAVY)
        top = paper.paragraph(_MARGIN, 12, width, *texts[0])
        picture.draw(paper, Frame(_MARGIN, top, width, picture.height))
        top += picture.height + 1
        for text, size in texts[1:]:
            top = paper.paragraph(_MARGIN, top, width, text, size, color=MUTED)
        paper.figure.savefig(path, dpi=200)
