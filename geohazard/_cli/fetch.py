"""geohazard fetch"""

from pathlib import Path
from typing import Any

from .._jobs.fetch import api
from .._text.catalogue import Phrases
from .._text.errors import OptionError
from .printing import Progress, print_json


def _is_here(layer: api.Layer) -> bool:
    return all(path.is_file() for path in layer.paths)


def fetch(lang: str, name: str = "", json: bool = False, **given: Any) -> None:
    say, source, mirror = Phrases(lang, "fetch"), given.get("from"), given.get("mirror")
    if source and mirror:
        raise OptionError.of("not_both", one="--from", other="--mirror")
    if (source or mirror) and not name:
        raise OptionError.of("fetch_needs_name")
    layers = [api.layer_called(name)] if name else list(api.layers().values())
    if name:
        with Progress() as progress:

            def show(number: int, share: float) -> None:
                progress.show(name, (number + share) / len(layers[0].files))

            api.fetch(layers[0], Path(source) if source else None, mirror, show)
    listed = [
        {
            "name": layer.name,
            "about": say(f"about_{layer.name}"),
            "credit": layer.credit,
            "address": layer.address + (next(iter(layer.files)) if len(layer.files) == 1 else ""),
            "path": str(layer.paths[0]) if _is_here(layer) else None,
            "use": layer.use.format(*layer.paths),
            "paths": list(map(str, layer.paths)) if _is_here(layer) else [],
            "caution": say.all.get(f"caution_{layer.name}"),
        }
        for layer in layers
    ]
    if json:
        return print_json({"layers": listed})
    for each in listed:
        how = [say("fetched_use"), each["use"]] if each["path"] else [say("fetch_with", **each)]
        lines = [each["credit"], each["address"], *filter(None, [each["caution"]]), *how]
        print(f"{each['name']}: {each['about']}", *lines, sep="\n  ")
