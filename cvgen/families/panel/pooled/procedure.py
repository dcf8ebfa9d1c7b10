"""IPS and Fisher's test: each unit's own test, and one statistic for them all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import caveats, merged
from cvgen.core.outcome import Outcome
from cvgen.core.series import Panel
from cvgen.core.specification import Specification
from cvgen.core.text import p_equals
from cvgen.core.text_tables import Table, figure
from cvgen.families.disagreement import disagreement, only_tables_reject
from cvgen.families.panel.convolution import chi_square_null, moments, null_of_mean
from cvgen.families.panel.sums import below
from cvgen.families.panel.unit_tests import Unit, each_unit, unit_specifications, with_units
from cvgen.families.runner import Options, Runner
from cvgen.families.validation import without_searches
from cvgen.results.bootstrap import BootstrapDistribution, beyond_all_draws
from cvgen.results.distribution import Distribution
from cvgen.results.result import Result, extended
from cvgen.results.trial import Judgement, Trial

_LEAST_PVALUE = 1e-300


@dataclass(frozen=True, kw_only=True, repr=False)
class PooledResult(Result):
    """`parts` holds each unit's own test."""

    def _statistics(self) -> Table:
        table = super()._statistics()
        if "w" not in self.details:
            return table
        header, keys = [*table.header, "W"], [*table.column_keys(), "w"]
        return replace(table, header=header, keys=keys, rows=[[*table.rows[0], figure(self.details["w"])]])

    def _further_null_rows(self) -> list[tuple[str, str]]:
        if (w := self.details.get("w")) is None:
            return []
        return [("W", f"{w:.4f}, which papers report; by the normal, {p_equals(below(w))}")]


def _pooled_test(runner: Runner, test: str, panel: Panel, options: Options) -> PooledResult:
    spec = runner.specify(test, panel, options)
    specs = unit_specifications(runner, panel, options)
    # Pooling needs each unit's Gaussian null beside a fitted one.
    tabulated = list(dict.fromkeys(specs)) * (runner.errors == "fitted")
    with (
        runner.expecting(specs, f"testing {spec.variables:,} units"),
        runner.by_tables().expecting(tabulated),
    ):
        units = each_unit(runner, panel, options)
    result = extended(_pooled(runner, spec, panel, units, options), PooledResult)
    return with_units(result, panel, units, assumes_independence=True)


def _pooled(
    runner: Runner, spec: Specification, panel: Panel, units: Sequence[Unit], options: Options
) -> Result:
    of_statistics, trials = spec.test == "ips", [unit.trial for unit in units]
    wanted = [trial.spec for trial in trials], [without_searches(one.spec, one.outcome) for one in trials]
    known = {unit_spec: runner.tabulated(unit_spec) for unit_spec in dict.fromkeys([*wanted[0], *wanted[1]])}
    searched, fixed = ([known[unit_spec] for unit_spec in specs] for specs in wanted)

    def pool(statistics: Sequence[Any], unit_nulls: list[Distribution]) -> Floats:
        if of_statistics:
            return np.asarray(np.mean(statistics, axis=0))
        pvalues = [null.pvalue(values) for null, values in zip(unit_nulls, statistics, strict=True)]
        return np.asarray(-2 * np.log(np.maximum(pvalues, _LEAST_PVALUE)).sum(axis=0))

    def null_of(unit_nulls: list[Distribution]) -> Distribution:
        if of_statistics:
            return null_of_mean(spec, Counter(unit_nulls))
        return chi_square_null(spec, unit_nulls[0].table_version)

    observed = [trial.outcome.statistic for trial in trials]
    statistic, null = float(pool(observed, searched)), null_of(searched)
    judgement = Judgement(
        null=null,
        errors="gaussian",
        pvalue_gaussian=null.pvalue(statistic),
        pvalue_fixed=null_of(fixed).pvalue(float(pool(observed, fixed))),
        table_version=null.table_version,
    )
    if runner.errors == "fitted":
        draws = [unit.judgement.draws for unit in units if unit.judgement.draws is not None]
        count = min(map(len, draws))
        null = BootstrapDistribution(
            spec, [pool([each[:count] for each in draws], searched)], units[0].result.seed
        )
        model = "each unit's own fitted null, with one sign a date for all, which keeps their correlation"
        own = merged(panel.names, [caveats(unit.judgement.notes) for unit in units])
        notes = (*own, *beyond_all_draws(null, statistic))
        if only_tables_reject(statistic, judgement.null, null):
            # Shuffled separately, the units' draws keep their own nulls and lose their correlation.
            rng = np.random.default_rng(0)
            shuffled = pool([rng.permutation(each[:count]) for each in draws], searched)
            stages = [
                ("the units' own serial correlation or variance", BootstrapDistribution(spec, [shuffled], 0)),
                ("correlation between the units", null),
            ]
            notes += (disagreement(statistic, judgement.null, stages),)
        judgement = replace(judgement, null=null, errors="fitted", error_model=model, notes=notes)
    scores = (
        {"standardised": moments(Counter(searched)), "w": moments(Counter(fixed))} if of_statistics else {}
    )
    outcome = Outcome(
        statistic,
        max(trial.outcome.rows for trial in trials),
        max(trial.outcome.lags for trial in trials),
        details={name: (statistic - mean) / spread for name, (mean, spread) in scores.items()},
        notes=tuple(merged(panel.names, [trial.outcome.notes for trial in trials])),
    )
    return runner.result(Trial(panel, options, spec, outcome), judgement)


PROCEDURES = dict.fromkeys(("ips", "fisher"), _pooled_test)
