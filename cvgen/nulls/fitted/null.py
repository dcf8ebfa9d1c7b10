"""The bootstrap null of one series."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import SeriesError
from cvgen.core.notes import Note
from cvgen.core.null_options import DEFAULT_SEED, FEWEST_REPLICATIONS
from cvgen.core.outcome import Outcome
from cvgen.core.processes import VectorAutoregression
from cvgen.core.progress import Advance, announce_wait, progress_bar
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.disagreement import disagreement, only_tables_reject
from cvgen.families.draws import USUAL_REPLICATIONS, default_replications, fitted_seconds
from cvgen.nulls.fitted.model import fit_null
from cvgen.nulls.fitted.wording import describe, limits_met
from cvgen.numerics.regression import standardise
from cvgen.results.bootstrap import BootstrapDistribution, beyond_all_draws, rejecting_sign
from cvgen.results.distribution import Distribution
from cvgen.results.trial import Trial
from cvgen.simulation.recipes import Recipes
from cvgen.simulation.workload import available_cores

if TYPE_CHECKING:
    from cvgen.simulation.sources import SeriesSource

Progress = Callable[[float], None]

_SECONDS_FOR_THREADS, _SECONDS_FOR_A_BAR = 0.02, 2.0
# With a larger share of draws that have no statistic, a p-value would say more about them than the series.
_MOST_UNDEFINED = 0.5
_LARGEST_TERM = 1e6


class FittedNull(NamedTuple):
    distribution: Distribution
    error_model: str
    notes: tuple[str, ...]
    # One for each of the test's nulls.
    sources: Sequence[SeriesSource]
    # For each null, a row of statistics in the order drawn.
    draws: Floats


def fitted_null(
    values: Floats,
    spec: Specification,
    outcome: Outcome,
    replications: int | None = None,
    seed: int = DEFAULT_SEED,
    **how: Any,
) -> FittedNull:
    """The statistic's distribution over series drawn from a model of `values` in which the null holds."""
    return fitted_nulls(values, {spec: outcome}, replications, seed, **how)[0]


