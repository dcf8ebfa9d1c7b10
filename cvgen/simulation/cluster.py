"""Batches on a Dask cluster, whose workers may come and go and need not have the same cvgen."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from distributed import Client, get_worker

from cvgen.core.errors import CvgenError
from cvgen.simulation.batches import Batch
from cvgen.simulation.kernel_identity import KernelIdentity

_CONNECT_SECONDS = 15
_CLOSE_SECONDS = 2
_WORKER_SECONDS = 120
_LONGEST_REASON = 300


@contextmanager
def cluster_at(scheduler: str) -> Iterator[tuple[Executor, int]]:
    """An executor, and the number of threads that the cluster has now."""
    with _without_dask_logs():
        try:
            client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as failure:
            raise CvgenError(f"cannot reach a Dask scheduler at {scheduler!r}: {_reason(failure)}") from None
        executor = _CheckedExecutor(client, scheduler)
        try:
            with executor.explained():
                client.wait_for_workers(1, timeout=_WORKER_SECONDS)
                threads = sum(client.nthreads().values())
            yield executor, max(threads, 1)
        finally:
            with suppress(Exception):  # it fails along with its scheduler
                client.close(timeout=_CLOSE_SECONDS)


class _CheckedExecutor(Executor):
    """Any worker may get any batch, so each batch carries the identity of the kernel that it needs."""

    def __init__(self, client: Any, scheduler: str) -> None:
        self._client, self._scheduler = client, scheduler
        self._identity = lru_cache(maxsize=16)(KernelIdentity.of)

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **options: Any) -> Future[Any]:
        batch, *others = arguments
        identity = self._identity(replace(batch, start=0, stop=0))
        with self.explained():
            # As one callable, or Dask would search the arguments for futures.
            work = partial(_run_checked, identity, partial(function, **options), batch, *others)
            remote = self._client.submit(work, pure=False)
            local: Future[Any] = Future()
            remote.add_done_callback(partial(self._deliver, local))
        return local

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Dask reports a lost scheduler in many ways, depending on what it was doing."""
        try:
            yield
        except CvgenError:
            raise
        except Exception as failure:
            if self._client.status != "running":
                what = f"the Dask scheduler at {self._scheduler!r} was lost"
            else:
                what = f"the Dask cluster failed ({_reason(failure)})"
            raise CvgenError(f"{what}; finished cells are kept, so run this again to resume") from None

    def _deliver(self, local: Future[Any], remote: Any) -> None:
        with suppress(InvalidStateError):  # no longer wanted
            try:
                with self.explained():
                    result = remote.result()
            except CvgenError as failure:
                local.set_exception(failure)
            else:
                local.set_result(result)


def _run_checked(wanted: KernelIdentity, function: Callable[..., Any], batch: Batch, *others: Any) -> Any:
    if difference := KernelIdentity.of(batch).difference_from(wanted):
        raise CvgenError(
            f"the Dask worker {get_worker().address} has other kernels ({difference} for "
            f"{batch.specs[0].test}); install the same cvgen there, restart it, and run this again to resume"
        )
    return function(batch, *others)


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Dask logs a traceback for each failure that is also raised, and explained, here."""
    logs = [logging.getLogger(name) for name in ("distributed", "distributed.client")]
    levels = [log.level for log in logs]
    for log in logs:
        log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for log, level in zip(logs, levels, strict=True):
            log.setLevel(level)


def _reason(failure: Exception) -> str:
    return " ".join(str(failure).split())[:_LONGEST_REASON] or type(failure).__name__
