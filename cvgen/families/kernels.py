"""Find a test's kernel: its statistic for many replications at once, in its family's `kernel` module.

That module offers `prepare(specs)`, for specifications that share a length, and returns a `Kernel`.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.lanes.digests import declare_revision
from cvgen.lanes.kernel_calls import Kernel


def kernel_module(test: str) -> ModuleType:
    family = TESTS[test].kernel
    revisions = {each.id: each.simulation.revision for each in TESTS.values() if each.kernel == family}
    declare_revision(f"cvgen.families.{family}", repr(revisions))
    return import_module(f"cvgen.families.{family}.kernel")


def prepare(specs: Sequence[Specification]) -> Kernel:
    """The kernel for specifications that share a kernel module and a length."""
    prepared: Kernel = kernel_module(specs[0].test).prepare(specs)
    return prepared
