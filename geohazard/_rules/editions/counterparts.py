"""Which system of one edition stands for a system of another."""

from collections.abc import Container

# Rows are numbered anew in each edition, so systems are matched by name. Where an edition splits
# a system in two, the one with the lower R comes first.
ALIKE = (
    "eccentric-bracing special-eccentric-bracing flexural-link-eccentric-bracing "
    "shear-link-eccentric-bracing",
    "concentric-bracing ordinary-concentric-bracing special-concentric-bracing",
    "dual-special-steel-frame-eccentric-bracing dual-special-steel-frame-special-eccentric-bracing "
    "dual-special-steel-frame-flexural-link-bracing dual-special-steel-frame-shear-link-bracing",
    "dual-special-steel-frame-concentric-bracing "
    "dual-special-steel-frame-special-concentric-bracing",
    "dual-intermediate-steel-frame-eccentric-bracing "
    "dual-intermediate-steel-frame-special-eccentric-bracing",
    "dual-intermediate-steel-frame-concentric-bracing "
    "dual-intermediate-steel-frame-special-concentric-bracing",
    "dual-intermediate-concrete-frame-special-wall dual-intermediate-frame-special-wall",
)
# The one system whose name says that its links yield in shear.
WITH_SHEAR_LINKS = "shear-link-eccentric-bracing"


def counterpart(name: str, among: Container[str], has_shear_links: bool = False) -> str | None:
    alike = next((names.split() for names in ALIKE if name in names.split()), [])
    alike = alike[::-1] if has_shear_links and WITH_SHEAR_LINKS in alike else alike
    return next((each for each in (name, *alike) if each in among), None)
