"""Plots of spectra and walls."""

from typing import TYPE_CHECKING

import numpy as np

from .... import _palette
from ...._output.drawing.charts import chart, curve_style, legend, legend_over_curves
from ...._output.drawing.picture import Frame
from ...._text.catalogue import Phrases
from ..building_record import Building
from ..spectra import Spectra
from ..wall import Wall

if TYPE_CHECKING:
    from ...._output.drawing.paper import Paper

_LONGEST_SHOWN_S, _LONGEST_ON_A_SHEET_S, _USUAL_LONGEST_S = 5.0, 4.0, 10.0


def spectra(found: Spectra, say: Phrases, paper: "Paper", frame: Frame) -> None:
    axes = chart(paper, frame, say("axis_period"), say("axis_sa"))
    marker = "o" if len(found.periods) < 30 else None
    for name, sa in found.spectra.items():
        kind = say("kind_" + found._sources[f"spectra.{name}"].kind)
        label = f"{say(f'curve_{name}')} [{kind}]"
        axes.plot(found.periods, sa, label=label, marker=marker, markersize=3, **curve_style(name))
    longest = found.periods[-1]
    axes.set_xlim(0, _LONGEST_SHOWN_S if longest == _USUAL_LONGEST_S else longest or None)
    legend_over_curves(paper, axes)


def code_spectrum(
    found: Spectra, building: Building | None, say: Phrases, paper: "Paper", frame: Frame
) -> None:
    """With the building's own period, and the floor of a site study."""
    axes = chart(paper, frame, say("axis_period"), say("axis_sa"))
    for name in ("code", *["site_specific_floor"] * bool(found.site.site_study)):
        label = say(f"curve_{name}")
        axes.plot(found.periods, found.spectra[name], label=label, **curve_style(name))
    period = building.period_s if building else None
    if period:
        sa = np.interp(period, found.periods, found.spectra["code"])
        label = say("this_building", period=f"{period:.2f}")
        axes.plot(period, sa, "o", color=_palette.CHOSEN, markersize=5, label=label)
    axes.set_xlim(0, max(_LONGEST_ON_A_SHEET_S, 1.2 * (period or 0)))
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    legend_over_curves(paper, axes)


def editions(found: Building, say: Phrases, paper: "Paper", frame: Frame) -> None:
    axes = chart(paper, frame, say("axis_period"), say("axis_sa"))
    for each, look in zip(found.editions, ("sedghi_horizontal", "near_fault", "code"), strict=True):
        if each.spectrum:
            style = curve_style(look)
            axes.plot(each.periods, each.spectrum, label=say(f"edition_{each.edition}"), **style)
        if each.period_s:
            sa = np.interp(each.period_s, each.periods, each.spectrum)
            axes.plot(each.period_s, sa, "o", color=_palette.CURVES[look][0], markersize=4)
    axes.set_xlim(0, _LONGEST_SHOWN_S)
    legend_over_curves(paper, axes)


def storey_model(found: Building, say: Phrases, paper: "Paper", frame: Frame) -> None:
    heights = [0, *(storey.height_m for storey in found.storey_forces)]
    labels = ("axis_shape", "axis_shear", "axis_drift") if found.responses else ("axis_shape",)
    width = frame.width / len(labels)
    panels = [
        chart(
            paper,
            frame._replace(x=frame.x + i * width, width=width),
            say(label),
            say("storey_height_m"),
        )
        for i, label in enumerate(labels)
    ]
    for mode, look in zip(found.modes, ("code", "service", "sedghi_horizontal"), strict=False):
        panels[0].plot(
            [0, *mode.shape], heights, label=f"{mode.period_s:.2f} s", **curve_style(look)
        )
    for name, response in found.responses.items():
        for axes, field in zip(panels[1:], ("shear_kn", "drift_ratio"), strict=True):
            values = np.array([getattr(storey, field) for storey in response.storeys], float)
            steps = np.repeat(values, 2), np.repeat(heights, 2)[1:-1]
            axes.plot(*steps, label=say(f"curve_{name}"), **curve_style(name))
    if found.responses:
        limit = found.checks["drift_code"].limit
        panels[2].axvline(limit, label=say("limit"), **curve_style("site_specific_floor"))
    for number, axes in enumerate(panels):
        axes.set_ylim(0, heights[-1])
        axes.set_xlim(0 if number else None)
        axes.locator_params(axis="x", nbins=4)
        legend(paper, axes, loc="best")


def wall(found: Wall, say: Phrases, paper: "Paper", frame: Frame) -> None:
    panels = [("kh", {"kh": "code"})]
    if any(case.thrust_kn_m for case in found.curve):
        panels.append((say("axis_force"), {"thrust_kn_m": "code", "weight_kn_m": "near_fault"}))
    millimetres = [case.displacement_mm for case in found.curve]
    width = frame.width / len(panels)
    for number, (label, curves) in enumerate(panels):
        axes = chart(
            paper,
            frame._replace(x=frame.x + number * width, width=width),
            say("displacement"),
            label,
        )
        for name, look in curves.items():
            values = np.array([getattr(case, name) for case in found.curve], float)
            axes.plot(millimetres, values, label=say(name), **curve_style(look))
            if found.displacement_mm and getattr(found, name):
                mark = say("chosen") if name == "kh" else None
                axes.plot(
                    found.displacement_mm,
                    getattr(found, name),
                    "o",
                    color=_palette.CHOSEN,
                    label=mark,
                )
        axes.set_xlim(0, millimetres[-1] + 5)
        axes.set_ylim(0, axes.get_ylim()[1] * 1.15)
        legend(paper, axes, loc="best")
