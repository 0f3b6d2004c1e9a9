"""The earthquake that a scenario's options describe."""

from collections.abc import Mapping
from typing import Any

from ..._engine.settings import Settings
from ..._input.fault_planes import slip_type
from ..._text.errors import OptionError
from . import earthquake, rupture_file
from .earthquake import Earthquake, Given


def earthquake_from(options: Mapping[str, Any], settings: Settings) -> Earthquake:
    mechanism = options.get("mechanism")
    if mechanism is not None and (mechanism := slip_type(str(mechanism))) is None:
        raise OptionError.of("unknown_mechanism", value=options["mechanism"])
    magnitude = round(options["magnitude"], 4) if "magnitude" in options else None
    given = Given(magnitude, mechanism, bool(options.get("crustal")))
    if "epicentre" in options:
        for other in {"fault", "rupture"} & options.keys():
            raise OptionError.of("not_both", one="--epicentre", other=f"--{other}")
        return earthquake.of_epicentre(options["epicentre"], settings, given)
    if "rupture" in options:
        return rupture_file.of_file(options["rupture"], options.get("fault"), given)
    if "fault" in options:
        return earthquake.of_fault(options["fault"], settings, given)
    return earthquake.of_all_faults(settings, given)
