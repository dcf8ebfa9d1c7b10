"""`python -m benchmarks.dummies [gaussian|fitted|drift|speed]`: the figures of docs/tests/dummies.md."""

from __future__ import annotations

import os
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads

import numpy as np
from scipy.signal import lfilter
from statsmodels.tsa.stattools import coint

import cvgen
from benchmarks.rates import ALPHA, DRAWS, processor_seconds, save
from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.series import Series, System
from cvgen.core.specification import Specification
from cvgen.engine.pipeline import analyse
from cvgen.families.validation import specify
from cvgen.nulls.backends import backend_from
from cvgen.simulation.batches import statistics_of

SEED = 2000
GAUSSIAN_SERIES, FITTED_SERIES = 40_000, 600
Row = dict[str, Any]

# Each test with its options, and the option that dates its dummy.
MODELS: list[tuple[str, Row, str]] = [
    ("adf", {"lags": "aic"}, "step_at"),
    ("adf", {"lags": "aic"}, "impulse_at"),
    ("engle-granger", {"variables": 2, "lags": "aic"}, "step_at"),
    ("bounds-f", {"variables": 3, "bound": "i1", "lags": 1}, "step_at"),
    ("bounds-f", {"variables": 3, "bound": "i1", "lags": 1}, "impulse_at"),
    ("bounds-t", {"variables": 3, "bound": "i1", "lags": 1}, "step_at"),
    ("bounds-fx", {"variables": 3, "bound": "i1", "lags": 1}, "step_at"),
    ("fourier-adl", {"variables": 2, "frequency": 1, "lags": 1}, "step_at"),
    ("johansen-trace", {"variables": 3, "case": 2, "lags": 1}, "step_at"),
    ("johansen-trace", {"variables": 3, "case": 2, "lags": 1}, "break_at"),
    ("johansen-trace", {"variables": 3, "case": 4, "lags": 1}, "break_at"),
    ("johansen-trace", {"variables": 2, "weakly_exogenous": 1, "case": 2, "lags": 1}, "break_at"),
]


