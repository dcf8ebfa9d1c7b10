"""What a process's kernel really is, so that counts from another machine can be trusted."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.lanes.digests import digest_of
from cvgen.simulation import histogram
from cvgen.simulation.batches import Batch
from cvgen.simulation.revisions import generator_of

_PROBED_REPLICATIONS = 16
# Processors round differently, and a nonlinear fit magnifies that.
_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class KernelIdentity:
    """Digests see an edit that few series would show. The statistics see what no digest covers: the Python
    that prepares a kernel's tables, and files that were replaced after the process had loaded them.
    """

    revisions: frozenset[str]
    digests: tuple[str, ...]
    first_statistics: Floats

    @classmethod
    def of(cls, batch: Batch) -> KernelIdentity:
        # First, because it imports the modules that are digested.
        statistics = replace(batch, start=0, stop=_PROBED_REPLICATIONS).statistics()
        kernel = f"cvgen.families.{TESTS[batch.specs[0].test].kernel}.kernel"
        modules = kernel, type(batch.source).__module__, histogram.__name__
        revisions = frozenset(f"{spec.test} {generator_of(spec.test)}" for spec in batch.specs)
        return cls(revisions, tuple(map(digest_of, modules)), statistics)

    def difference_from(self, other: KernelIdentity) -> str | None:
        if self.revisions != other.revisions:
            return "another revision"
        if self.digests != other.digests:
            return "other code"
        if not np.allclose(self.first_statistics, other.first_statistics, _TOLERANCE, _TOLERANCE, True):
            return "other statistics for the same series"
        return None
