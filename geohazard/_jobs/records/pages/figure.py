"""The figure of `geohazard record`: a panel for each thing that the records allow."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...._output.drawing.charts import chart, curve_style, legend
from ...._output.drawing.picture import Frame, Picture
from ...._rules import sedghi
from ...._text.catalogue import Phrases
from ..results import RecordAnalysis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ...._output.drawing.paper import Paper

_ROW_HEIGHT = 66.0
# Okabe and Ito's colours, and two of Paul Tol's.
_COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#000000",
    "#882255",
    "#999933",
)
_DASHES = ("-", "--", ":", "-.")
_MOST_NAMED, _MOST_HISTORIES = 9, 9
Panel = tuple[Callable[["Axes", RecordAnalysis, Phrases], None], str, str]


def picture(found: RecordAnalysis, say: Phrases) -> Picture:
    panels: list[Panel] = [
        (_histories, "axis_time", "axis_histories"),
        (_spectra, "axis_period", "axis_sa"),
    ]
    if any(record.hv for record in found.records):
        panels.append((_ratios, "axis_frequency", "axis_hv"))
    panels += [
        (partial(_mean, orientation=name), "axis_period", f"axis_mean_{name}")
        for name in found.mean_spectra
    ]
    if found.scaling:
        panels.append((_scaling, "axis_period", "axis_sa"))

    def draw(paper: "Paper", frame: Frame) -> None:
        for number, (fill, x_label, y_label) in enumerate(panels):
            row, column = divmod(number, 2)
            cell = Frame(
                frame.x + column * frame.width / 2,
                frame.top + row * _ROW_HEIGHT,
                frame.width / 2,
                _ROW_HEIGHT,
            )
            axes = chart(paper, cell, say(x_label), say(y_label))
            fill(axes, found, say)
            if 0 < len(axes.get_legend_handles_labels()[0]) <= _MOST_NAMED:
                legend(paper, axes, fontsize=5.5, handlelength=2.2, loc="best", framealpha=0.75)

    return Picture(draw, say("heading_records"), _ROW_HEIGHT * -(-len(panels) // 2))


def _short(found: RecordAnalysis, record: str, name: str = "") -> str:
    # matplotlib leaves out a label that starts with an underscore.
    station = record.rpartition(", ")[2][:18]
    return f"{station if len(found.records) > 1 or not name else ''} {name}".strip().lstrip("_")


def _histories(axes: "Axes", found: RecordAnalysis, say: Phrases) -> None:
    shown = found.components[:_MOST_HISTORIES]
    for row, each in enumerate(shown):
        motion = each._motion
        values = motion.acceleration[motion.pad :][: each.points] / motion.peak
        axes.plot(
            np.arange(each.points) * each.dt_s,
            0.48 * values - row,
            color=_COLOURS[row % len(_COLOURS)],
            linewidth=0.35,
        )
        text = f"{_short(found, each.record, each.name)}: {each.pga_g:.3f} g"
        axes.text(
            1, 0.22 - row, text, fontsize=5.5, ha="right", transform=axes.get_yaxis_transform()
        )
    axes.set(yticks=[], xlim=(0, None))


def _logarithmic(axes: "Axes") -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.margins(x=0)
    axes.set_ylim(0)


def _spectra(axes: "Axes", found: RecordAnalysis, say: Phrases) -> None:
    periods = np.array(found.periods)
    normals = [record.fault_normal for record in found.records if record.fault_normal]
    shown = [*found.components, *(normals if len(found.records) == 1 else [])]
    for number, each in enumerate(shown):
        name = _short(found, each.record, each.name if each.file else say(each.name))
        style = ":" if each.orientation == "vertical" else "-"
        axes.plot(
            periods[periods > 0],
            np.array(each.spectrum)[periods > 0],
            style,
            color=_COLOURS[number % len(_COLOURS)],
            linewidth=1,
            label=name,
            marker="." if len(periods) < 30 else None,
        )
    if periods.any():
        _logarithmic(axes)


def _ratios(axes: "Axes", found: RecordAnalysis, say: Phrases) -> None:
    for number, record in enumerate(found.records):
        if hv := record.hv:
            colour = _COLOURS[number % len(_COLOURS)]
            axes.plot(
                hv.frequencies_hz,
                hv.ratios,
                _DASHES[number % len(_DASHES)],
                color=colour,
                linewidth=1.1,
                label=_short(found, record.name),
            )
            if hv.peak_hz and hv.peak_ratio:
                axes.plot(hv.peak_hz, hv.peak_ratio, "o", color=colour, markersize=3.5)
    axes.axhline(sedghi.CLEAR_PEAK, color="#55616e", linewidth=0.7, linestyle="--")
    _logarithmic(axes)


def _mean(axes: "Axes", found: RecordAnalysis, say: Phrases, orientation: str) -> None:
    mean = found.mean_spectra[orientation]
    periods = np.array(mean.periods)
    axes.plot(
        periods,
        mean.mean,
        color=_COLOURS[2],
        linewidth=1.1,
        label=say("mean_of", count=mean.components),
    )
    fit = sedghi.Shape(mean.t1_s, mean.t2_s, mean.b, mean.c).at(periods)
    axes.plot(periods, fit, label=say("fitted"), **curve_style("near_fault"))
    if orientation == "horizontal" and found.code_shape:
        label = say("code_on", soil=found.soil_type) if found.soil_type else say("code_on_worst")
        axes.plot(periods, found.code_shape, label=label, **curve_style("code"))
    axes.set(xlim=(0, periods[-1]), ylim=(0, None))


def _scaling(axes: "Axes", found: RecordAnalysis, say: Phrases) -> None:
    if scaling := found.scaling:
        scaled = np.multiply(scaling.mean_srss, scaling.scale_factor)
        axes.plot(
            scaling.periods,
            scaled,
            label=say("scaled_srss", factor=scaling.scale_factor),
            **curve_style("near_fault"),
        )
        axes.plot(scaling.periods, scaling.target, label="1.4 A·B", **curve_style("code"))
        axes.set_ylim(0)
