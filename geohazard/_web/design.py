"""The routes of spectra, buildings, walls and reports."""

import subprocess
from typing import Any, Literal

from fastapi import FastAPI, HTTPException, Response
from fastapi import Request as Client
from fastapi.responses import JSONResponse

from .._engine.settings import Settings
from .._jobs.design.api import Request
from .._text.messages import message
from . import worker
from .job_queue import JobQueue, in_process
from .queries import SITE, location_of, model, settings_of

_LIMIT_SECONDS = 120
_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "html": "text/html; charset=utf-8",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}


SpectrumQuery: Any = model(*SITE, "design.spectrum", "design.factors")
BuildingQuery: Any = model(*SITE, "design.building", "design.factors")
WallQuery: Any = model(*SITE, "design.wall")
_OF_A_REPORT = "design.building", "design.wall", "design.factors", "design.report", "design.detail"
ReportQuery: Any = model(
    *SITE, *_OF_A_REPORT, format=(Literal["pdf", "html", "docx", "json"], "pdf")
)


def add_routes(app: FastAPI, servers: Settings) -> None:
    queue = JobQueue()

    def asked(query: Any) -> Request:
        settings = settings_of(query, servers)
        given = query.model_dump(exclude_none=True, exclude={"lang", "format", "title"})
        return Request.at(location_of(query, settings), settings, given)

    @app.get("/api/v1/spectrum")
    async def spectrum(query: SpectrumQuery) -> Response:
        """The JSON of `geohazard spectrum`."""
        return _json(asked(query).spectra(), query)

    @app.get("/api/v1/building")
    async def building(query: BuildingQuery) -> Response:
        """The JSON of `geohazard building`."""
        return _json(asked(query).building(), query)

    @app.get("/api/v1/wall")
    async def wall(query: WallQuery) -> Response:
        """The JSON of `geohazard wall`."""
        return _json(asked(query).wall(), query)

    @app.get("/api/v1/report")
    async def report(client: Client, query: ReportQuery) -> Response:
        """The file, or the JSON, of `geohazard report`."""
        return await _report(client, asked(query), query, queue)


def _json(result: Any, query: Any) -> Response:
    return JSONResponse(result.to_dict(query.lang))


async def _report(client: Client, asked: Request, query: Any, queue: JobQueue) -> Response:
    # Bad input is refused here, before it waits.
    values = asked.report()
    if query.format == "json":
        return _json(values, query)
    content = await queue.run(client, _draw, asked, query.format, query.title, query.lang)
    headers = {"Content-Disposition": f'attachment; filename="report.{query.format}"'}
    return Response(content, media_type=_MEDIA_TYPES[query.format], headers=headers)


def _draw(*arguments: object) -> Any:
    try:
        return in_process(worker.report, *arguments, seconds=_LIMIT_SECONDS)
    except subprocess.TimeoutExpired:
        raise HTTPException(503, message("report_too_slow", seconds=_LIMIT_SECONDS)) from None
