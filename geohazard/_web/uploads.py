"""Screens an upload in a process of its own, which can neither stall nor crash the server."""

import logging
import shutil
import subprocess
import tempfile
from pathlib import Path, PurePosixPath
from typing import Any

from fastapi import HTTPException, Request, UploadFile
from fastapi.responses import FileResponse
from starlette.types import Receive, Scope, Send

from .._engine.settings import Settings
from .._input.readers.source import reader_for
from .._text.catalogue import UNASKED_LANGUAGE
from .._text.errors import FileError, GeohazardError
from .._text.messages import LANGUAGES, Message, message
from . import worker
from .job_queue import JobQueue, in_process
from .worker import Upload

LIMIT_MB = 50
LIMIT_SECONDS = 600
_MEDIA_TYPES = {
    "json": "application/json",
    "layer": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
}


def too_large() -> HTTPException:
    return HTTPException(413, message("upload_too_large", limit=LIMIT_MB))


class _Result(FileResponse):
    """Removes its folder once sent, or once the client has left."""

    # Each chunk waits for a turn of the event loop, which is long on a busy server.
    chunk_size = 2**22

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            shutil.rmtree(Path(self.path).parent, ignore_errors=True)


class Uploads:
    def __init__(self) -> None:
        self._queue = JobQueue()

    async def screened(
        self, request: Request, file: UploadFile, query: Any, settings: Settings
    ) -> _Result:
        # Of the client's name only a known extension is used.
        name = PurePosixPath(file.filename or "")
        reader_for(name)
        if (file.size or 0) > LIMIT_MB * 1e6:
            raise too_large()
        folder = Path(tempfile.mkdtemp(prefix="geohazard-"))
        upload = Upload(
            source=folder / f"upload{name.suffix.lower()}",
            output=folder / f"hazard.{query.format}",
            reading=query.model_dump(),
            settings=settings,
            lang=query.lang if "lang" in request.query_params else UNASKED_LANGUAGE,
        )
        try:
            await self._queue.run(request, _run, file, upload)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        media_type = _MEDIA_TYPES.get(query.format, "application/octet-stream")
        filename = None if media_type == "application/json" else upload.output.name
        return _Result(upload.output, media_type=media_type, filename=filename)


def _run(file: UploadFile, upload: Upload) -> None:
    with upload.source.open("wb") as stream:
        shutil.copyfileobj(file.file, stream)
    try:
        in_process(worker.screen, upload, seconds=LIMIT_SECONDS)
    except subprocess.TimeoutExpired:
        raise FileError.of("upload_too_slow", seconds=LIMIT_SECONDS) from None
    except GeohazardError as error:
        texts = (error.message(lang).replace(str(upload.source.parent), "") for lang in LANGUAGES)
        raise FileError(Message(error.code, *texts)) from None
    except Exception:
        logging.getLogger(__name__).exception("an upload failed")
        raise FileError.of("upload_failed") from None
