"""Johansen's sequence of tests, from rank 0 upward, and the relations at the rank found."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.options import CASE, SEASONAL, Option
from cvgen.core.series import System
from cvgen.families.registry import TESTS
from cvgen.families.validation import refuse_foreign_options
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import Backend, backend_from
from cvgen.inference.cointegration_rank import Johansen
from cvgen.inference.fitted.null import caveats
from cvgen.inference.fitted.systems import unrelated
from cvgen.inference.lookup import StorePath
from cvgen.inference.null_options import Errors
from cvgen.inference.order_search import ORDER_OPTIONS
from cvgen.inference.result import Result
from cvgen.inference.routine_calls import routine
from cvgen.numerics.regression import standardise
from cvgen.numerics.systems import ErrorCorrection
from cvgen.numerics.terms import candidate_terms
from cvgen.reading.alignment import as_system

if TYPE_CHECKING:
    from cvgen.inference.client import Client

_TRACE, _MAX = "johansen-trace", "johansen-max"
_RESTRICTED_NAMES = {2: "constant", 4: "trend"}
RANK_OPTIONS: dict[str, Option] = {
    "case": replace(CASE, default=3),
    "lags": replace(TESTS[_TRACE].accepted["lags"], default=1),
    "max_lags": TESTS[_TRACE].accepted["max_lags"],
    "seasonal": SEASONAL,
    "drift": TESTS[_TRACE].accepted["drift"],
    **{name: ORDER_OPTIONS[name] for name in ("alpha", "errors", "replications", "seed")},
}


@routine
def johansen(
    data: object,
    *,
    case: int | None = 3,
    lags: int | Literal["aic", "bic"] | None = 1,
    max_lags: int | None = None,
    seasonal: int | None = None,
    drift: Literal["none", "strong"] | float | None = None,
    alpha: float | None = 0.05,
    errors: Errors | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> Johansen:
    """The number of cointegrating relations among several series, and the relations themselves.

    Rank 0, 1, ... is tested by the trace and by the maximum eigenvalue. The null is fitted at each rank by
    default, since in finite samples it depends on the drift, the dynamics and the speed of adjustment.

    Args:
        data: A frame, a mapping by name, or an array with a series in each column; 2 to 12 of them.
        case: 1 has no terms; 2 a constant in the relations; 3 a free constant; 4 also a trend in the
            relations; 5 a free trend.
        lags: Lagged differences, which is one less than the order of the autoregression in levels.
        alpha: The level of each test.
        max_lags, seasonal, drift, errors, replications, seed, client, db: As in `cvgen.johansen_trace`.

    References:
        Johansen (1991), Econometrica 59, 1551-1580.
        Cavaliere, Rahbek and Taylor (2012), Econometrica 80, 1721-1740.

    Example:
        >>> import cvgen, numpy
        >>> noise = numpy.random.default_rng(0).standard_normal((2, 200))
        >>> walk = noise[0].cumsum()
        >>> found = cvgen.johansen({"y": 2 * walk + noise[1], "x": walk})
        >>> found.rank, found.vectors.round(1).tolist()
        (1, [[1.0], [-2.0]])
    """
    options = {
        **{"case": case, "lags": lags, "max_lags": max_lags, "seasonal": seasonal, "drift": drift},
        **{"alpha": alpha, "errors": errors, "replications": replications, "seed": seed},
    }
    return find_rank(as_system(data), options, backend_from(client, db))


def find_rank(system: System, options: Mapping[str, Any], backend: Backend) -> Johansen:
    foreign = {name: value for name, value in options.items() if name not in RANK_OPTIONS}
    refuse_foreign_options("johansen", foreign, RANK_OPTIONS)
    given = {name: value for name, value in options.items() if value is not None}
    alpha = RANK_OPTIONS["alpha"].parse(given.pop("alpha", RANK_OPTIONS["alpha"].default))
    bare, ranks = replace(system, notes=()), range(len(system.names))
    trace, largest = (
        tuple(analyse(test, bare, {"errors": "fitted", **given, "rank": rank}, backend) for rank in ranks)
        for test in (_TRACE, _MAX)
    )
    trace[0].decision(alpha)  # refuses a level that the draws cannot reach
    rank, by_max = (
        next((r for r in ranks if tests[r].pvalue > alpha), len(ranks)) for tests in (trace, largest)
    )
    notes = [*system.notes, *_misfits(trace[0])]
    notes += [note for result in trace[: rank + 1] for note in caveats(result.notes)]
    if by_max != rank:
        notes.append(f"The maximum-eigenvalue tests give rank {by_max}, so the evidence is weak.")
    vectors, loadings = _relations(trace[0], rank)
    return Johansen(
        names=system.names,
        rank=rank,
        alpha=alpha,
        trace=trace,
        max_eigenvalue=largest,
        eigenvalues=tuple(trace[0].eigenvalues),
        terms=(*system.names, *filter(None, [_RESTRICTED_NAMES.get(trace[0].case)])),
        vectors=vectors,
        loadings=loadings,
        notes=tuple(dict.fromkeys(notes)),
    )


def _misfits(result: Result) -> Iterator[str]:
    """What no null can mend, because the model itself lacks it."""
    trial = result._trial
    assert trial is not None
    _, drifts, lags = unrelated(standardise(trial.values, centre=True), trial.spec, trial.outcome)
    if lags > result.lags:
        yield f"BIC prefers {lags} lagged differences to {result.lags}; with too few, the rank can be wrong."
    if drifts and result.case < 3:
        yield f"The series drift, which case {result.case} does not allow; case 3 or 4 does."


def _relations(result: Result, rank: int) -> tuple[Floats, Floats]:
    """In the data's units, with time counted from 1."""
    trial = result._trial
    assert trial is not None
    values, size = trial.values, len(trial.values)
    scales = np.abs(values).max(axis=1, keepdims=True)
    centres = (values / scales).mean(axis=1, keepdims=True) * trial.spec.has_constant
    terms = candidate_terms(trial.spec)[0]
    found = ErrorCorrection.of(values / scales - centres, terms, result.case, result.lags).estimates(rank)
    vectors = found.vectors.copy()
    if result.case == 2:
        vectors[size] -= centres[:, 0] @ vectors[:size]
    vectors[size:] /= result.nobs if result.case == 4 else 1
    vectors[:size] /= scales
    return vectors @ np.linalg.inv(vectors[:rank]), scales * found.loadings @ vectors[:rank].T
