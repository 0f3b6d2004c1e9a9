"""geohazard zoning"""

from typing import Any

from .._jobs.zoning import api
from .._output.drawing import legends
from .._output.terminal import wrapped
from .._text.catalogue import Phrases
from .printing import Progress, print_json


def zoning(area: str, output: str, lang: str, json: bool = False, **given: Any) -> None:
    say = Phrases(lang, "drawing", "zoning")
    with Progress() as progress:

        def show(step: str, share: float) -> None:
            progress.show(say(f"step_{step}"), share)

        made = api.zoning(area, output, lang=lang, progress=show, **given)
    if json:
        return print_json(made.to_dict())
    size = {"km2": f"{made.area_km2:,.1f}", "resolution": f"{made.resolution_m:g}"}
    print(say("zoning_done", title=made.title, cells=f"{made.cells:,}", **size))
    shares = [(entry.label, made.km2_by_zone[int(entry.value)]) for entry in legends.zones(say)]
    shares += [
        (say("zoning_inferred"), made.zone_inferred_km2),
        (say("near_fault"), made.near_fault_km2),
    ]
    for label, km2 in shares:
        share = f"{100 * km2 / made.area_km2:.1f}"
        print("  " + say("zoning_share", label=label, km2=f"{km2:,.1f}", share=share))
    print("", *(wrapped(note, "- ") for note in made.notes), "", *made.files, sep="\n")
