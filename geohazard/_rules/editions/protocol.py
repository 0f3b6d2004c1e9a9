"""What every edition answers. Zones and A are no part of it, since an edition may map others."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Final, NamedTuple, Protocol

from ..._arrays import Floats, Ints
from ..._text.citation import Cite
from ..shear_building import Modes
from ..systems import System

# Fields by name, of one site or of many. An edition reads those of its `MAPPED`.
Hazard = Mapping[str, Any]
UNKNOWN_SOIL: Final = -1


class Standing(NamedTuple):
    """`reported` where no official text gives the date."""

    in_force: bool
    ended: str | None = None
    reported: bool = False


class Caveats(NamedTuple):
    """Codes of the warnings that go with its towns, with Na and Nv, its rules and its spectra."""

    towns: tuple[str, ...] = ()
    near_fault: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    spectra: tuple[str, ...] = ()


class Value(NamedTuple):
    """`working` is the formula with its numbers put in, as a report prints it."""

    value: Any
    source: Cite
    working: str = ""


Values = dict[str, Value]


@dataclass(frozen=True)
class Check:
    """A value against its limit.

    Attributes
    ----------
    value
        In m for a wall's length, in percent for a wall ratio, and otherwise a ratio. None where
        there is none to give, as for the drift of an unstable storey.
    limit
        The most or the least that is allowed, in the same unit.
    passed
        Whether the value meets it.
    """

    value: float | None
    limit: float
    passed: bool

    @classmethod
    def at_most(cls, value: float, limit: float) -> "Check":
        shown = round(float(value), 6)
        return cls(None if shown != shown else shown, round(limit, 6), shown <= round(limit, 6))

    @classmethod
    def at_least(cls, value: float, limit: float) -> "Check":
        return cls(round(float(value), 6), limit, round(float(value), 6) >= limit)


class Cases(NamedTuple):
    """Buildings of one system, on arrays. NaN is not given; `period_s` is from analysis.

    `na` and `nv` have one row, or one for each soil type.
    """

    hazard: Hazard
    soil: Ints
    na: Floats
    nv: Floats
    height_m: Floats
    storeys: Floats
    group: Ints
    r: Floats
    period_s: Floats
    infill: Any
    tallest_storey_m: Any = float("nan")
    lacks_redundancy: bool = False
    is_industrial: bool = False
    basements: int = 0
    # Of the base level above the ground.
    rise_m: float = 0.0
    thinnest_wall_m: float = float("nan")
    # Whether Ss and S1 are the maps' caps, standing in for values that may be lower.
    is_upper_bound: Any = False


class Shear(NamedTuple):
    """On the governing soil. `b` is B, or Sa in an edition without zones."""

    soil: Ints
    b: Floats
    c: Floats
    minimum: Floats


class Coefficients(NamedTuple):
    period_s: Floats
    importance: Floats
    code: Shear
    near_fault: Shear | None = None
    category: Ints | None = None


class Limit(NamedTuple):
    """Of a list of limits, the first that applies decides."""

    reason: str
    applies: Any
    allowed: bool | None = False


class Structure(NamedTuple):
    """One checked building on its ground. Lists run from the base up.

    `given` holds its options. `weights` are in kN where `weighed`, else shares of the whole.
    """

    given: Mapping[str, Any]
    system: System
    height_m: float
    group: int
    levels_m: Floats
    weights: Floats
    weighed: bool
    case: Cases
    soils: list[int]
    soil_source: Cite
    factor_source: Cite
    on_trace: bool
    near_fault: bool

    @property
    def storeys(self) -> int:
        return len(self.levels_m)


class RecordRule(NamedTuple):
    """`periods` of the structure make the least duration, and `span` times one is matched."""

    pairs: int
    seconds: float
    periods: float
    margin: float
    span: tuple[float, float]
    corners_s: Floats


class Edition(Protocol):
    """Soils are indices into `SOIL_TYPES`."""

    NUMBER: int
    STANDING: Standing
    CAVEATS: Caveats
    MAPPED: tuple[str, ...]
    SOIL_TYPES: tuple[str, ...]
    # Whose towns give the zone and wall fields, and whose are shown beside them.
    TOWN_LIST: int
    OTHER_TOWN_LIST: int
    RECORD_RULE: RecordRule | None
    # With zones come A, soil types by Vs30 and the papers' spectra; without, the user's Ss and S1.
    HAS_ZONES: bool
    # Whether stiff soil under 30 m deep on rock counts as rock.
    THIN_SOIL_IS_ROCK: bool
    # Options of a building for which it has no rule here.
    UNUSED: tuple[str, ...]

    def cite(self, topic: str) -> Cite:
        """Of spectrum, shape, systems, records, weight, overturning, group or a soil_ topic."""

    def peak(self, hazard: Hazard) -> Floats:
        """The design peak acceleration on rock, in g."""

    def spectrum(self, hazard: Hazard, soil: int, periods: Floats) -> Floats:
        """Sa in g at 5% damping, before I and R."""

    def further_spectra(self, hazard: Hazard, soils: list[int], periods: Floats) -> Values:
        """Those that follow from the design spectrum, on the worst of the soils."""

    def importance_group(self, group: Ints, height_m: Floats, storeys: Floats) -> Ints:
        """The group of a building's use, unless its size puts it in a higher one."""

    def shape(self, hazard: Hazard, soil: int) -> Value:
        """The spectrum's parameters by name."""

    def systems(self) -> dict[str, System]: ...

    def periods(self, system: System, cases: Cases) -> tuple[Floats, Floats]:
        """The empirical period and the design period."""

    def coefficients(self, system: System, cases: Cases) -> Coefficients: ...

    def height_limit(self, system: System, cases: Cases) -> Floats:
        """NaN where there is none."""

    def limits(self, system: System, cases: Cases) -> list[Limit]: ...

    def building(self, structure: Structure) -> Values:
        """Fields of a `Building`; "a.b" is a key of one. "storey_forces" holds columns by name,
        and "allowed" only the source of `limits`.
        """

    def storey_response(self, structure: Structure, modes: Modes) -> Values:
        """Fields of a `Building` from its storey model, where the edition's rules are known."""

    def demands(self, structure: Structure) -> Values:
        """Each value is whether it is required, or None if that is open, and the reason."""

    def doubts(self, structure: Structure) -> dict[str, bool]:
        """Warnings by code."""
