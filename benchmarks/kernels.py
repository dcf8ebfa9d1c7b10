"""Inside each kernel: the time spent drawing normals, its compiled code, and how it scales."""

from __future__ import annotations

import json
import os
import re
import resource
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

from numba.core import event

from benchmarks.rates import save
from benchmarks.timing import best_seconds, in_new_process
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.core.specification import Specification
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


def _in_new_process(call: str, **environment: str) -> Any:
    script = f"import json, benchmarks.kernels as kernels; print(json.dumps(kernels.{call}))"
    return json.loads(in_new_process("-c", script, environment=environment)[1])


def kernels() -> Iterator[dict[str, object]]:
    with tempfile.TemporaryDirectory() as empty:
        compiled = _in_new_process("_compile_and_inspect()", NUMBA_CACHE_DIR=empty)
    series = aligned_empty(64, _NOBS)
    for spec in (spec for spec in _representatives() if spec.test in compiled):
        compilation, vectorised = compiled[spec.test]
        replications = 16 * max(4, round(5e7 / ONE_SERIES_TESTS[spec.test].cost.work(spec) / 16))
        whole, drawing = best_seconds(
            Batch((spec,), GaussianSeries("random-walk", 0, spec.length), 0, replications).statistics,
            partial(draw, stream_key(0, "", _NOBS), 0, 1.0, series),
            rounds=3,
        )
        each, share = whole / replications, drawing / series[:, 0].size / (whole / replications)
        yield {
            "test": spec.test,
            "microseconds_a_replication": f"{1e6 * each:.3g}",
            "percent_drawing_normals": f"{100 * share:.2g}",
            "percent_vector_instructions": round(100 * vectorised),
            "seconds_compiling": round(compilation, 1),
        }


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


def scaling() -> Iterator[dict[str, object]]:
    for nobs, replications in ((500, 2_000_000), (5000, 2_000_000), (500, 20_000_000)):
        run = _in_new_process(f"_generate_one_cell({nobs}, {replications})")
        seconds, megabytes = round(run["seconds"], 2), round(run["kilobytes"] / 1024)
        yield {"nobs": nobs, "replications": replications, "core_seconds": seconds, "megabytes": megabytes}


if __name__ == "__main__":
    os.environ["CVGEN_ENGINE"] = "numba"
    save("performance", kernels)
    print(*scaling(), sep="\n")
