"""Where batches run: threads on this machine, or a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from cvgen.core.errors import CvgenError


@contextmanager
def executor_for(workers: int, scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    """An executor for functions of a `Batch`, and how many it runs at once."""
    if scheduler is None:
        with ThreadPoolExecutor(workers) as threads:
            yield threads, workers
        return
    try:
        from cvgen.simulation.cluster import cluster_at
    except ImportError:
        raise CvgenError('--scheduler needs the dask extra: pip install ".[dask]" in a clone') from None
    with cluster_at(scheduler) as cluster:
        yield cluster
