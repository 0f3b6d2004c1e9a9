"""geohazard georeference"""

from typing import Any

from .._jobs.georeference import api
from .._output.terminal import wrapped
from .._rules.standard2800 import DESIGN_ACCELERATION
from .._text.catalogue import Phrases
from .printing import print_json

# The option that takes each kind of raster.
_FLAGS = {
    "ss": ["--ss"],
    "s1": ["--s1"],
    "g": ["--ss", "--s1"],
    "zone": ["--zones"],
    "tavakoli": ["--tavakoli-province"],
    "wall_region": ["--wall-regions"],
}


def georeference(lang: str, json: bool = False, **given: Any) -> None:
    made, say = api.georeference(lang=lang, **given), Phrases(lang, "georeference")
    if json:
        return print_json(made.to_dict())
    print(say("placed", count=len(made.points), projection=made.projection))
    if made.misfit_km is None:
        print(say("misfit_unknown"))
    else:
        print(say("misfit", km=f"{made.misfit_km:.2f}"))
        for point in made.points:
            line = say("point_misfit", row=point.row, km=f"{point.misfit_km:.2f}")
            print(f"  {line}  {' '.join((point.name or '').split())}".rstrip())
    if made.bands:
        land = [] if made.read_percent is None else [say("land_read", percent=made.read_percent)]
        print(say("bands_read", count=len(made.bands)), *land)
    if made.notes:
        print("", *(wrapped(note, "- ") for note in made.notes), sep="\n")
    print()
    if made.values and made.bands:
        may_be_zones = made.values == "g" and {*made.bands} <= {*DESIGN_ACCELERATION.values()}
        flags = _FLAGS["zone" if may_be_zones else made.values]
        print(f"{made.raster}: {say('file_raster', flags=' / '.join(flags))}")
        print(f"{made.comparison}: {say('file_comparison')}")
    print(f"{made.base_map}: {say('file_base_map')}")
