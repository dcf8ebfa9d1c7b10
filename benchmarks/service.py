"""The HTTP service beside its peers, on loopback: `python -m benchmarks.service`. Needs wrk."""

from __future__ import annotations

import http.client
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import httpx
import numpy as np
import psutil
from fastapi import FastAPI

from benchmarks.timing import Row, best_seconds, spell
from tests.service.servers import Server, free_port, running_server, wait_for

LOOKUP = "/v1/pvalue?test=adf&statistic=-2.9&nobs=57&trend=ct&lags=0"

_ROUNDS, _SECONDS, _CONNECTIONS = 3, 3, 16
_BATCH, _SINGLES = 10_000, 100
_QUEUE = 8
_DISTINCT, _STATISTICS_EACH = 100_000, 5
_UNITS = {"us": 1e-6, "ms": 1e-3, "s": 1.0}

empty = FastAPI()


@empty.get("/v1/pvalue")
async def nothing(test: str, statistic: float, nobs: int, trend: str = "c", lags: int = 0) -> None:
    """The peer: FastAPI parses the same parameters, and that is all."""


class Load(NamedTuple):
    rate: float
    p99: float
    errors: int


def load(url: str) -> Load:
    command = ["wrk", "-t1", f"-c{_CONNECTIONS}", f"-d{_SECONDS}s", "--latency", url]
    report = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    (rate,) = re.findall(r"Requests/sec:\s+([\d.]+)", report)
    ((p99, unit),) = re.findall(r"99%\s+([\d.]+)(\w+)", report)
    failures = " ".join(re.findall(r"(?:Socket errors|3xx responses):(.*)", report))
    return Load(float(rate), float(p99) * _UNITS[unit], sum(map(int, re.findall(r"\d+", failures))))


@contextmanager
def empty_server() -> Iterator[str]:
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    flags = ["--host", "127.0.0.1", "--port", str(port), "--no-access-log", "--log-level", "error"]
    command = [sys.executable, "-m", "uvicorn", "benchmarks.service:empty", *flags]

    def is_up() -> bool:
        with suppress(httpx.TransportError):
            return httpx.get(url + LOOKUP, trust_env=False).is_success
        return False

    with subprocess.Popen(command, cwd=Path(__file__).parents[1]) as process:
        try:
            wait_for(is_up, "the empty route")
            yield url
        finally:
            process.terminate()


@contextmanager
def lean_connection(server: Server) -> Iterator[http.client.HTTPConnection]:
    """httpx would spend several times as long on a request as the server does."""
    with closing(http.client.HTTPConnection(server.url.removeprefix("http://"), timeout=60)) as connection:
        yield connection


def call(connection: http.client.HTTPConnection, path: str, body: bytes | None = None) -> None:
    connection.request("GET" if body is None else "POST", path, body)
    response = connection.getresponse()
    content = response.read()
    if response.status != 200:
        raise RuntimeError(f"{path} answered {response.status}: {content[:300]!r}")


def rate(server: Server) -> Row:
    with empty_server() as peer:
        rounds = [(load(server.url + LOOKUP), load(peer + LOOKUP)) for _ in range(_ROUNDS)]
    ours, theirs = (median(load.rate for load in side) for side in zip(*rounds, strict=True))
    return Row(
        work="GET /v1/pvalue, with its log and metrics",
        against="an empty FastAPI route",
        measured=f"{ours / theirs:.0%} ({ours:,.0f} against {theirs:,.0f} a second)",
    )


def batches(server: Server) -> Iterator[Row]:
    """Round trips on one kept-alive connection, without the caller's own work on the JSON."""
    statistics = np.random.default_rng(1).normal(-2, 1, _BATCH).tolist()
    options = {"test": "adf", "nobs": 57, "trend": "ct"}
    forms = {
        "statistics": {**options, "statistics": statistics},
        "items": {"items": [{**options, "statistic": value} for value in statistics]},
    }
    with lean_connection(server) as connection:

        def singles() -> None:
            for value in statistics[:_SINGLES]:
                call(connection, LOOKUP.replace("-2.9", str(value)))

        for form, document in forms.items():
            body = json.dumps(document).encode()
            batch, single = best_seconds(lambda body=body: call(connection, "/v1/pvalues", body), singles)
            yield Row(
                work=f"a batch of {_BATCH:,} as {form}",
                against="single calls",
                measured=f"{batch / single * _SINGLES:.0f} calls ({spell(batch)})",
            )


def memory(server: Server) -> Row:
    def ask(first: int, count: int) -> int:
        with lean_connection(server) as connection:
            for index in range(first, first + count):
                nobs = 200 + index // _STATISTICS_EACH
                call(
                    connection, f"/v1/pvalue?test=adf&statistic={-index / 10**5}&nobs={nobs}&lags={nobs % 9}"
                )
        return int(psutil.Process(server.process.pid).memory_info().rss)

    filling = _DISTINCT // 10
    before, after = ask(0, filling), ask(filling, _DISTINCT)
    return Row(
        work=f"memory over {_DISTINCT:,} distinct queries",
        against=f"after {filling:,} others",
        measured=f"{(after - before) / 2**20:+.1f} MiB (from {before / 2**20:.0f} MiB)",
    )


def latency_when_full(server: Server) -> Row:
    def simulate(place: int) -> httpx.Response:
        options = {"test": "fourier-adf", "nobs": 4000 + place, "frequency": 1.3, "lags": 8}
        return server.http.get("/v1/distribution", params=options)

    idle = median(load(server.url + LOOKUP).p99 for _ in range(_ROUNDS))
    for place in range(_QUEUE):
        simulate(place)
    wait_for(lambda: simulate(0).json()["progress"] > 0, "the first simulation")
    rounds = [load(server.url + LOOKUP) for _ in range(_ROUNDS)]
    if simulate(_QUEUE).status_code != 429:
        raise RuntimeError("the queue did not stay full")
    busy, errors = median(load.p99 for load in rounds), sum(load.errors for load in rounds)
    return Row(
        work="p99 of look-ups, simulation queue full",
        against="the idle server",
        measured=f"{busy / idle:.1f}x ({spell(busy)} against {spell(idle)}), {errors} errors",
    )


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        with running_server(folder, simulate=False) as server:
            rows = [rate(server), *batches(server), memory(server)]
        with running_server(folder, max_queue=_QUEUE, wait_seconds=0) as server:
            return [*rows, latency_when_full(server)]


if __name__ == "__main__":
    for row in measure():
        print(f"{row['work']}: {row['measured']}")
