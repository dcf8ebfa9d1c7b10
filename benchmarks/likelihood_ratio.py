"""The size and power of `lr`, beside the fitted ADF and DF-GLS and the bound that no test can pass.

python -m benchmarks.likelihood_ratio [size] [shaped] [power]
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.signal import lfilter
from statsmodels import datasets

import cvgen
from benchmarks.processes import Errors, real_series
from benchmarks.rates import save
from cvgen.core.arrays import Floats
from cvgen.families.unit_root.likelihood_ratio import table
from cvgen.families.unit_root.likelihood_ratio.kernel import log_likelihoods
from cvgen.families.unit_root.likelihood_ratio.likelihood import Likelihoods
from cvgen.families.unit_root.likelihood_ratio.models import Model
from cvgen.families.validation import specify
from cvgen.lanes.engines import LANES, stay_compiled
from cvgen.nulls.fitted.many import fitted_pvalues
from cvgen.numerics.terms import Terms
from cvgen.simulation.batches import statistics_of

SEED = 24
SERIES, BOOTSTRAPPED_SERIES, DRAWS = 4000, 1000, 79
# Most lie between the table's lengths.
LENGTHS = (20, 28, 57, 100, 135, 150)
NULLS = {
    "Gaussian": Errors(),
    **{f"AR {ar}": Errors(ar=(ar,)) for ar in (0.5, -0.5, 0.8)},
    **{f"MA {ma}": Errors(ma=(ma,)) for ma in (0.5, -0.5)},
    "t(5)": Errors(innovations="t5"),
    "GARCH": Errors(innovations="garch"),
    "s.d. 3 to 1": Errors(deviations=((0, 3), (0.2, 1))),
    "s.d. 1 to 3": Errors(deviations=((0.8, 3),)),
    "jump": Errors(jumps=((0.5, 10),)),
    "ARMA 0.7, -0.3": Errors(ar=(0.7,), ma=(-0.3,)),
    "AR 0.3, 0.3": Errors(ar=(0.3, 0.3)),
    "skewed": Errors(innovations="skewed"),
    "AR 0.4, GARCH": Errors(ar=(0.4,), innovations="garch"),
    "s.d. 1, 4, 1": Errors(deviations=((0.4, 4), (0.6, 1))),
    "AR 0.3, two jumps": Errors(ar=(0.3,), jumps=((0.3, 8), (0.7, -6))),
    "two spikes": Errors(spikes=((0.25, 7), (0.6, -7))),
    "AR -0.3 at lag 4": Errors(ar=(0, 0, 0, -0.3)),
    "MA -0.3, -0.2": Errors(ma=(-0.3, -0.2)),
    "MA -0.8": Errors(ma=(-0.8,)),
}
# A length, a name, a process that is stationary unless it has a root of its own, and the root for a bound.
POWER = (
    (30, "root 0", Errors(), 0.0),
    (30, "root 0.5", Errors(ar=(0.5,)), 0.5),
    (57, "root 0.5", Errors(ar=(0.5,)), 0.5),
    (57, "root 0.75", Errors(ar=(0.75,)), 0.75),
    (57, "cycle", Errors(ar=(1.2, -0.45)), None),
    (57, "walk", Errors(root=1), None),
    (57, "walk, MA -0.5", Errors(ma=(-0.5,), root=1), None),
    (100, "root 0.75", Errors(ar=(0.75,)), 0.75),
    (200, "root 0.9", Errors(ar=(0.9,)), None),
    (300, "root 0.93", Errors(ar=(0.93,)), None),
    (300, "root 0.93, starting far off", Errors(root=0.93, deviations=((0, 8), (1 / 300, 1))), None),
    (80, "root 0.5", Errors(ar=(0.5,)), 0.5),
    (80, "root 0.75", Errors(ar=(0.75,)), 0.75),
    (200, "root 0.5", Errors(ar=(0.5,)), None),
    (100, "root 0.5", Errors(ar=(0.5,)), 0.5),
    (100, "cycle", Errors(ar=(1.2, -0.45)), None),
    (100, "root 0.5, s.d. 3 to 1", Errors(ar=(0.5,), deviations=((0, 3), (0.2, 1))), None),
    (140, "root 0.5", Errors(ar=(0.5,)), 0.5),
    (140, "root 0.8", Errors(ar=(0.8,)), 0.8),
    (140, "root 0.5, s.d. 3 to 1", Errors(ar=(0.5,), deviations=((0, 3), (0.2, 1))), None),
)


def percent_rejected(series: Floats, trend: str) -> str:
    options = {"nobs": series.shape[1], "trend": trend}
    statistics = statistics_of((specify("lr", options),), series)[0]
    return f"{100 * np.mean(statistics > cvgen.distribution('lr', **options).critical_value(0.05)):.1f}"


def size() -> Iterator[dict[str, object]]:
    for number, (name, errors) in enumerate(NULLS.items()):
        for nobs in LENGTHS:
            series = errors.draw(np.random.default_rng([SEED, number, nobs]), SERIES, nobs, 1)
            yield {"errors": name, "nobs": nobs, **_by_trend(series)}


def shaped() -> Iterator[dict[str, object]]:
    for number, (name, values) in enumerate((real_series() | _held_out()).items()):
        # The latest stretch that the test takes, after the three values that the fit loses.
        series = walks_like(values[-table.LONGEST - 3 :], np.random.default_rng([SEED, number]))
        yield {
            "like": name,
            "held_out": name not in real_series(),
            "nobs": series.shape[1],
            **_by_trend(series),
        }


def _by_trend(series: Floats) -> dict[str, str]:
    return {trend: percent_rejected(series, trend) for trend in table.TRENDS}


def walks_like(values: Floats, rng: np.random.Generator) -> Floats:
    """An AR(2) fitted to the demeaned differences, run on its residuals with random signs, and summed."""
    changes = np.diff(values) - np.diff(values).mean()
    past = np.column_stack([changes[1:-1], changes[:-2]])
    ar = np.linalg.lstsq(past, changes[2:], rcond=None)[0]
    shocks = (changes[2:] - past @ ar) * rng.choice([-1.0, 1.0], (SERIES, len(past)))
    return np.asarray(lfilter([1], [1, *-ar], shocks).cumsum(axis=1))


def _held_out() -> dict[str, Floats]:
    """Series from statsmodels that had no part in choosing the test's models."""
    chosen = {
        "macrodata": ("realgovt", "realdpi", "pop", "infl", "realint"),
        "danish_data": ("lrm", "lry", "lpy", "ibo", "ide"),
        "interest_inflation": ("R",),
        "nile": ("volume",),
        "elnino": ("JAN", "JUL"),
        "copper": ("COPPERPRICE", "ALUMPRICE"),
    }
    frames = {name: getattr(datasets, name).load_pandas().data for name in chosen}
    return {
        f"{name}/{column}": frames[name][column].to_numpy(float) for name in chosen for column in chosen[name]
    }


