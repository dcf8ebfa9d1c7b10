"""What the routes of one server process share."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from cvgen.tables.catalogue import Catalogue, open_catalogue
from cvgen_service.bodies import Buffers
from cvgen_service.jobs.scheduler import Scheduler
from cvgen_service.metrics import Metrics
from cvgen_service.settings import Settings

_SECONDS_BETWEEN_SWEEPS = 60
_SECONDS_BETWEEN_CHECKS = 0.5
_log = logging.getLogger("cvgen.service")


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.metrics, self.buffers = settings, Metrics(), Buffers(settings)
        self._catalogue = open_catalogue(settings.db)
        self.scheduler = Scheduler(settings, self.metrics, self.buffers)

    def catalogue(self) -> Catalogue:
        """The tables as they are now. A request takes them once, so it never sees two versions."""
        current = open_catalogue(self.settings.db)
        if current is not self._catalogue:
            self._catalogue = current
            _log.info("now serving tables %s", current.version)
        return current

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        self.scheduler.warm()
        sweeps = min(_SECONDS_BETWEEN_SWEEPS, self.settings.kept_job_seconds)
        chores = [
            asyncio.create_task(_repeat(self.scheduler.board.sweep, sweeps)),
            asyncio.create_task(_repeat(self.scheduler.drop_unwanted, _SECONDS_BETWEEN_CHECKS)),
        ]
        try:
            yield
        finally:
            for chore in chores:
                chore.cancel()
            await asyncio.to_thread(self.scheduler.close)


async def _repeat(chore: Callable[[], None], seconds: float) -> None:
    while True:
        try:
            await asyncio.to_thread(chore)
        except OSError as failure:
            _log.error("old jobs could not be removed: %s", failure)
        await asyncio.sleep(seconds)