def fitted_nulls(
    values: Floats,
    outcomes: Mapping[Specification, Outcome],
    replications: int | None,
    seed: int,
    *,
    dates: Integers | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> list[FittedNull]:
    """For statistics that share a kernel and the first one's null, from one set of draws.

    `dates` are a panel unit's places in the panel's calendar. `progress` is told the share done; without it a
    long wait is announced, with a bar on a terminal.
    """
    first = next(iter(outcomes))
    count = default_replications(first) if replications is None else replications
    if TESTS[first.test].null.fit is not None:
        sources, models, notes = _by_own_model(values, first, outcomes[first], count, seed)
    else:
        sources, models, notes = _for_one_series(values, first, count, seed, dates)
    if replications is None and count < USUAL_REPLICATIONS:
        text = (
            f"To save time the fitted null has {count:,} draws rather than {USUAL_REPLICATIONS:,}. "
            "The p-value is valid, but less precise; set replications for more."
        )
        notes.append(Note("fewer-draws", text))
    description, nulls = f"{models}; the shocks keep their dates and sizes", []
    statistics = _statistics(tuple(outcomes), sources, count, workers or available_cores(), progress)
    for (spec, outcome), drawn in zip(outcomes.items(), statistics, strict=True):
        draws = against_rejecting(drawn, spec)
        distribution = BootstrapDistribution(spec, list(draws), seed)
        own = (*_undefined(drawn, spec), *beyond_all_draws(distribution, outcome.statistic))
        nulls.append(FittedNull(distribution, description, (*notes, *own), sources, draws))
    return nulls


def beside_tables(
    fitted: FittedNull, trial: Trial, tables: Distribution, workers: int | None
) -> tuple[str, ...]:
    """A note that says why, if the tables reject strongly and the fitted null does not."""
    from cvgen.nulls.fitted.stages import stages_of

    spec, statistic = trial.spec, trial.outcome.statistic
    if not only_tables_reject(statistic, tables, fitted.distribution):
        return ()
    count = max(default_replications(spec) // 10, FEWEST_REPLICATIONS)

    def redrawn(source: SeriesSource) -> Distribution:
        drawn = _statistics((spec,), [source], count, workers or available_cores(), None)[0]
        return BootstrapDistribution(spec, list(against_rejecting(drawn, spec)), DEFAULT_SEED)

    # Of several nulls, the one with most draws beyond the statistic gave the p-value.
    deciding = (rejecting_sign(spec) * (fitted.draws - statistic) <= 0).sum(axis=1).argmax()
    *earlier, (last, _) = stages_of(fitted.sources[deciding], trial)
    stages = [*((feature, redrawn(source)) for feature, source in earlier), (last, fitted.distribution)]
    return (disagreement(statistic, tables, stages),)


def _undefined(draws: Floats, spec: Specification) -> list[str]:
    undefined, count = int(np.count_nonzero(~np.isfinite(draws), axis=1).max()), draws.shape[1]
    if undefined > _MOST_UNDEFINED * count:
        problem = f"{undefined} of {count} draws from the fitted null have no {spec.test} statistic"
        allowed = "a series that moves on more dates, fewer lags, or errors = gaussian"
        raise SeriesError("series", None, allowed, problem=problem)
    text = f"{undefined:,} of {count:,} draws had no statistic, and count against rejecting."
    return [Note("undefined-draws", text)] * bool(undefined)


def _by_own_model(
    values: Floats, spec: Specification, outcome: Outcome, count: int, seed: int
) -> tuple[Sequence[SeriesSource], str, list[str]]:
    from cvgen.simulation.resampling import ResampledSeries
    from cvgen.simulation.sources import Stacked
    from cvgen.simulation.system_resampling import ResampledSystem

    fit = TESTS[spec.test].null.fit
    assert fit is not None
    model = fit(standardise(values, centre=spec.has_constant, together=spec.is_panel), spec, outcome)
    if callable(model.series):
        return [model.series(seed)], model.description, list(model.notes)
    if isinstance(model.series, VectorAutoregression):
        return [ResampledSystem(model.series, seed)], model.description, list(model.notes)
    parts = tuple(ResampledSeries(Recipes.of(series), count, seed) for series in model.series)
    return [parts[0] if values.ndim == 1 else Stacked(parts)], model.description, list(model.notes)


def _for_one_series(
    values: Floats, spec: Specification, count: int, seed: int, dates: Integers | None
) -> tuple[Sequence[SeriesSource], str, list[str]]:
    from cvgen.simulation.resampling import ResampledSeries

    fits = [fit_null(values[None], spec, null) for null in TESTS[spec.test].null.kinds]
    for fit in fits:
        _refuse_imprecise(fit.recipes)
    # With one recipe, any bound on its blocks will do; the draws do not depend on it.
    sources = [ResampledSeries(fit.recipes, count, seed, dates=dates) for fit in fits]
    return sources, "; or ".join(describe(fit, spec) for fit in fits), limits_met(fits[0], spec)


def against_rejecting(draws: Floats, spec: Specification) -> Floats:
    """Draws without a statistic, replaced by one more extreme than any that a series can have."""
    sign = rejecting_sign(spec)
    return np.where(np.isfinite(draws), draws, -sign * 1e30)


def _refuse_imprecise(recipes: Recipes) -> None:
    """Kernels work on sums of squares, in which a large enough jump or cycle would drown the shocks."""
    shocks = float(np.sqrt(np.mean(recipes.shocks**2)))
    largest = max(np.abs(recipes.pulses).max(), np.abs(recipes.spikes).max(), np.ptp(recipes.path) / 2)
    if 0 < _LARGEST_TERM * shocks < largest:
        problem = f"the series has a jump or a cycle {largest / shocks:.0e} times its usual shock"
        allowed = f"at most {_LARGEST_TERM:.0e} times, for a fitted null: take that part out first"
        raise SeriesError("series", None, allowed, problem=problem)


def _statistics(
    specs: tuple[Specification, ...],
    sources: Sequence[SeriesSource],
    count: int,
    workers: int,
    progress: Progress | None,
) -> Floats:
    """For each specification, a row of draws from each source."""
    from cvgen.simulation.batches import Batch

    batches = [Batch(specs, source, 0, count) for source in sources]
    seconds, total, done = fitted_seconds(specs[0], count), count * len(batches), 0.0
    if progress is None and seconds < _SECONDS_FOR_THREADS:
        return np.stack([batch.statistics() for batch in batches], axis=1)

    def report(amount: float) -> None:
        nonlocal done
        done += amount
        if progress is not None:
            progress(done / total)

    with ExitStack() as stack:
        advance: Advance = report
        if progress is None and seconds >= _SECONDS_FOR_A_BAR:
            announce_wait(f"drawing {count:,} series from the fitted null", seconds / workers)
            advance = stack.enter_context(progress_bar("Drawing", total))
        return np.stack([batch.statistics_on_threads(workers, advance) for batch in batches], axis=1)