def power() -> Iterator[dict[str, object]]:
    for number, (nobs, name, errors, root) in enumerate(POWER):
        rng = np.random.default_rng([SEED, number])
        series = errors.draw(rng, SERIES, nobs, 0)
        specs = [specify(test, {"nobs": nobs, "trend": "ct"}, on_series=True) for test in ("adf", "dfgls")]
        pvalues = fitted_pvalues(specs, series[:BOOTSTRAPPED_SERIES], DRAWS, SEED)
        adf, dfgls = (f"{100 * share:.1f}" for share in np.mean(pvalues <= 0.05, axis=1))
        yield {
            "series": name,
            "nobs": nobs,
            "fitted_adf": adf,
            "fitted_dfgls": dfgls,
            "lr": percent_rejected(series, "ct") if nobs <= table.LONGEST else "",
            "bound": "" if root is None else f"{100 * min(_most_power(series, root, rng)):.1f}",
        }


def _most_power(series: Floats, root: float, rng: np.random.Generator) -> Iterator[float]:
    """Of the Neyman-Pearson test against each walk with MA(1) errors. No valid test can pass the least."""
    nobs = series.shape[1]
    for ma in (0, -0.2, -0.35, -0.5):
        pair = Likelihoods.of([Model(1, 0, ma=ma), Model(0, root)], Terms("ct").columns(nobs))
        null, alternative = (
            np.diff(log_likelihoods(pair, rows.reshape(-1, LANES, nobs).transpose(0, 2, 1).copy()), axis=0)
            for rows in (Errors(ma=(ma,)).draw(rng, 4 * SERIES, nobs, 1), series)
        )
        yield float(np.mean(alternative > np.quantile(null, 0.95)))


if __name__ == "__main__":
    stay_compiled()
    save("lr", size, shaped, power)
