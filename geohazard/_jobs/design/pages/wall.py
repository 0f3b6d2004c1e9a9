"""A retaining wall as blocks."""

from functools import partial

from ...._output.document.blocks import Block, Heading, Line, Table, Text
from ...._output.drawing.picture import Picture
from ...._text.catalogue import Phrases
from ..wall import Wall
from . import plots, workings
from .lines import Lines, site_lines

_ANGLE, _FORCE = "{:.1f}°", "{:.1f} kN/m"


def picture(wall: Wall, say: Phrases) -> Picture:
    return Picture(partial(plots.wall, wall, say), say("heading_walls"), 74)


def thrust_lines(wall: Wall, say: Phrases) -> list[Line]:
    """The wall's inputs, then its forces."""
    return Lines(wall, say, workings.wall(wall)).formatted(
        wall_height_m="{:g} m",
        unit_weight_kn_m3="{:g} kN/m³",
        friction_angle_deg=_ANGLE,
        wall_friction_deg=_ANGLE,
        base_friction_deg=_ANGLE,
        backfill_slope_deg=_ANGLE,
        wall_lean_deg=_ANGLE,
        kv="{:g}",
        safety_factor="{:g}",
        inertia_angle_deg=_ANGLE,
        ka="{:.3f}",
        kae="{:.3f}",
        static_thrust_kn_m=_FORCE,
        thrust_kn_m=_FORCE,
        thrust_height_m="{:.2f} m",
        weight_kn_m=_FORCE,
        design_weight_kn_m=_FORCE,
        largest_kh="{:.3f}",
    )


def kh_lines(wall: Wall, say: Phrases) -> list[Line]:
    return Lines(wall, say, workings.wall(wall)).formatted(displacement_mm="{:g} mm", kh="{:.3f}")


def blocks(wall: Wall, say: Phrases) -> list[Block]:
    has_wall = wall.wall_height_m is not None
    thrust: list[Block] = [Heading(say("heading_thrust")), *thrust_lines(wall, say)]
    forces = ("thrust_kn_m", "weight_kn_m") if has_wall else ()

    def force(value: float | None) -> str:
        return say("no_solution") if value is None else _FORCE.format(value)

    rows = [
        [
            f"{case.displacement_mm:g}",
            f"{case.kh:.3f}",
            *(force(getattr(case, name)) for name in forces),
        ]
        for case in wall.curve
    ]
    return [
        Heading(say("heading_walls"), major=True),
        *site_lines(
            wall.site,
            say,
            "acceleration",
            "acceleration_range",
            "wall_region",
            "wall_coefficients",
            "wall_other",
        ),
        *kh_lines(wall, say),
        *(thrust if has_wall else [Text(say("no_wall"))]),
        Heading(say("heading_curve")),
        picture(wall, say),
        Table([say("displacement"), "kh", *map(say, forces)], rows),
    ]
