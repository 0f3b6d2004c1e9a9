"""geohazard serve"""

from importlib.util import find_spec
from typing import Any

from .._input.backdrop import backdrop_from
from .._input.options import declared
from .._run.hazard.options import settings_from
from .._text.errors import OptionError


def serve(lang: str, **given: Any) -> None:
    if not all(map(find_spec, ("fastapi", "uvicorn", "python_multipart"))):
        raise OptionError.of("server_not_installed")
    from .._web import server

    host, port = (o.checked(given.pop(o.name, o.default)) for o in declared("web.server").values())
    tiles, overlay = given.pop("tiles", None), given.pop("overlay", None)
    server.serve(settings_from(**given), lang, host, port, backdrop_from(tiles, overlay))
