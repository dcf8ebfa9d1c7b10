"""What the routes of one server process share."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from cvgen.tables.catalogue import Catalogue, open_catalogue
from cvgen_service.bodies import Buffers
from cvgen_service.jobs.scheduler import Scheduler
from cvgen_service.metrics import Metrics
from cvgen_service.settings import Settings

_SECONDS_BETWEEN_SWEEPS = 60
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
        sweeping = asyncio.create_task(self._sweep())
        try:
            yield
        finally:
            sweeping.cancel()
            await asyncio.to_thread(self.scheduler.close)

    async def _sweep(self) -> None:
        while True:
            try:
                await asyncio.to_thread(self.scheduler.board.sweep)
            except OSError as failure:
                _log.error("old jobs could not be removed: %s", failure)
            await asyncio.sleep(min(_SECONDS_BETWEEN_SWEEPS, self.settings.kept_job_seconds))
