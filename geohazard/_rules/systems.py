"""Structural systems, as the editions tabulate them."""

from dataclasses import dataclass

from . import tables

# The 4th edition's eccentric bracing, by one transcription.
FLEXURAL_LINK_R = 6.0


@dataclass(frozen=True)
class System:
    """`row` is None for masonry, and for a bare period formula, whose R the user gives."""

    name: str
    period_form: str
    row: str | None = None
    r: float | None = None
    overstrength: float | None = None
    deflection_factor: float | None = None
    height_limit_m: float | None = None
    traits: frozenset[str] = frozenset()
    # By design category, in an edition that has them; 0 is not permitted.
    height_limits_m: tuple[float, ...] = ()

    @property
    def is_moment_frame(self) -> bool:
        return self.period_form.endswith("_frame")

    @property
    def safer_r(self) -> float | None:
        """The table's R, or the lower one of a row whose links may yield in bending."""
        return FLEXURAL_LINK_R if "links" in self.traits else self.r

    @property
    def is_building(self) -> bool:
        return "non_building" not in self.traits

    @property
    def is_masonry(self) -> bool:
        """Designed by rules, without a base shear."""
        return "masonry" in self.traits


_BARE = (
    System("concrete-frame", "concrete_frame"),
    System("steel-frame", "steel_frame"),
    System("other", "other"),
)


def listed_in(table: str, *unlisted: System) -> dict[str, System]:
    numbers = ("r", "overstrength", "deflection_factor", "height_limit_m")
    listed = [
        System(
            name=row["system"],
            period_form=row["period_form"],
            row=row["row"],
            traits=frozenset(row["traits"].split()),
            height_limits_m=tuple(map(float, row.get("height_limits_m", "").split())),
            **{key: float(row[key]) for key in numbers if row.get(key)},
        )
        for row in tables.rows(table)
    ]
    return {system.name: system for system in (*listed, *unlisted, *_BARE)}
