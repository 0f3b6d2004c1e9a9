"""Lookups that arrive together are evaluated together, which costs little more than one."""

import asyncio
from collections import defaultdict

import numpy as np

from .._engine import points, spectral
from .._engine.columns import Columns
from .._engine.settings import Settings
from .._engine.site import Site
from .._layers import grid
from .._rules.editions import TOWN_LISTS
from .._run.place import Location, site_from_row

_Waiting = tuple[Location, "asyncio.Future[tuple[Columns, int]]"]


class Lookups:
    def __init__(self) -> None:
        self._waiting: dict[Settings, list[_Waiting]] = defaultdict(list)

    async def site_at(self, location: Location, settings: Settings) -> Site:
        spectral.require_class(settings)
        loop = asyncio.get_running_loop()
        if not self._waiting:
            loop.call_soon(self._evaluate)
        answer = loop.create_future()
        self._waiting[settings].append((location, answer))
        columns, index = await answer
        return site_from_row(columns, index, location, settings)

    def _evaluate(self) -> None:
        groups, self._waiting = self._waiting, defaultdict(list)
        for settings, group in groups.items():
            waiting = [(place, answer) for place, answer in group if not answer.cancelled()]
            latitude = np.array([place.latitude for place, _ in waiting])
            longitude = np.array([place.longitude for place, _ in waiting])
            try:
                columns = points.evaluate(latitude, longitude, settings)
            except Exception as error:
                for _, answer in waiting:
                    answer.set_exception(error)
            else:
                for index, (_, answer) in enumerate(waiting):
                    answer.set_result((columns, index))


def warm_up(settings: Settings) -> None:
    """Indexes the whole country now, so that no request waits for it."""
    everywhere = grid.centre_of(np.arange(0, grid.ROWS * grid.COLUMNS, 17))
    for edition in TOWN_LISTS:
        points.evaluate(*everywhere, settings.adjusted(edition=edition))
