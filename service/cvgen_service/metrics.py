"""Prometheus metrics, added up over all the processes of one `cvgen serve`."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
    multiprocess,
)

_REQUEST_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10)
_JOB_BUCKETS = (0.01, 0.1, 1, 3, 10, 30, 100, 300)


class Metrics:
    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        requests = Histogram(
            "cvgen_request_seconds",
            "Time to answer a request.",
            ["route", "status"],
            buckets=_REQUEST_BUCKETS,
            registry=registry,
        )
        self.request_seconds = cache(requests.labels)
        self.job_seconds = Histogram(
            "cvgen_job_seconds",
            "Time that a job ran.",
            ["lane", "kind"],
            buckets=_JOB_BUCKETS,
            registry=registry,
        )
        self.jobs = Gauge(
            "cvgen_jobs", "Jobs waiting or running.", ["lane"], multiprocess_mode="livesum", registry=registry
        )
        self.lost_workers = Counter("cvgen_lost_workers", "Workers that died in a job.", registry=registry)
        if folder := os.environ.get("PROMETHEUS_MULTIPROC_DIR"):
            _forget_dead_processes(Path(folder))
            self._registry = CollectorRegistry()
            multiprocess.MultiProcessCollector(self._registry)  # type: ignore[no-untyped-call]
        else:
            ProcessCollector(registry=registry)

    def exposition(self) -> bytes:
        return generate_latest(self._registry)


def _forget_dead_processes(folder: Path) -> None:
    """A process that replaces a killed one takes that one's jobs off the count."""
    if os.name != "posix":
        return  # elsewhere signal 0 is not a harmless question
    for path in folder.glob("gauge_live*.db"):
        try:
            os.kill(int(path.stem.rpartition("_")[2]), 0)
        except OSError:
            path.unlink(missing_ok=True)
