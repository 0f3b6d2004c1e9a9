"""Downloads an optional layer, checks it, and keeps it in the user's cache."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import pooch

from ..._system.paths import cache_folder, replacing_in
from ..._text.errors import FileError, OptionError
from ..._text.messages import table
from . import preparing, unofficial_grid

_TIMEOUT_S = 60
# Told the file's number, from 0, and how much of that file has come.
Progress = Callable[[int, float], None]


@dataclass(frozen=True)
class Layer:
    name: str
    address: str
    made: list[str]
    credit: str
    use: str
    files: dict[str, str]

    @property
    def paths(self) -> list[Path]:
        return [cache_folder() / name for name in self.made]


def layers() -> dict[str, Layer]:
    return {name: Layer(name, **entry) for name, entry in table("fetch/layers").items()}


def layer_called(name: str) -> Layer:
    name = name.lower().replace("_", "-").replace(" ", "-")
    if name not in layers():
        raise OptionError.of("no_such_download", name=name, choices=list(layers()))
    return layers()[name]


def fetch(layer: Layer, source: Path | None, mirror: str | None, progress: Progress) -> None:
    """`source` holds the files on a machine that is offline; `mirror` replaces the address."""
    with tempfile.TemporaryDirectory() as scratch:
        files = []
        for number, (name, sha256) in enumerate(layer.files.items()):
            # An error should name the file that the user gave.
            is_given = source is not None and source.is_file() and len(layer.files) == 1
            file = Path(scratch) / PurePosixPath(source.name if source and is_given else name).name
            if source:
                _copy(source, file, len(layer.files))
            else:
                address = f"{(mirror or layer.address).rstrip('/')}/{name}"
                _download(address, file, _Bar(number, progress))
            if sha256 and pooch.file_hash(str(file)) != sha256:
                raise FileError.of("download_differs", file=file.name, sha256=sha256)
            files.append(file)
        if layer.name == "ss-s1":
            grids = unofficial_grid.checked_grids(files[0])
            with _keeping(layer) as drafts:
                for (name, grid), draft in zip(grids.items(), drafts, strict=True):
                    unofficial_grid.write(grid, name, layer.credit, draft)
        else:
            text = preparing.prepared(layer.name, files, layer.credit)
            with _keeping(layer) as (draft,):
                draft.write_text(text, encoding="utf-8", newline="\n")


@contextmanager
def _keeping(layer: Layer) -> Iterator[list[Path]]:
    """Drafts of the layer's files, which take their places all together."""
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError.of("no_cache", folder=cache_folder(), cause=error.strerror) from None
    with replacing_in(cache_folder(), layer.made) as folder:
        yield [folder / name for name in layer.made]


def _copy(source: Path, file: Path, count: int) -> None:
    inside = sorted(source.rglob(file.name)) if source.is_dir() else [source] * (count == 1)
    try:
        shutil.copyfile(inside[0], file)
    except (IndexError, OSError):
        raise FileError.of("download_missing", file=file.name, source=source, count=count) from None


class _Bar:
    """What pooch expects of a progress bar."""

    def __init__(self, number: int, progress: Progress) -> None:
        self.total, self._done, self._number, self._progress = 0, 0, number, progress

    def update(self, size: int) -> None:
        self._done += size
        self._progress(self._number, min(1, self._done / (self.total or float("inf"))))

    def reset(self) -> None:
        self._done = 0

    def close(self) -> None:
        self._progress(self._number, 1)


def _download(address: str, file: Path, bar: _Bar) -> None:
    download = pooch.HTTPDownloader(progressbar=bar, chunk_size=1 << 16, timeout=_TIMEOUT_S)
    try:
        download(address, str(file), None)
    except (OSError, ValueError) as error:
        status = getattr(getattr(error, "response", None), "status_code", None)
        cause = f"HTTP {status}" if status else type(error).__name__
        raise FileError.of("download_failed", address=address, cause=cause) from None
