"""What follows from a building's stiffnesses, and from one column's forces."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._rules import gerami, shear_building
from ..._rules.editions.protocol import Check, Edition, Structure, Value, Values
from ..._text.citation import Cite
from ..._text.errors import OptionError
from .result import rounded

_PERIODS_S = (0.005, 60.0)
_LEAST_YIELD_MPA = 150


@dataclass(frozen=True)
class Mode:
    """One mode of the storey model.

    Attributes
    ----------
    period_s
        Its period, s.
    mass_share
        The share of the mass that takes part in it, from 0 to 1.
    shape
        Its displacements from the base up, of which the largest is 1.
    """

    period_s: float
    mass_share: float
    shape: tuple[float, ...]


def storey_model(structure: Structure, rules: Edition) -> Values:
    if "storey_stiffnesses_kn_m" not in structure.given:
        return {}
    found = shear_building.modes(
        structure.weights, np.array(structure.given["storey_stiffnesses_kn_m"])
    )
    if not _PERIODS_S[0] <= found.periods_s[0] <= _PERIODS_S[1]:
        raise OptionError.of("stiffness_impossible", period=found.periods_s[0])
    modes = tuple(
        Mode(rounded(period), rounded(share), _scaled(shape))
        for period, shape, share in zip(
            found.periods_s, found.shapes.T, found.mass_shares, strict=True
        )
    )
    model = {"modes": Value(modes, Cite("inferred", "shear_building"))}
    return model | rules.storey_response(structure, found)


def _scaled(shape: np.ndarray) -> tuple[float, ...]:
    return tuple(np.round(shape / (shape[np.abs(shape).argmax()] or 1), 6).tolist())


def column(given: Mapping[str, Any]) -> Values:
    axial, moments, section = map(
        given.get, ("column_axial_kn", "column_moments_kn_m", "column_section")
    )
    if axial is None and moments is None and section is None:
        return {}
    is_whole = axial and moments and len(axial) == 2 and len(moments) in (2, 4)
    is_section = section is None or (len(section) == 3 and section[2] >= _LEAST_YIELD_MPA)
    if not (axial and moments and is_whole and is_section and all([axial[1], *moments[1::2]])):
        raise OptionError.of("column_incomplete")
    bending = sum(m / strength for m, strength in zip(moments[::2], moments[1::2], strict=True))
    found, working = gerami.column(axial[0] / axial[1], bending, section)
    source = Cite("paper", "gerami", "Eqs. 9-11, Table 4")
    return {
        "column": Value(found, source),
        "checks.column": Value(Check.at_most(found.demand_to_capacity, 1), source, working),
    }
