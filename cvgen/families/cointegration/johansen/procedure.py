"""Johansen's sequence of tests, from rank 0 upward, and the relations at the rank found."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note, caveats
from cvgen.core.options import ALPHA
from cvgen.core.parsing import whole
from cvgen.core.series import System
from cvgen.core.text import p_equals
from cvgen.families.cointegration.johansen.drift import DRIFTING_CASES, NONE, STRONG, has_drift
from cvgen.families.cointegration.johansen.misfits import misfits
from cvgen.families.cointegration.johansen.result import Johansen
from cvgen.families.cointegration.johansen.statistic import exogenous, model_of
from cvgen.families.runner import Options, Runner
from cvgen.families.validation import revised
from cvgen.numerics.design import term_columns
from cvgen.numerics.regression import standardise
from cvgen.numerics.terms import candidate_terms
from cvgen.results.result import Result
from cvgen.results.trial import Trial

_TRACE, _MAX = "johansen-trace", "johansen-max"
# A p-value within this factor of the level is a close decision.
_CLOSE = 1.6
# Above this multiple of the level, keeping the drift hardly ever changes a decision.
_WORTH_CHECKING = 5


def _at_rank(runner: Runner, tests: Sequence[str], data: System, options: Options) -> list[Result]:
    given = exogenous(runner.specify(tests[0], data, options))
    # The Gaussian null draws its walks first, and the weakly exogenous series are among them.
    order = np.roll(np.arange(len(data.names)), given)
    turned = (
        replace(data, values=data.values[order], names=tuple(data.names[at] for at in order))
        if given
        else data
    )
    trials = [runner.compute(test, turned, options) for test in tests]
    if trials[0].spec.option("case") in DRIFTING_CASES and options.get("drift") is None:
        z, spec, lags = standardise(turned.values, centre=True), trials[0].spec, trials[0].outcome.lags
        drift = STRONG if has_drift(z, spec, lags) else NONE
        trials = [replace(trial, spec=revised(trial.spec, drift=drift)) for trial in trials]
    results = map(runner.result, trials, runner.judge_together(*trials))
    return [replace(result, names=data.names) for result in results]


def _one_test(runner: Runner, test: str, data: System, options: Options) -> Result:
    with runner.expecting([runner.specify(test, data, options)]):
        result = _at_rank(runner, [test], data, options)[0]
    if (drift := _drift_in_words([result], options.get("drift") is not None)) is None:
        return result
    return replace(result, notes=(*result.notes, Note("drift", f"The drift in the null is {drift}.")))


def _every_rank(runner: Runner, test: str, system: System, options: Options) -> Johansen:
    given = {name: value for name, value in options.items() if value is not None}
    alpha, chosen = ALPHA.parse(given.pop("alpha", ALPHA.default)), given.pop("rank", None)
    bare = replace(system, notes=())
    ranks = range(runner.specify(_TRACE, bare, given).option("variables"))
    chosen = None if chosen is None else whole("rank", chosen, 0, len(ranks))
    at_each = [{**given, "rank": rank} for rank in ranks]
    with runner.expecting([runner.specify(_TRACE, bare, own) for own in at_each], "testing every rank"):
        trace, largest = zip(*(_at_rank(runner, (_TRACE, _MAX), bare, own) for own in at_each), strict=True)
    trace[0].decision(alpha)  # refuses a level that the draws cannot reach
    rank, by_max = (
        next((r for r in ranks if tests[r].pvalue > alpha), len(ranks)) for tests in (trace, largest)
    )
    trial = trace[0]._trial
    assert trial is not None
    notes = [*system.notes, *misfits(trial)]
    notes += [note for result in trace[: rank + 1] for note in caveats(result.notes)]
    if rank < len(ranks) and "drift" not in given and trace[rank].options.get("drift") == NONE:
        notes += _with_the_drift(runner, trace[rank], bare, at_each[rank], alpha)
    terms, vectors, loadings = _relations(trial, rank if chosen is None else chosen)
    return Johansen(
        names=system.names[: len(ranks)],
        rank=rank,
        alpha=alpha,
        trace=trace,
        max_eigenvalue=largest,
        eigenvalues=tuple(trace[0].details["eigenvalues"]),
        terms=(*system.names, *terms),
        vectors=vectors,
        loadings=loadings,
        notes=tuple(dict.fromkeys([*notes, *_on_the_decision(trace[: rank + 1], alpha, rank, by_max)])),
        drift=_drift_in_words(trace, given.get("drift") is not None),
    )


def _on_the_decision(deciding: Sequence[Result], alpha: float, rank: int, by_max: int) -> Iterator[Note]:
    for tested, result in enumerate(deciding):
        if alpha / _CLOSE < result.pvalue < alpha * _CLOSE:
            text = (
                f"The decision on rank {tested} is close ({p_equals(result.pvalue)}), so the rank is unsure."
            )
            yield Note("close-decision", text)
    if by_max != rank:
        text = f"The maximum-eigenvalue tests give rank {by_max}, so the evidence is weak."
        yield Note("tests-disagree", text)


def _with_the_drift(
    runner: Runner, dropped: Result, data: System, options: Options, alpha: float
) -> list[Note]:
    """A warning where the rank rests on BIC's having dropped the drift."""
    if dropped.pvalue > _WORTH_CHECKING * alpha:
        return []
    kept = _one_test(runner, _TRACE, data, {**options, "drift": STRONG})
    text = (
        f"Rank {options['rank']} is not rejected ({p_equals(dropped.pvalue)}) by a null without drift, "
        f"which BIC prefers. With the drift kept it is rejected ({p_equals(kept.pvalue)}). "
        'If these series must drift, use drift="strong" (--drift strong).'
    )
    return [Note("drift-decides", text, warns=True)] * (kept.pvalue <= alpha)