def _models(nobs: int) -> Iterator[tuple[Row, Specification]]:
    for test, options, dummy in MODELS:
        shown = ", ".join(f"{name}={value}" for name, value in options.items())
        row = {"test": test, "options": shown, "dummy": dummy, "nobs": nobs}
        yield row, specify(test, {"nobs": nobs, **options, dummy: nobs // 2})


def _shocks(spec: Specification, count: int, stream: int) -> Floats:
    return np.random.default_rng([SEED, stream, spec.length]).standard_normal(
        (count, spec.variables, spec.length)
    )


def _rate(spec: Specification, statistics: Floats) -> float:
    return round(100 * float(np.mean(cvgen.pvalue(spec.test, statistics, **spec.options()) <= ALPHA)), 2)


def gaussian() -> Iterator[Row]:
    """Independent walks, with the dummy in the middle and no true effect."""
    for row, spec in (pair for nobs in (50, 100) for pair in _models(nobs)):
        walks = _shocks(spec, GAUSSIAN_SERIES, 0).cumsum(axis=2)
        statistics = statistics_of((spec,), walks[:, 0] if spec.variables == 1 else walks)[0]
        usual = specify(spec.test, spec.without_fixed_columns().options() | _without_exogenous(spec))
        yield row | {"size": _rate(spec, statistics), "size_by_usual_table": _rate(usual, statistics)}


def _without_exogenous(spec: Specification) -> Row:
    return {"weakly_exogenous": None} if spec.option("weakly_exogenous") else {}


def _with_effects(spec: Specification, dummy: str, effect: float, *, alternative: bool) -> Floats:
    """Changes are AR(1) 0.3. `effect` is a change of drift, or a tenth of a shift or an impulse."""
    shocks, since = _shocks(spec, FITTED_SERIES, 1), np.arange(1, spec.length + 1) - spec.length // 2
    in_levels = spec.test == "engle-granger" or (dummy, spec.option("case")) == ("break_at", 2)
    pulse = 10.0 * (since == 1 if in_levels else since == 0)
    moves = effect * (pulse if in_levels or dummy == "impulse_at" else since > 0)
    direct = in_levels or dummy == "break_at"
    changes = lfilter(
        [1], [1, -0.3], shocks + (0 if direct else moves * (np.arange(spec.variables) == 0)[:, None])
    )
    z = changes.cumsum(axis=2)
    if alternative:
        z[:, 0] = lfilter([1], [1, -0.6], changes[:, 0]) + (z[:, -1] if spec.variables > 1 else 0)
    z[:, 0] += moves.cumsum() * direct
    return z


def _fitted_pvalues(spec: Specification, series: Floats, **more: Any) -> Floats:
    test, names = TESTS[spec.test], tuple(map(str, range(spec.variables)))
    options = {name: value for name, value in spec.options().items() if name in test.option_names}
    options |= {"errors": "fitted", "replications": DRAWS, **more}
    data = (Series(z[0]) if test.data.is_one_series else System(z, names=names) for z in series)
    run = partial(analyse, spec.test, backend=backend_from(None, None), companions=False)
    return np.array([run(one, options | {"seed": seed}).pvalue for seed, one in enumerate(data)])


def _percent(rejections: Any) -> float:
    return round(100 * float(np.mean(rejections)), 1)


def fitted() -> Iterator[Row]:
    """The fitted null where the dummy has no true effect, a small one and a large one."""
    for row, spec in (pair for nobs in (50, 100) for pair in _models(nobs)):
        for name, effect in (("none", 0.0), ("small", 0.3), ("large", 2.0))[2 * (spec.nobs == 50) :]:
            series = _with_effects(spec, row["dummy"], effect, alternative=False)
            size = _percent(_fitted_pvalues(spec, series) <= ALPHA)
            series = _with_effects(spec, row["dummy"], effect, alternative=True)[: FITTED_SERIES // 3]
            power = _percent(_fitted_pvalues(spec, series) <= ALPHA) if name == "large" else None
            yield row | {"effect": name, "size": size, "power": power}


def drift() -> Iterator[Row]:
    """Johansen's trace in case 3, by a null that keeps the drift always, or only if BIC wants it."""
    from cvgen.families.cointegration.johansen.drift import has_drift
    from cvgen.numerics.regression import standardise

    for (count, nobs), ar, mean in product(((2, 100), (4, 60)), (0.0, 0.7), (0.0, 0.2, 0.6)):
        row = {"series": count, "nobs": nobs, "ar_of_changes": ar, "drift": mean}
        for name, true_rank, tested in (("size_rank_0", 0, 0), ("size_rank_1", 1, 1), ("power", 1, 0)):
            spec = specify(
                "johansen-trace",
                {"nobs": nobs, "variables": count, "lags": 1, "rank": tested, "drift": "none"},
            )
            shocks = _shocks(spec, FITTED_SERIES // (1 + (name == "power")), 2)
            z = lfilter([1], [1, -ar], shocks + mean).cumsum(axis=2)
            if true_rank:
                z[:, 0] = z[:, 1] + lfilter([1], [1, -0.6], shocks[:, 0])
            kept = _fitted_pvalues(spec, z, drift="strong")
            clear = np.array([has_drift(standardise(one, centre=True), spec, 1) for one in z])
            by_bic = kept.copy()
            by_bic[~clear] = _fitted_pvalues(spec, z[~clear])
            row |= {f"{name}_kept": _percent(kept <= ALPHA), f"{name}_by_bic": _percent(by_bic <= ALPHA)}
        yield row


def speed() -> Iterator[Row]:
    """Processor seconds with compiled kernels and nothing cached; and the screen of pairs."""
    z = np.random.default_rng(SEED).standard_normal((500, 200)).cumsum(axis=0)
    calls = {
        "adf": partial(cvgen.adf, z[:100, 0]),
        "engle_granger": partial(cvgen.engle_granger, z[:100, :3]),
        "bounds": partial(cvgen.bounds, z[:100, :3]),
        "fourier_adl": partial(cvgen.fourier_adl, z[:100, :3]),
        "johansen": partial(cvgen.johansen, z[:100, :3], errors="gaussian", case=2),
    }
    with tempfile.TemporaryDirectory() as os.environ["CVGEN_CACHE_DIR"]:
        for name, call in calls.items():
            call(step_at=40)
            started = time.process_time()
            call(step_at=60)
            yield {"work": f"{name} with a step, T = 100", "seconds": round(time.process_time() - started, 2)}
    ours = processor_seconds(partial(cvgen.screen, "engle-granger", z))
    loop = processor_seconds(lambda: [coint(z[:, 0], x) for x in z.T[1:21]], 2) / 20 * 19_900
    yield {"work": "19,900 pairs, T = 500", "seconds": round(ours, 2), "times_coint": round(loop / ours)}


if __name__ == "__main__":
    save("dummies", gaussian, fitted, drift, speed)
