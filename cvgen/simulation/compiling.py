"""Compile kernels in other processes while this one gets on with lighter work. Numba uses one core."""

from __future__ import annotations

import gc
import os
import pickle
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.lanes import engines
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import null_source
from cvgen.simulation.workload import available_cores

_SCRIPT = f"from {__name__} import _compile_for_parent; _compile_for_parent()"
# Python's default of 700 has the collector take a tenth of a compilation's time.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


@contextmanager
def compiling_beside(draws: Iterable[tuple[Specification, int]]) -> Iterator[None]:
    """Start on the kernels that these numbers of draws from each of a test's nulls will need compiled.

    A batch inside waits for its kernel, so the costly ones should come last. No answer depends on this.
    """
    seconds: defaultdict[str, float] = defaultdict(float)
    batches: defaultdict[str, list[Batch]] = defaultdict(list)
    for spec, count in draws if _can_start_python() else ():
        batch = Batch((spec,), null_source(spec, TESTS[spec.test].null.kinds[0], 0), 0, count)
        if batch.can_compile:
            seconds[batch.module] += len(TESTS[spec.test].null.kinds) * batch.numpy_seconds()
            batches[batch.module].append(replace(batch, stop=1, compiled=True, mixed=True))
    wanted = [module for module in seconds if engines.must_compile(module, seconds[module])]
    with ExitStack() as children:
        for module in sorted(wanted, key=seconds.__getitem__, reverse=True)[: available_cores()]:
            with suppress(OSError):  # the kernel is then compiled here, when it is needed
                child = children.enter_context(_compiler(batches[module]))
                children.enter_context(engines.compiled_elsewhere(module, child.wait))
        yield


def collect_less_often() -> None:
    """For a process that only compiles."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)


def _can_start_python() -> bool:
    """A program that embeds Python, as Stata does, can give its own name as the interpreter's."""
    return available_cores() > 1 and Path(sys.executable or "").name.lower().startswith("python")


@contextmanager
def _compiler(batches: list[Batch]) -> Iterator[subprocess.Popen[bytes]]:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        [sys.executable, "-P", "-c", _SCRIPT],
        stdin=subprocess.PIPE,
        stdout=quiet,
        stderr=quiet,
        env=environment,
    ) as child:
        try:
            assert child.stdin
            child.stdin.write(pickle.dumps(batches))
            child.stdin.close()
            yield child
        finally:
            child.kill()


def _compile_for_parent() -> None:
    collect_less_often()
    for batch in pickle.load(sys.stdin.buffer):
        batch.statistics()
    os._exit(0)  # the parent is waiting, and tearing numba down takes a while
