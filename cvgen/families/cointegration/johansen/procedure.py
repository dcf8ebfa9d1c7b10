"""Johansen's sequence of tests, from rank 0 upward, and the relations at the rank found."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note, caveats
from cvgen.core.options import ALPHA
from cvgen.core.series import Series, System
from cvgen.core.specification import Specification
from cvgen.families.cointegration.johansen.drift import DRIFTING_CASES, NONE, STRONG
from cvgen.families.cointegration.johansen.result import Johansen
from cvgen.families.cointegration.johansen.statistic import model_of
from cvgen.families.runner import Options, Runner
from cvgen.families.validation import revised
from cvgen.numerics.regression import standardise
from cvgen.numerics.system_nulls import unrelated
from cvgen.numerics.systems import ErrorCorrection, has_drift
from cvgen.numerics.terms import candidate_terms
from cvgen.results.result import Result

_TRACE, _MAX = "johansen-trace", "johansen-max"
_RESTRICTED_NAMES = {2: "constant", 4: "trend"}


def _with_drift(spec: Specification, data: Series, options: Options) -> Specification:
    """Where the null depends on a drift and the user gave none, the data choose."""
    if (case := spec.option("case")) not in DRIFTING_CASES or options.get("drift") is not None:
        return spec
    z = standardise(data.values, centre=True)
    drifts = has_drift(z, candidate_terms(spec)[0], case, model_of(z, spec).lags, spec.option("rank"))
    return revised(spec, drift=STRONG if drifts else NONE)


def _at_rank(runner: Runner, tests: Sequence[str], data: Series, options: Options) -> list[Result]:
    trials = [runner.compute(test, data, options) for test in tests]
    spec = _with_drift(trials[0].spec, data, options)
    trials = [replace(trial, spec=replace(spec, test=trial.spec.test)) for trial in trials]
    return list(map(runner.result, trials, runner.judge_together(*trials)))


def _one_test(runner: Runner, test: str, data: Series, options: Options) -> Result:
    with runner.expecting([runner.specify(test, data, options)]):
        return _at_rank(runner, [test], data, options)[0]


def _every_rank(runner: Runner, test: str, system: System, options: Options) -> Johansen:
    given = {name: value for name, value in options.items() if value is not None}
    alpha = ALPHA.parse(given.pop("alpha", ALPHA.default))
    bare, ranks = replace(system, notes=()), range(len(system.names))
    at_each = [{**given, "rank": rank} for rank in ranks]
    with runner.expecting([runner.specify(_TRACE, bare, own) for own in at_each], "testing every rank"):
        trace, largest = zip(*(_at_rank(runner, (_TRACE, _MAX), bare, own) for own in at_each), strict=True)
    trace[0].decision(alpha)  # refuses a level that the draws cannot reach
    rank, by_max = (
        next((r for r in ranks if tests[r].pvalue > alpha), len(ranks)) for tests in (trace, largest)
    )
    notes = [*system.notes, *_misfits(trace[0])]
    notes += [note for result in trace[: rank + 1] for note in caveats(result.notes)]
    if by_max != rank:
        notes.append(
            Note(
                "tests-disagree", f"The maximum-eigenvalue tests give rank {by_max}, so the evidence is weak."
            )
        )
    vectors, loadings = _relations(trace[0], rank)
    return Johansen(
        names=system.names,
        rank=rank,
        alpha=alpha,
        trace=trace,
        max_eigenvalue=largest,
        eigenvalues=tuple(trace[0].details["eigenvalues"]),
        terms=(*system.names, *filter(None, [_RESTRICTED_NAMES.get(trace[0].options["case"])])),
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
        yield Note(
            "too-few-lags",
            f"BIC prefers {lags} lagged differences to {result.lags}; with too few, the rank can be wrong.",
        )
    if drifts and (case := trial.spec.option("case")) < 3:
        yield Note("drift-left-out", f"The series drift, which case {case} does not allow; case 3 or 4 does.")


def _relations(result: Result, rank: int) -> tuple[Floats, Floats]:
    """In the data's units, with time counted from 1."""
    trial = result._trial
    assert trial is not None
    values, size, case = trial.values, len(trial.values), trial.spec.option("case")
    scales = np.abs(values).max(axis=1, keepdims=True)
    centres = (values / scales).mean(axis=1, keepdims=True) * trial.spec.has_constant
    terms = candidate_terms(trial.spec)[0]
    found = ErrorCorrection.of(values / scales - centres, terms, case, result.lags).estimates(rank)
    vectors = found.vectors.copy()
    if case == 2:
        vectors[size] -= centres[:, 0] @ vectors[:size]
    vectors[size:] /= result.nobs if case == 4 else 1
    vectors[:size] /= scales
    return vectors @ np.linalg.inv(vectors[:rank]), scales * found.loadings @ vectors[:rank].T


PROCEDURES = {"johansen": _every_rank, _TRACE: _one_test, _MAX: _one_test}
