"""What the server runs in other processes."""

import json
import os
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from .._engine.settings import Settings
from .._jobs.design.api import Request, write_report
from .._jobs.screen.screening import HazardAndBuildings, Screening
from .._output.writers.common import json_records


class Upload(NamedTuple):
    source: Path
    output: Path
    reading: dict[str, Any]
    settings: Settings
    lang: str


def _dumps(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, allow_nan=False).encode(errors="replace")


def _give_way() -> None:
    if hasattr(os, "nice"):
        os.nice(10)


def screen(upload: Upload) -> None:
    _give_way()
    run = Screening(HazardAndBuildings(upload.settings, upload.lang, upload.reading), upload.source)
    if upload.output.suffix not in (".json", ".layer"):
        run.write(upload.output)
        return
    with upload.output.open("wb") as stream:
        if upload.output.suffix == ".layer":
            from .._output.page.sites import SiteLayer

            layer = SiteLayer.of(run.counted_parts(), upload.settings.edition)
            stream.write(b'{"layer":' + _dumps(layer.to_dict()))
        else:
            stream.write(b'{"rows":[')
            rows = (row for part in run.counted_parts() for row in json_records(part))
            stream.writelines(b"," * bool(i) + _dumps(row) for i, row in enumerate(rows))
            stream.write(b"]")
        stream.write(b',"summary":' + _dumps(run.summary().to_dict()) + b"}")


def report(asked: Request, suffix: str, title: str | None, lang: str) -> bytes:
    _give_way()
    with tempfile.TemporaryDirectory(prefix="geohazard-") as folder:
        path = Path(folder) / f"report.{suffix}"
        write_report(asked, path, title, lang)
        return path.read_bytes()
