"""`python -m benchmarks.panels`: the table of docs/tests/panels.md."""

from __future__ import annotations

import numpy as np
from scipy.signal import lfilter

import cvgen
from benchmarks.rates import (
    ALPHA,
    by_tables,
    calming,
    percent,
    publish,
)
from cvgen.core.arrays import Floats
from cvgen.core.text_tables import Table
from cvgen.families.validation import specify

SEED, UNITS, NOBS, PANELS = 2003, 12, 50, 400


def shocks(count: int, units: int = UNITS, nobs: int = NOBS) -> Floats:
    return np.random.default_rng([SEED, units, nobs]).standard_normal((count, units + 1, nobs))


def processes() -> dict[str, Floats]:
    common, own = np.split(shocks(PANELS), [1], axis=1)
    loadings = np.random.default_rng(SEED).uniform(0, 2, (PANELS, UNITS, 1))
    roots = np.where(np.arange(UNITS) % 2, 0.8, 1)
    return {
        "Gaussian": own.cumsum(axis=2),
        "a common factor": (own + loadings * common).cumsum(axis=2),
        "s.d. 3 to 1": calming(own).cumsum(axis=2),
        "a factor, and AR 0.4": lfilter([1], [1, -0.4], own + loadings * common).cumsum(axis=2),
        "a factor, and MA -0.4": lfilter([1, -0.4], [1], own + loadings * common).cumsum(axis=2),
        "power: half have a root of 0.8": np.stack(
            [lfilter([1], [1, -root], own[:, at]) for at, root in enumerate(roots)], 1
        ),
    }


def _rates(test: str, panels: Floats) -> str:
    """By the tables and by the fitted null, and how often the first is doubted."""
    routine = getattr(cvgen, test)
    plain = [routine(panel.T) for panel in panels]
    fitted = [
        routine(panel.T, errors="fitted", replications=99, seed=seed) for seed, panel in enumerate(panels)
    ]
    rates = (np.mean([result.pvalue <= ALPHA for result in results]) for results in (plain, fitted))
    return percent(*rates, np.mean([result.errors_doubtful for result in plain]))


def _exact_size(test: str, units: int, nobs: int) -> float:
    panels = shocks(10_000, units, nobs)[:, 1:].cumsum(axis=2)
    if test != "fisher":
        return by_tables(specify(test, {"nobs": nobs, "units": units}, on_series=True), panels)
    pvalues = cvgen.screen("adf", panels.reshape(-1, nobs).T).pvalue.reshape(-1, units)
    return float(np.mean(cvgen.pvalue("fisher", -2 * np.log(pvalues).sum(axis=1), units=units) <= ALPHA))


def size() -> Table:
    tests = ("ips", "fisher", "cips")
    rows = [
        [f"{units} units, T = {nobs}", *(percent(_exact_size(test, units, nobs)) for test in tests)]
        for units, nobs in ((5, 103), (40, 25))
    ]
    rows += [[name, *(_rates(test, panels) for test in tests)] for name, panels in processes().items()]
    return Table(["panel", *tests], rows)


if __name__ == "__main__":
    publish("tests/panels.md", size)