def _drift_in_words(trace: Sequence[Result], given: bool) -> str | None:
    if trace[0].options.get("drift") is None:
        return None
    words = {NONE: "dropped", STRONG: "kept as estimated" if trace[0].errors == "fitted" else "strong"}
    drifts = [words.get(result.options["drift"], f"{result.options['drift']} s.d.") for result in trace]
    if given and trace[0].errors == "fitted" and drifts[0] != words[NONE]:
        drifts = [words[STRONG]]
    each = ", ".join(f"{drift} at rank {rank}" for rank, drift in enumerate(drifts))
    return f"{drifts[0] if len(set(drifts)) == 1 else each} ({'as asked' if given else 'chosen by BIC'})"


def _relations(trial: Trial, rank: int) -> tuple[list[str], Floats, Floats]:
    """The restricted terms, the vectors and the loadings: in the data's units, with time counted from 1."""
    values, spec, size, given = trial.values, trial.spec, len(trial.values), exogenous(trial.spec)
    terms, scales = candidate_terms(spec, trial.outcome.lags)[0], np.abs(values).max(axis=1, keepdims=True)
    centres = (values / scales).mean(axis=1, keepdims=True) * spec.has_constant
    found = model_of(values / scales - centres, spec, trial.outcome.lags).estimates(rank)
    restricted, vectors = terms.restricted(spec.option("case")), found.vectors.copy()
    named = list(term_columns(terms, spec.length).items())
    for row, at in enumerate(restricted, size):
        if named[at][0] == "constant":
            vectors[row] -= centres[:, 0] @ vectors[:size]
        else:
            vectors[row] /= spec.nobs if named[at][0] == "trend" else np.abs(named[at][1]).max()
    vectors[:size] = np.roll(vectors[:size] / scales, -given, axis=0)
    top = vectors[:rank]
    loadings = (scales * found.loadings @ top.T)[given:]
    normalised = np.vstack([np.eye(rank), vectors[rank:] @ np.linalg.inv(top)])
    return [named[at][0] for at in restricted], normalised, loadings


PROCEDURES = {"johansen": _every_rank, _TRACE: _one_test, _MAX: _one_test}
