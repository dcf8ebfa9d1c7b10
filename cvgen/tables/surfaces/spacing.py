"""Whether cells lie close enough together to interpolate between them.

Leaving out one length at a time cannot reveal a hole that all lengths share, or one between two
clusters of lengths. The yardstick is the shipped grid, whose interpolation `cvgen verify` checks.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.lag_rules import schwert_lags
from cvgen.tables.cell_keys import place_of


def unbroken_runs(sizes: Sequence[int], test: str) -> list[list[int]]:
    """The sorted lengths, cut wherever T more than doubles across several shipped ones."""
    runs = [list(sizes[:1])]
    for shorter, longer in pairwise(sizes):
        if longer > 2 * shorter and _most_skipped((shorter, longer), TESTS[test].tables.sizes) > 1:
            runs.append([])
        runs[-1].append(longer)
    return runs


def skips_lags(specs: Sequence[Specification]) -> bool:
    """Odd and even fixed lags differ, so none may be missing; the length of a search matters less."""
    tables, simulated = TESTS[specs[0].test].tables, {place_of(spec).lags for spec in specs}
    if isinstance(specs[0].lags, int):
        shipped = {lags for nobs in {spec.length for spec in specs} for lags in tables.lags(nobs)}
        return _most_skipped(simulated, shipped) > 0
    defaults = list(map(schwert_lags, tables.sizes))
    return _most_skipped(simulated, [*range(defaults[0]), *defaults]) > 3


def skips_dates(specs: Sequence[Specification]) -> bool:
    dates = defaultdict(set)
    for spec in specs:
        dates[spec.length].add(place_of(spec).break_at)
    # A test whose shipped tables have no known dates offers no yardstick.
    shipped = TESTS[specs[0].test].tables.break_dates or range
    return any(_most_skipped(stored_dates, shipped(nobs)) > 3 for nobs, stored_dates in dates.items())


def _most_skipped(simulated: Iterable[float], shipped: Iterable[int]) -> int:
    """The most shipped values that lie between two neighbouring simulated ones."""
    grid, neighbours = set(shipped), pairwise(sorted(simulated))
    return max((sum(low < point < high for point in grid) for low, high in neighbours), default=0)
