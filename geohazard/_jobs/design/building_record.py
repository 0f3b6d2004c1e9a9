"""What `geohazard.building` gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..._rules import gerami
from ..._rules.editions.edition3_checks import Response
from ..._rules.editions.protocol import Check
from ..._text import catalogue
from ..._text.docstrings import with_fields
from ..._text.messages import Message
from . import members
from .result import Result


@dataclass(frozen=True)
class Requirement:
    """Whether the standard demands a study or an analysis.

    Attributes
    ----------
    required
        None where it turns on something that was not given.
    reason
        Why, as the code of the reason; the JSON adds its sentence as `message`.
    """

    required: bool | None
    reason: str


@dataclass(frozen=True)
class Permission:
    """Whether one structural system may be used for this building at this site.

    Attributes
    ----------
    system, row
        Its name, and its row in the edition's table of systems.
    behaviour_factor
        Its R in that table.
    height_limit_m
        The greatest height allowed for it, m; None if there is no limit.
    allowed
        None where it is undecided, or the system is in no table.
    reason
        Why it is barred or undecided, or on what condition it is allowed, as the code of the
        reason; the JSON adds its sentence as `message`.
    """

    system: str
    row: str | None
    behaviour_factor: float | None
    height_limit_m: float | None
    allowed: bool | None
    reason: str | None


@dataclass(frozen=True)
class TableStorey:
    """One row of your table of storeys, as it was understood. What it does not give is None.

    Attributes
    ----------
    storey, name
        Its number from the base up, and what the table calls it.
    height_m
        Its own height, m.
    weight_kn, dead_load_kn, live_load_kn
        Its seismic weight, or its loads, kN.
    stiffness_kn_m
        Its lateral stiffness, kN/m.
    """

    storey: int
    name: str | None
    height_m: float | None = None
    weight_kn: float | None = None
    dead_load_kn: float | None = None
    live_load_kn: float | None = None
    stiffness_kn_m: float | None = None


@dataclass(frozen=True)
class StoreyTable:
    """Your table of storeys, as it was understood.

    Attributes
    ----------
    storeys
        A `TableStorey` for each, from the base up.
    """

    storeys: tuple[TableStorey, ...]
    _notes: tuple[Message, ...] = field(default=(), repr=False)

    def notes(self, lang: str = "en") -> tuple[str, ...]:
        """What was converted, assumed or left out. `lang` is "en", the default, or "fa"."""
        catalogue.check_language(lang)
        return tuple(note.said(lang) for note in self._notes)


@dataclass(frozen=True)
class Storey:
    """One level. Forces are in the building's `force_unit`, and moments in that unit times metres.

    Attributes
    ----------
    level
        Its number, from 1 for the first above the base.
    height_m
        Its height above the base level, m.
    weight
        Its seismic weight.
    force
        The lateral force on it. The top level's includes Ft.
    shear
        The shear in the storey under it.
    near_fault_force
        The lateral force with Na and Nv; 3rd edition.
    diaphragm_force
        The design force of its floor diaphragm; 3rd edition.
    overturning_moment
        At the foot of the storey under it.
    accidental_torsion
        That storey's torsion from the accidental eccentricity alone (2-3-10), if the plan's width
        was given.
    """

    level: int
    height_m: float
    weight: float
    force: float
    shear: float
    near_fault_force: float | None = None
    diaphragm_force: float | None = None
    overturning_moment: float | None = None
    accidental_torsion: float | None = None


@dataclass(frozen=True)
class Directivity:
    """What Gerami & Abdollahzadeh found in steel moment frames near a fault. These are not factors
    to apply.

    Attributes
    ----------
    fault_normal_deg
        The direction normal to the fault's strike, degrees clockwise from north.
    studied_storeys
        The storeys of the studied frame that stands for this building.
    within_studied_heights
        Whether the building's height lies between those of the lowest and the tallest frame.
    ranges
        For each response, the least and the greatest ratio of near-fault to far-fault demand.
    """

    fault_normal_deg: int
    studied_storeys: int
    within_studied_heights: bool
    ranges: Mapping[str, tuple[float, float]]


@dataclass(frozen=True, kw_only=True)
class Compared:
    """The same building under one edition.

    Attributes
    ----------
    edition
        3, 4 or 5.
    system
        The system's name in that edition.
    allowed, reason
        As in `Building`.
    problem
        Where the edition gives no answer, the code of the error.
    soil_type, behaviour_factor, seismic_coefficient, importance_group, ss_basis
        As in `Building`.
    period_s
        The design period T, s.
    base_shear_kn
        The base shear V, kN.
    periods, spectrum
        The edition's design spectrum: periods in s, and Sa in g at each.
    """

    edition: int
    system: str | None = None
    allowed: bool | None = None
    reason: str | None = None
    problem: str | None = None
    soil_type: str | None = None
    behaviour_factor: float | None = None
    period_s: float | None = None
    seismic_coefficient: float | None = None
    base_shear_kn: float | None = None
    periods: tuple[float, ...] = ()
    spectrum: tuple[float, ...] = ()
    importance_group: int | None = None
    ss_basis: str | None = None


@with_fields(catalogue.meanings(catalogue.fields() | catalogue.building_fields()))
@dataclass(frozen=True, kw_only=True)
class Building(Result):
    """A building's seismic forces and what the standard demands of it.

    What the edition or the system lacks is None. Clause numbers are the 3rd edition's, whose forces
    are for allowable stress design.

    Attributes
    ----------
    system
        The structural system's name, as `geohazard systems` lists it.
    height_m
        The height above the base level, m.
    storeys
        The number of storeys above the base level.
    importance_group, importance_factor
        The group, from 1 (very high) to 4 (low), and its factor I.
    allowed
        Whether the system may be used here at this height; None is undecided.
    reason
        Why it is barred or undecided, or on what condition it is allowed, as the code of the
        reason; the JSON adds its sentence as `message`.
    behaviour_factor
        R, from the table of systems or as given.
    overstrength_factor, deflection_factor
        Ω0 and Cd; 4th and 5th editions.
    soil_type
        The soil type that was given, or else the one that gives the largest force.
    empirical_period_s
        The period by the standard's formula, s.
    period_s
        The design period T, s: the empirical one, or yours as far as the standard allows.
    response_factor
        B at that period, on that soil.
    shape_factor, correction_factor
        B1 and N, whose product is B; 4th edition.
    seismic_coefficient
        C = ABI/R, or Sa Ie/Ru in the 5th edition, and never under its minimum.
    seismic_coefficient_min
        That minimum.
    near_fault_soil_type
        The soil type that governs with Na and Nv.
    na, nv
        The near-fault factors that were used; 3rd edition. A paper proposes them, and the code does
        not require them.
    near_fault_response_factor, near_fault_seismic_coefficient
        B and C with those factors. A rigid non-building structure has no B, so they do not change
        it.
    weight_kn
        The seismic weight W, kN; None if no weight was given.
    base_shear_kn, near_fault_base_shear_kn
        V = C W, kN, by the code and with Na and Nv.
    distribution_exponent
        k, which spreads the base shear over the height; 4th and 5th editions.
    force_unit
        "kN", or "W" where no weight was given and forces are shares of it.
    top_force
        The extra force Ft at the roof, in `force_unit`; 3rd edition.
    storey_forces
        A `Storey` for each level, from the base up.
    vertical_coefficient, cantilever_vertical_coefficient
        The vertical load over a member's weight Wp, in general and on a cantilever. Wp includes
        the full live load in the 3rd edition, and is the dead load in the 5th.
    service_coefficient, service_shear_kn
        The service-level coefficient, and its base shear in kN (Eq. 2-21).
    part_coefficients
        The lateral force on each kind of non-structural part over its weight Wp, which for tanks
        and shelves includes the full live load.
    drift_limit, elastic_drift_limit, service_drift_limit
        The greatest drift over the storey's height: inelastic, from an elastic analysis, and at
        service level. An analytical period counts uncapped here, which is the stricter reading.
    separation_gap_m, property_line_gap_m
        The gap at the top to the next building and to the boundary, m, by the height alone.
    systems
        A `Permission` for each system of the edition.
    requirements
        A `Requirement` for each of the edition's demands, such as `dynamic_analysis`,
        `site_specific_spectrum` and `liquefaction_study`.
    directivity
        A `Directivity` within 15 km of a fault.
    sds, sd1
        The design values at short periods and at 1 s, g; 5th edition.
    spectral_acceleration
        Sa at the design period, g; 5th edition.
    redundancy_factor
        ρ, which is assumed to be 1 unless `redundant` was given; 4th and 5th editions.
    seismic_coefficient_without_redundancy
        Where ρ was assumed, C if the conditions for ρ = 1 do not hold.
    drift_period_s
        The period for working out drift, s, which is not capped (2-5-4).
    drift_response_factor, drift_coefficient, drift_distribution_exponent
        B, C and k at that period. C keeps its minimum, and has no ρ.
    member_vertical_coefficient, cantilever_uplift_coefficient
        The vertical load on long members and the uplift on cantilevers, over their weight; 5th
        edition.
    overturning_moment_kn_m, foundation_overturning_moment_kn_m
        The overturning moment, kN·m: at the base level, and at the foundation's bottom if its depth
        was given.
    least_dynamic_coefficient, least_dynamic_shear_kn
        The least C, and V in kN, that a dynamic analysis may give: 90% of the static value for a
        building declared regular, else all of it (2-4-2-4).
    separation_gap_by_drift_m, property_line_gap_by_drift_m
        From 8 storeys, and in groups 1 and 2: the gaps in m from R times the roof's design
        displacement, at the drift limit or from the storey model. The larger gap governs.
    modes
        With storey stiffnesses, each `Mode` of the storey model.
    modes_used
        How many of them count (2-4-2-2). They are combined by CQC.
    soft_storeys
        The numbers of the soft storeys (1-8-1-2). One makes the building irregular. The later
        editions' measure was not seen, so there it is None unless the 3rd's finds one.
    responses
        The storey model's `Response` to the `code` spectrum and, near a fault, to `near_fault`.
    column
        The `Column` check, if a steel column was described.
    checks
        Each further `Check` whose inputs were given, by name.
    unused_inputs
        The options that were given and that this edition has no rule for.
    editions
        With `compare_editions`, a `Compared` for each edition.
    storey_table
        If you gave one, the `StoreyTable` as it was understood; the JSON adds its `notes`.
    sds_floor, sd1_floor
        With a site study, the least SDS and SD1 that the 5th edition allows it, g, as in `Site`.
    seismic_coefficient_at_floor
        Where the study is under that floor, C with the floor in its place.
    """

    edition: int
    design_acceleration: float
    system: str
    height_m: float
    storeys: int
    importance_group: int
    importance_factor: float
    allowed: bool | None
    reason: str | None
    behaviour_factor: float | None = None
    overstrength_factor: float | None = None
    deflection_factor: float | None = None
    soil_type: str | None = None
    empirical_period_s: float | None = None
    period_s: float | None = None
    response_factor: float | None = None
    shape_factor: float | None = None
    correction_factor: float | None = None
    seismic_coefficient: float | None = None
    seismic_coefficient_min: float | None = None
    near_fault_soil_type: str | None = None
    na: float | None = None
    nv: float | None = None
    near_fault_response_factor: float | None = None
    near_fault_seismic_coefficient: float | None = None
    weight_kn: float | None = None
    base_shear_kn: float | None = None
    near_fault_base_shear_kn: float | None = None
    distribution_exponent: float | None = None
    force_unit: str | None = None
    top_force: float | None = None
    storey_forces: tuple[Storey, ...] = ()
    vertical_coefficient: float | None = None
    cantilever_vertical_coefficient: float | None = None
    service_coefficient: float | None = None
    service_shear_kn: float | None = None
    part_coefficients: Mapping[str, float] = field(default_factory=dict)
    drift_limit: float | None = None
    elastic_drift_limit: float | None = None
    service_drift_limit: float | None = None
    separation_gap_m: float | None = None
    property_line_gap_m: float | None = None
    systems: tuple[Permission, ...]
    requirements: Mapping[str, Requirement]
    directivity: Directivity | None
    seismic_design_category: int | None = None
    sds: float | None = None
    sd1: float | None = None
    spectral_acceleration: float | None = None
    redundancy_factor: float | None = None
    seismic_coefficient_without_redundancy: float | None = None
    drift_period_s: float | None = None
    drift_response_factor: float | None = None
    drift_coefficient: float | None = None
    drift_distribution_exponent: float | None = None
    member_vertical_coefficient: float | None = None
    cantilever_uplift_coefficient: float | None = None
    overturning_moment_kn_m: float | None = None
    foundation_overturning_moment_kn_m: float | None = None
    least_dynamic_coefficient: float | None = None
    least_dynamic_shear_kn: float | None = None
    separation_gap_by_drift_m: float | None = None
    property_line_gap_by_drift_m: float | None = None
    modes: tuple[members.Mode, ...] = ()
    modes_used: int | None = None
    soft_storeys: tuple[int, ...] | None = ()
    responses: Mapping[str, Response] = field(default_factory=dict)
    column: gerami.Column | None = None
    checks: Mapping[str, Check] = field(default_factory=dict)
    unused_inputs: tuple[str, ...] = ()
    editions: tuple[Compared, ...] = ()
    storey_table: StoreyTable | None = None
    ss_basis: str | None = None
    sds_floor: float | None = None
    sd1_floor: float | None = None
    seismic_coefficient_at_floor: float | None = None
