"""`python -m benchmarks.panel_size`: size and power of the panel tests, in docs/data/panel_size.csv.

Each panel is judged by the normal limit, as other programs do, and by the Gaussian and the fitted null.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np

import cvgen
from benchmarks.panel_processes import NULLS, POWER, REGRESSORS, panels
from benchmarks.rates import ALPHA
from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.panel.westerlund.statistic import standardised
from cvgen.families.validation import specify
from cvgen.lanes.engines import stay_compiled
from cvgen.numerics.regression import standardise
from cvgen.results.bootstrap import rejecting_sign
from cvgen.simulation.batches import Batch, statistics_of
from cvgen.simulation.sources import null_source

OUTPUT = Path(__file__).parents[1] / "docs" / "data" / "panel_size.csv"
SEED, DRAWS = 2002, 79
# The Gaussian null's own size is measured on far more panels, since it needs no fit.
PANELS, GAUSSIAN_PANELS = 400, 40_000
KINDS = {
    "unit roots": ("llc", "breitung", "cips"),
    "stationarity": ("hadri",),
    "independence": ("cd",),
    "no cointegration": ("pedroni", "kao", "westerlund"),
}
_OPTIONS: dict[str, dict[str, Any]] = {"cd": {"of": "adf"}}
_MAIN = ("Gaussian", "common factor", "AR 0.5")


def cells() -> Iterator[tuple[str, int, int, str, str]]:
    """The null's kind, units, T, trend and process. A common factor is CD's alternative."""
    grid = [
        (units, nobs, "c", process) for nobs, units, process in product((30, 100), (10, 30), (*_MAIN, POWER))
    ]
    grid += [(30, 30, "c", process) for process in NULLS if process not in _MAIN]
    grid += [(30, 30, "ct", process) for process in (*_MAIN, POWER)]
    for cell, kind in product(grid, KINDS):
        if kind != "independence" or "factor" not in cell[3]:
            yield kind, *cell


def specifications(test: str, units: int, nobs: int, trend: str) -> tuple[Specification, ...]:
    """With the defaults of a call on data."""
    definition = TESTS[test]
    options = {"nobs": nobs, "units": units, "trend": trend, **_OPTIONS.get(test, {})}
    options |= {"variables": 1 + REGRESSORS} if definition.data.several_variables else {}
    if trend not in definition.arguments.trends:
        return ()
    return definition.simulation.siblings(specify(test, options, on_series=True))


def fitted_rejections(groups: Sequence[tuple[Specification, ...]], data: Floats, observed: Floats) -> Floats:
    """The groups of specifications share the model of their null."""
    first, beyond = groups[0][0], []
    fit, signs = (
        TESTS[first.test].null.fit,
        np.array([rejecting_sign(spec) for specs in groups for spec in specs]),
    )
    assert fit is not None
    for number, panel in enumerate(standardise(data, centre=True, together=True)):
        source = fit(panel, first, Outcome(0.0, 0)).series(number)  # type: ignore[operator]
        draws = np.vstack([Batch(specs, source, 0, DRAWS).statistics() for specs in groups])
        beyond.append(np.sum(signs[:, None] * (draws - observed[:, [number]]) <= 0, axis=1))
    return np.asarray(np.mean((1 + np.array(beyond)) / (1 + DRAWS) <= ALPHA, axis=0))


def _by_normal(spec: Specification, statistics: Floats) -> float | None:
    if spec.test == "cips":
        return None
    scores = standardised(statistics, spec) if spec.test == "westerlund" else statistics
    level = ALPHA / (1 + TESTS[spec.test].statistic.by_magnitude)
    return float(np.mean(rejecting_sign(spec) * scores <= NormalDist().inv_cdf(level)))


def rows_of(kind: str, units: int, nobs: int, trend: str, process: str) -> Iterator[list[Any]]:
    groups = [specs for test in KINDS[kind] if (specs := specifications(test, units, nobs, trend))]
    data = panels(kind, process, PANELS, units, nobs, SEED)
    observed = np.vstack([statistics_of(specs, data) for specs in groups])
    fitted = fitted_rejections(groups, data, observed)
    if process == "Gaussian":
        source = null_source(groups[0][0], "random-walk", SEED)
        observed = np.vstack([Batch(specs, source, 0, GAUSSIAN_PANELS).statistics() for specs in groups])
    for spec, statistics, rate in zip(
        (spec for specs in groups for spec in specs), observed, fitted, strict=True
    ):
        gaussian = np.mean(cvgen.pvalue(spec.test, statistics, **spec.options()) <= ALPHA)
        rates = (
            "" if each is None else f"{100 * each:.1f}"
            for each in (_by_normal(spec, statistics), gaussian, rate)
        )
        test = spec.test.removesuffix("-v")
        yield [test, spec.option("part") or "", units, nobs, trend, process, len(statistics), PANELS, *rates]


def main() -> None:
    """Cells that the file already has are kept, so a run can be resumed. Delete it to start afresh."""
    stay_compiled()
    OUTPUT.parent.mkdir(exist_ok=True)
    header = "test,part,units,nobs,trend,process,panels,fitted_panels,normal,gaussian,fitted\n"
    if not OUTPUT.exists():
        OUTPUT.write_text(header)
    done = {(row[0], *row[2:6]) for row in csv.reader(OUTPUT.read_text().splitlines())}
    for kind, *cell in cells():
        if (KINDS[kind][0], *map(str, cell)) not in done:
            rows = list(rows_of(kind, *cell))  # type: ignore[arg-type]
            with OUTPUT.open("a", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
