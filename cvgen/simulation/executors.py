"""Where batches run: threads on this machine, or a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from cvgen.core.errors import CvgenError
from cvgen.simulation.revisions import generators

_CONNECT_SECONDS = 15
_WORKER_SECONDS = 120


@contextmanager
def executor_for(workers: int, scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    """An executor, and how many batches it runs at once."""
    if scheduler is None:
        with ThreadPoolExecutor(workers) as threads:
            yield threads, workers
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise CvgenError('--scheduler needs the dask extra: pip install ".[dask]" in a clone') from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as failure:
        reason = " ".join(str(failure).split())
        raise CvgenError(f"cannot reach a Dask scheduler at {scheduler!r}: {reason}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
            for worker, revisions in client.run(generators).items():
                if revisions != generators():
                    raise CvgenError(
                        f"the Dask worker {worker} has other kernels; install the same cvgen there"
                    )
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except (KilledWorker, TimeoutError, ImportError) as failure:
            reason = " ".join(str(failure).split())[:300]
            raise CvgenError(f"the Dask cluster failed ({reason}); finished cells are kept") from None
