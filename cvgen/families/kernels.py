"""Find a test's kernel: the numba twin of its statistic, in its family's `kernel` module.

That module offers `prepare(specs)`, for specifications that share a length, and returns a `Kernel`.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.lanes.kernel_cache import declare_revision
from cvgen.lanes.kernel_calls import Kernel


def prepare(specs: Sequence[Specification]) -> Kernel:
    """The kernel for specifications that share a kernel module and a length."""
    family = TESTS[specs[0].test].kernel
    revisions = {test.id: test.simulation.revision for test in TESTS.values() if test.kernel == family}
    declare_revision(f"cvgen.families.{family}", repr(revisions))
    prepared: Kernel = import_module(f"cvgen.families.{family}.kernel").prepare(specs)
    return prepared
