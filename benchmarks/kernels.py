"""Inside each kernel: the time spent drawing normals, its compiled code, and how it scales."""

from __future__ import annotations

import json
import re
import resource
import sys
import tempfile
import time
from functools import partial
from typing import Any

from numba.core import event

from benchmarks.timing import Row, best_seconds, in_new_process, spell
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.core.specification import Specification
from cvgen.core.text_tables import Table
from cvgen.families.validation import specify
from cvgen.lanes.arrays import aligned_empty
from cvgen.lanes.compiled.cache import KernelCache
from cvgen.lanes.random import draw, stream_key
from cvgen.simulation.batches import Batch
from cvgen.simulation.histogram import Binning, count
from cvgen.simulation.sources import GaussianSeries

_NOBS = 200
_PACKED = re.compile(
    r"\bv?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d*)p[sd]\b|\bf(?:add|sub|mul|div|ml[as]|sqrt)\s+v\d"
)
_SCALAR = re.compile(
    r"\bv?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d*)s[sd]\b|\bf(?:add|sub|mul|div|n?m(?:add|sub)|sqrt)\s+[sd]\d"
)


def _representatives() -> list[Specification]:
    """The first test of each kernel, without lags."""
    first = {definition.kernel: definition for definition in reversed(ONE_SERIES_TESTS.values())}
    needed = {"break_at": _NOBS // 2, "period": 4}
    chosen = [test for test in ONE_SERIES_TESTS.values() if first[test.kernel] is test]
    return [
        specify(
            test.id,
            {
                "nobs": _NOBS,
                **{name: needed[name] for name, default in test.arguments.options.items() if default is None},
            },
        )
        for test in chosen
    ]


def _compile_and_inspect() -> dict[str, tuple[float, float]]:
    """Run in a process with no cache, since cached code cannot be inspected."""
    draw(stream_key(0, "", _NOBS), 0, 1.0, aligned_empty(1, _NOBS))
    found = {}
    for spec in _representatives():
        started = time.perf_counter()
        with event.install_recorder("numba:compile") as recorded:
            Batch((spec,), GaussianSeries("random-walk", 0, spec.length), 0, 16).statistics()
        seconds = time.perf_counter() - started
        compiled = {compilation.data["dispatcher"] for _, compilation in recorded.buffer}
        kernels = [function for function in compiled if isinstance(function._cache, KernelCache)]
        if not kernels:  # it runs on an earlier test's
            continue
        code = "".join(text for function in kernels for text in function.inspect_asm().values())
        packed, scalar = len(_PACKED.findall(code)), len(_SCALAR.findall(code))
        found[spec.test] = (seconds, packed / (packed + scalar))
    return found


def table() -> Table:
    with tempfile.TemporaryDirectory() as empty:
        compiled = json.loads(
            in_new_process("-m", __name__, "inspect", environment={"NUMBA_CACHE_DIR": empty})[1]
        )
    series = aligned_empty(64, _NOBS)
    rows = []
    for spec in (spec for spec in _representatives() if spec.test in compiled):
        compilation, vectorised = compiled[spec.test]
        replications = 16 * max(4, round(5e7 / ONE_SERIES_TESTS[spec.test].cost.work(spec) / 16))
        whole, drawing = best_seconds(
            Batch((spec,), GaussianSeries("random-walk", 0, spec.length), 0, replications).statistics,
            partial(draw, stream_key(0, "", _NOBS), 0, 1.0, series),
            rounds=3,
        )
        each, share = whole / replications, drawing / series[:, 0].size / (whole / replications)
        rows.append(
            (spec.test, spell(each), f"{100 * share:.2g}%", f"{vectorised:.0%}", f"{compilation:.1f} s")
        )
    return Table(("test", "a replication", "drawing normals", "vector instructions", "compilation"), rows)


def _generate_one_cell(nobs: int, replications: int) -> dict[str, Any]:
    """What the generator does for a cell, in a process of its own so that its peak memory shows."""
    spec = specify("adf", {"nobs": nobs, "trend": "ct", "lags": 4})
    batch = Batch((spec,), GaussianSeries("random-walk", 0, nobs), 0, replications)
    binning = Binning.from_pilot(batch)
    count(Batch(batch.specs, batch.source, 0, 16), binning)
    started = time.process_time()
    count(batch, binning)
    return {
        "seconds": time.process_time() - started,
        "kilobytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
    }


def measure() -> list[Row]:
    usual, *larger = (
        json.loads(in_new_process("-m", __name__, *sizes)[1])
        for sizes in (("500", "2000000"), ("5000", "2000000"), ("500", "20000000"))
    )
    rows = []
    for work, run in zip(
        ("ten times T (5,000)", "ten times the replications (20 million)"), larger, strict=True
    ):
        ratio, megabytes = run["seconds"] / usual["seconds"], run["kilobytes"] / 1024
        rows.append(
            Row(
                work=work,
                against="ADF, 4 lags, T = 500, 2 million",
                measured=f"{ratio:.1f}x; {megabytes:.0f} MB",
            )
        )
    return rows


if __name__ == "__main__":
    arguments = sys.argv[1:]
    print(
        json.dumps(
            _compile_and_inspect() if arguments == ["inspect"] else _generate_one_cell(*map(int, arguments))
        )
    )
