"""Add up what the tests of one procedure will cost, before any of them runs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from cvgen.core.registry import TESTS
from cvgen.core.specification import AUTO, Specification
from cvgen.families.draws import default_replications
from cvgen.families.memory import kernel_bytes, result_bytes, statistic_bytes
from cvgen.families.series_costs import checking_seconds, fit_seconds, statistic_seconds
from cvgen.families.validation import revised
from cvgen.nulls.backends import Work
from cvgen.nulls.sources import FittedNulls, NullSource


def work_of(counts: Mapping[Specification, int], nulls: NullSource) -> Work:
    """`counts` says how many times each test will run."""

    def total(cost: Callable[[Specification], float]) -> float:
        return sum(count * cost(spec) for spec, count in counts.items())

    # Tests of one family share what is set up.
    setup = max((1e-9 * TESTS[spec.test].cost.setup_work(spec) for spec in counts), default=0.0)
    computing, passing = setup + total(statistic_seconds), max(map(statistic_bytes, counts), default=0.0)
    if not isinstance(nulls, FittedNulls):
        lookups = [spec for spec in counts if _known_beforehand(spec)]
        likely = [fixed for spec in lookups for fixed in _at_likely_lags(spec, counts[spec])]
        return Work(computing + total(checking_seconds), 0.0, lookups, likely, passing, total(result_bytes))
    replications = nulls.replications
    return Work(
        computing + total(fit_seconds),
        total(nulls.seconds),
        lookups=(),
        passing_bytes=max([passing, *map(kernel_bytes, counts)]),
        kept_bytes=total(lambda spec: result_bytes(spec, replications or default_replications(spec))),
    )


def _known_beforehand(spec: Specification) -> bool:
    """Whether the Gaussian null is this specification's own, whatever the data choose."""
    null = TESTS[spec.test].null
    return not (null.derived or (null.conditions_on_frequency and spec.frequency == AUTO))


def _at_likely_lags(spec: Specification, count: int) -> Iterator[Specification]:
    """A result also quotes the null at the lags that its search chose. Many series choose many lags."""
    if spec.max_lags is not None and spec.frequency != AUTO and not TESTS[spec.test].data.several_units:
        yield from (revised(spec, lags=lags) for lags in range(min(count, spec.top_lag + 1)))
