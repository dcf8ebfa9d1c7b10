"""Runs the application under uvicorn."""

from __future__ import annotations

import logging
import os
import signal
import socket
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any, cast

import uvicorn
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from cvgen.core.errors import InputError
from cvgen.tables.catalogue import open_catalogue
from cvgen_service.jobs.processes import Child
from cvgen_service.logs import configure_logging, logging_config
from cvgen_service.middleware import OVERSIZED_TARGET
from cvgen_service.settings import Settings, variable_of

_LONGEST_TARGET = 2**16 - 1
_log = logging.getLogger("cvgen.service")


class _Protocol(HttpToolsProtocol):
    """Passes on a target that is too long to parse, which uvicorn would refuse with a bare 400."""

    def on_url(self, url: bytes) -> None:
        scope = cast("dict[str, Any]", self.scope)
        if (size := scope.get(OVERSIZED_TARGET, len(self.url)) + len(url)) > _LONGEST_TARGET:
            scope[OVERSIZED_TARGET] = size
        super().on_url(url[: _LONGEST_TARGET - len(self.url)])


def serve(settings: Settings) -> None:
    """What would stop the server from starting is raised first, as one line."""
    version = open_catalogue(settings.db).version
    _check_address(settings.host, settings.port)
    configure_logging(settings.log_level)
    # uvicorn raises the signal again once it has shut down; exiting lets the folders below be removed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with ExitStack() as cleanup:

        def scratch_folder() -> str:
            return cleanup.enter_context(tempfile.TemporaryDirectory(prefix="cvgen-"))

        if not _is_writable(settings.cache_dir):
            _log.warning(
                "cannot write to %s, so simulations and jobs last only until the server stops; "
                "CVGEN_CACHE_DIR moves the cache",
                settings.cache_dir,
            )
            settings.cache_dir = Path(scratch_folder())
        if settings.workers > 1 and "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = scratch_folder()
        # Each of uvicorn's processes builds its own application from the environment.
        for name, value in settings.model_dump(exclude_unset=True, exclude_none=True).items():
            os.environ[variable_of(name)] = str(value)
        _log.info("serving tables %s", version)
        if settings.precompile and settings.simulate:
            compiler = Child("cvgen_service.jobs.worker:compile_ahead")
            cleanup.callback(compiler.end)
            compiler.connection.send(settings)
        uvicorn.run(
            "cvgen_service.app:create_app",
            factory=True,
            host=settings.host,
            port=settings.port,
            workers=settings.workers,
            root_path=settings.root_path,
            log_config=logging_config(settings.log_level),
            access_log=False,
            server_header=False,
            http=_Protocol,
            ws="none",
            lifespan="on",
            # A process that is merely slow to start on a busy machine must not be taken for dead.
            timeout_worker_healthcheck=60,
            timeout_graceful_shutdown=settings.shutdown_seconds,
        )


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError, UnicodeError) as failure:
        problem = f"cannot listen on {host}:{port} ({str(failure).partition(' (while')[0]})"
        raise InputError(
            "port", port, "a free --port and a --host of this machine", problem=problem
        ) from None


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
