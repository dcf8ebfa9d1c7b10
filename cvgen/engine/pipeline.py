"""Specify a test for the data, compute its statistic, and judge that by a null."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Definition, Procedure
from cvgen.core.errors import InputError, SeriesError, brief
from cvgen.core.null_options import NULL_OPTIONS, Errors, split_null_options
from cvgen.core.parsing import as_word
from cvgen.core.progress import announce_wait, announced_wait
from cvgen.core.registry import TESTS, find_routine, find_test
from cvgen.core.series import Series, System
from cvgen.core.specification import AUTO, Specification
from cvgen.engine.further_columns import terms_for, wandering_columns
from cvgen.engine.perfect_fits import compute_or_shorten
from cvgen.families.runner import Options, procedure_of
from cvgen.families.series_costs import statistic_seconds
from cvgen.families.validation import refuse_foreign_options, specify
from cvgen.nulls.backends import Backend
from cvgen.nulls.sources import GaussianNulls, NullSource, source_for
from cvgen.nulls.work import work_of
from cvgen.results.distribution import Distribution
from cvgen.results.result import Break, Result
from cvgen.results.trial import Judgement, Trial
from cvgen.simulation.workload import available_cores
from cvgen.tables.on_the_spot import SEED

# Options that are also fields of a result, as they were given.
_ECHOED = ("nobs", "trend", "max_lags", "max_frequency", "break_in", "breaks", "trim")


def specify_for(test: str, series: Series, options: Mapping[str, Any]) -> Specification:
    """The test as it will be run on this series."""
    if options.get("nobs") is not None:
        raise InputError("nobs", options["nobs"], "no nobs with a series: its length is used")
    definition, resolved = find_test(test), {**options, "nobs": len(series)}
    for name in definition.data.lookup_only:
        if options.get(name) is not None:
            raise InputError(name, options[name], f"no {name} on data: only a look-up takes it")
    if definition.data.from_data is not None:
        resolved |= definition.data.from_data(series, options)
    resolved |= terms_for(definition, series, options)
    date = options.get("break_at")
    if date is not None and as_word(date) != AUTO and "break_at" in definition.arguments.options:
        resolved["break_at"] = series.position(date)
    try:
        return specify(test, resolved, on_series=True)
    except InputError as refusal:
        if refusal.field == "break_at" and isinstance(at := resolved.get("break_at"), int) and at != date:
            problem = f"break_at = {brief(date)} is number {at} of the values tested"
            raise InputError("break_at", date, refusal.allowed, problem=problem) from None
        if refusal.field in ("variables", "units"):
            problem = f"{test} was given {len(series.values)} series"
            raise SeriesError("series", len(series.values), refusal.allowed, problem=problem) from None
        if refusal.field != "nobs":
            raise
        problem = f"the series is too short for {test} with these options: it has {len(series)} observations"
        if isinstance(series, System):
            problem = f"{series.name} are too short for {test} with these options: T = {len(series)}"
        raise SeriesError("series", len(series), refusal.allowed, problem=problem) from None


@dataclass(frozen=True)
class Pipeline:
    """The runner that families' procedures get. Copies share `trials`, so a statistic is computed once."""

    nulls: NullSource
    companions: bool = True
    # False where the caller has declared its work as a whole.
    declares_work: bool = True
    trials: dict[Hashable, Trial] | None = None

    @property
    def errors(self) -> Errors:
        return self.nulls.errors

    def answer(self, test: str, data: Series, options: Options) -> Any:
        """By the family's own procedure."""
        routine = find_routine(test)
        if isinstance(routine, Procedure):
            foreign = {name: value for name, value in options.items() if name not in routine.options}
            refuse_foreign_options(routine.id, foreign, [*routine.options, *NULL_OPTIONS])
        return procedure_of(routine)(self, routine.id, data, options)

    def specify(self, test: str, data: Series, options: Options) -> Specification:
        return specify_for(test, data, options)

    @contextmanager
    def expecting(self, specs: Iterable[Specification], what: str = "") -> Iterator[None]:
        counts = Counter(specs if self.declares_work else ())
        work = work_of(counts, self.nulls)
        if counts:
            self.nulls.backend.admit(work)
        seconds = work.computing + work.drawing / available_cores()
        with announced_wait(what, seconds) if what else nullcontext():
            yield

    def compute(self, test: str, data: Series, options: Options) -> Trial:
        spec = specify_for(test, data, options)
        if self.trials is not None and (known := self.trials.get((spec, data))):
            return known
        seconds = statistic_seconds(spec, data.values)
        announce_wait(f"the {spec.test} statistic of {spec.nobs:,} values", seconds)
        trial = Trial(data, options, *compute_or_shorten(data.values, spec, options))
        return trial if self.trials is None else self.trials.setdefault((spec, data), trial)

    def judge(self, trial: Trial) -> Judgement:
        return self.nulls.judge([trial])[0]

    def judge_together(self, *trials: Trial) -> list[Judgement]:
        return self.nulls.judge(trials)

    def result(self, trial: Trial, judgement: Judgement | None = None) -> Result:
        return _result(trial, judgement or self.judge(trial))

    def run(self, test: str, data: Series, options: Options) -> Result:
        return self.result(self.compute(test, data, options))

    def tabulated(self, spec: Specification) -> Distribution:
        return self.nulls.backend.distribution(spec)

    def by_tables(self) -> Pipeline:
        return replace(self, nulls=GaussianNulls(self.nulls.backend))

    def null_series(self, spec: Specification, judgement: Judgement, count: int, seconds: float) -> Floats:
        from cvgen.lanes.arrays import aligned_empty
        from cvgen.lanes.vector import LANES
        from cvgen.simulation.sources import null_source

        self.nulls.backend.effort(spec, seconds)
        source = judgement.source or null_source(spec, TESTS[spec.test].null.kinds[0], SEED)
        source.fill(0, series := aligned_empty(-(-count // LANES), *source.shape))
        return series


def analyse(test: str, data: Series, options: Options, backend: Backend, **how: Any) -> Any:
    """A routine's answer. `options` hold those of the null too, and `how` are the pipeline's own fields."""
    null_options, test_options = split_null_options(options, find_routine(test).errors)
    return Pipeline(source_for(null_options, backend), **how).answer(test, data, test_options)


def _result(trial: Trial, judgement: Judgement) -> Result:
    spec, outcome, data, null = trial.spec, trial.outcome, trial.data, judgement.null
    definition, options = TESTS[spec.test], spec.options()
    echoed: dict[str, Any] = {name: options.get(name) for name in _ECHOED}
    dates = tuple(date + data.skipped for date in outcome.break_dates)
    return Result(
        test=spec.test,
        title=definition.title,
        name=data.name,
        names=trial.names,
        transformations=data.transformations,
        statistic=outcome.statistic,
        rejects=definition.tail,
        null_hypothesis=definition.null_hypothesis,
        alternative=definition.alternative,
        nobs_used=outcome.rows,
        options=options,
        **echoed,
        lags=outcome.lags,
        lag_rule=_lag_rule(definition, spec, trial.asked),
        frequency=outcome.frequency,
        break_at=dates[0] if len(dates) == 1 else dates or None,
        break_dates=tuple(Break(data.label(at), data.label(at + 1)) for at in outcome.break_dates),
        break_searched=bool(dates) and spec.known_fraction is None and not spec.known_breaks,
        further_terms={name: value.labels for name, value in options.items() if hasattr(value, "labels")},
        details=_in_users_positions(definition, outcome.details, data),
        null=null,
        pvalue=null.pvalue(outcome.statistic),
        pvalue_se=null.pvalue_se(outcome.statistic),
        pvalue_fixed=judgement.pvalue_fixed,
        pvalue_gaussian=judgement.pvalue_gaussian,
        critical_values=null.critical_values(),
        source=null.source,
        extrapolated=null.extrapolated(outcome.statistic),
        table_version=judgement.table_version,
        errors=judgement.errors,
        error_model=judgement.error_model,
        errors_doubtful=judgement.doubtful,
        notes=(*data.notes, *wandering_columns(spec), *outcome.notes, *judgement.notes),
        _trial=None if definition.statistic.design is None else trial,
    )


def _in_users_positions(definition: Definition, details: Mapping[str, Any], series: Series) -> dict[str, Any]:
    """As in `break_at`, values lost to trimming or differencing still count."""
    return {
        name: np.add(value, series.skipped).tolist() if definition.statistic.details[name].dated else value
        for name, value in details.items()
    }


def _lag_rule(definition: Definition, spec: Specification, options: Mapping[str, Any]) -> str | None:
    """A rule that depends on T alone has become a number in the specification."""
    asked = (
        definition.arguments.series_defaults.get("lags") if options.get("lags") is None else options["lags"]
    )
    rule = spec.lags if isinstance(spec.lags, str) else as_word(asked)
    return rule if rule in definition.arguments.lag_rules else None
