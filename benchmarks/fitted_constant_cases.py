"""For each tuned constant: the other values to try, and the cases that it is meant for or could harm."""

from __future__ import annotations

from typing import Literal, NamedTuple

from benchmarks.processes import Errors


class Case(NamedTuple):
    """The measure is the share rejected by the fitted null, or the share that the checks doubt."""

    measure: Literal["size", "power", "alarm", "false alarm"]
    test: str
    nobs: int
    process: Errors
    series: int = 2000
    lags: int | None = None


_MA, _AR = Errors(ma=(-0.5,)), Errors(ar=(0.5,))
_CALMING = ((0, 5), (0.2, 1))
_FLAT = ((0.3, 0.001), (0.6, 1))
_QUARTERS = (2.0, -1.0, 0.5, -1.5)
_YEARLY_LAG = (0,) * 11

CASES = {
    "pp, walk": Case("size", "pp", 100, Errors()),
    "pp, AR 0.5": Case("size", "pp", 100, _AR),
    "pp, AR -0.5": Case("size", "pp", 100, Errors(ar=(-0.5,))),
    "pp, AR -0.5, T = 20": Case("size", "pp", 20, Errors(ar=(-0.5,))),
    "pp, AR -0.5, T = 12": Case("size", "pp", 12, Errors(ar=(-0.5,))),
    "pp, AR 0.2 and -0.4": Case("size", "pp", 100, Errors(ar=(0.2, -0.4))),
    "pp, ARMA 0.3 and -0.7": Case("size", "pp", 250, Errors(ar=(0.3,), ma=(-0.7,)), 1000),
    "pp, MA -0.5": Case("size", "pp", 100, _MA),
    "pp, MA -0.5, T = 30": Case("size", "pp", 30, _MA),
    "pp, MA -0.5, T = 57": Case("size", "pp", 57, _MA),
    "pp, MA -0.5, T = 500": Case("size", "pp", 500, _MA, 1000),
    "pp, AR -0.5 at lag 3": Case("size", "pp", 57, Errors(ar=(0, 0, -0.5))),
    "pp, AR -0.5 at lag 10": Case("size", "pp", 150, Errors(ar=(0,) * 9 + (-0.5,)), 1000),
    "pp, AR -0.5 at lag 20, T = 400": Case("size", "pp", 400, Errors(ar=(0,) * 19 + (-0.5,)), 500),
    "pp, MA -0.5, a flat stretch": Case("size", "pp", 100, Errors(ma=(-0.5,), deviations=_FLAT)),
    "pp, MA -0.5 and AR -0.5 at lag 4": Case("size", "pp", 100, Errors(ar=(0, 0, 0, -0.5), ma=(-0.5,))),
    "pp, quarters": Case("size", "pp", 57, Errors(seasons=_QUARTERS)),
    "pp, months, T = 48": Case("size", "pp", 48, Errors(seasons=(4.0, *_YEARLY_LAG))),
    "pp, AR 0.5, calming": Case("size", "pp", 100, Errors(ar=(0.5,), deviations=_CALMING)),
    "pp, MA -0.5, calming": Case("size", "pp", 100, Errors(ma=(-0.5,), deviations=_CALMING)),
    "pp, MA -0.5, calming, T = 40": Case("size", "pp", 40, Errors(ma=(-0.5,), deviations=_CALMING)),
    "pp, MA -0.5, jump": Case("size", "pp", 100, Errors(ma=(-0.5,), jumps=((0.5, 8),))),
    "pp, MA -0.5, huge jump": Case("size", "pp", 100, Errors(ma=(-0.5,), jumps=((0.5, 100),))),
    "pp, three spikes": Case("size", "pp", 100, Errors(spikes=((0.25, 7), (0.5, 9), (0.7, -7)))),
    "pp, AR 0.5, t(5)": Case("size", "pp", 100, Errors(ar=(0.5,), innovations="t5")),
    "adf, root 0.5": Case("power", "adf", 100, Errors(root=0.5)),
    "adf, root 0.5, T = 30": Case("power", "adf", 30, Errors(root=0.5)),
    "adf, root 0.5, T = 57": Case("power", "adf", 57, Errors(root=0.5)),
    "adf, root 0.5, calming": Case("power", "adf", 100, Errors(root=0.5, deviations=_CALMING)),
    "adf, root 0.5, AR 0.3": Case("power", "adf", 57, Errors(root=0.5, ar=(0.3,))),
    "adf, root 0.5, AR -0.5": Case("power", "adf", 100, Errors(root=0.5, ar=(-0.5,))),
    "adf, root 0.25, T = 40": Case("power", "adf", 40, Errors(root=0.25)),
    "adf, AR -0.5 at lag 3": Case("power", "adf", 100, Errors(root=0, ar=(0, 0, -0.5))),
    "adf without lags, AR -0.5": Case("size", "adf", 100, Errors(ar=(-0.5,)), lags=0),
    "adf without lags, MA -0.6, T = 120": Case("size", "adf", 120, Errors(ma=(-0.6,)), lags=0),
    "kpss, AR 0.8": Case("size", "kpss", 100, Errors(ar=(0.8,))),
    "kpss, walk": Case("power", "kpss", 100, Errors(root=1)),
    "fourier-kpss, AR 0.5": Case("size", "fourier-kpss", 100, _AR, 1000),
    "fourier-kpss-f, Fourier term": Case("power", "fourier-kpss-f", 100, Errors(wave=(1, 1)), 1000),
    "fourier-gls, MA -0.5": Case("size", "fourier-gls", 100, _MA, 1000),
    "fourier-gls, root 0.5, Fourier term": Case(
        "power", "fourier-gls", 100, Errors(root=0.5, wave=(1, 3)), 1000
    ),
    "fourier-gls, MA -0.5, Fourier term": Case(
        "size", "fourier-gls", 100, Errors(ma=(-0.5,), wave=(1, 5)), 1000
    ),
    "checks of adf, walk": Case("false alarm", "adf", 100, Errors(), 400),
    "checks of adf, AR 0.5": Case("false alarm", "adf", 100, _AR, 400),
    "checks of adf, MA -0.5": Case("alarm", "adf", 100, _MA, 400),
    "checks of adf, s.d. 2 to 1": Case("alarm", "adf", 100, Errors(deviations=((0, 2), (0.2, 1))), 400),
    "checks of adf, s.d. 1.2 to 1": Case(
        "false alarm", "adf", 2000, Errors(deviations=((0, 1.2), (0.5, 1))), 100
    ),
    "checks of adf, jump of 5": Case("alarm", "adf", 100, Errors(jumps=((0.5, 5),)), 400),
    "checks of adf, jump of 6, T = 1000": Case("false alarm", "adf", 1000, Errors(jumps=((0.5, 6),)), 100),
    "checks of pp, AR -0.4": Case("alarm", "pp", 100, Errors(ar=(-0.4,)), 400),
    "checks of pp, AR 0.2, T = 1000": Case("false alarm", "pp", 1000, Errors(ar=(0.2,)), 100),
    "checks of zivot-andrews, walk": Case("false alarm", "zivot-andrews", 57, Errors(), 400),
    "checks of zivot-andrews, jump of 5": Case("alarm", "zivot-andrews", 250, Errors(jumps=((0.5, 5),)), 100),
}

_NEVER = 1000
_SHORT = ("pp, MA -0.5, T = 30", "adf, root 0.5, T = 30")
_MODERATE = ("pp, MA -0.5, T = 57", "adf, root 0.5, T = 57")
_USUAL = ("pp, MA -0.5", "adf, root 0.5")
_FOURIER = ("fourier-gls, MA -0.5", "fourier-gls, root 0.5, Fourier term")
_KPSS = ("kpss, AR 0.8", "kpss, walk")
_SCALE = ("pp, MA -0.5, calming", "adf, root 0.5, calming")
_OUTLIERS = ("pp, MA -0.5, jump", "pp, three spikes")

# One of the values switches the constant's rule off, where it can be.
TRIALS: dict[str, tuple[tuple[float, ...], tuple[str, ...]]] = {
    "SHORTEST_MODELLED": ((8, 32), ("pp, AR -0.5, T = 20", "pp, AR -0.5, T = 12")),
    "ONE_COEFFICIENT_PENALTY": ((0, 4), ("pp, walk", *_USUAL)),
    "AR2_PENALTY": ((2, _NEVER), ("pp, AR 0.2 and -0.4", "adf, root 0.5")),
    "ARMA_PENALTY": ((3, _NEVER), ("pp, ARMA 0.3 and -0.7", "adf, root 0.5")),
    "STATIONARY_PENALTY": ((3, _NEVER), _USUAL),
    "STATIONARY_WITH_LAG_PENALTY": (
        (6, _NEVER),
        ("pp, MA -0.5", "adf, root 0.5, AR 0.3", "adf, root 0.5, AR -0.5"),
    ),
    "SHORT_SAMPLE_PENALTY": ((0,), _MODERATE),
    "SHORT_SAMPLE_PENALTY_CAP": ((0, _NEVER), ("pp, MA -0.5, T = 30", "adf, root 0.25, T = 40")),
    "FOURIER_PENALTY": ((0, _NEVER), ("fourier-kpss, AR 0.5", "fourier-kpss-f, Fourier term")),
    "UNIT_ROOT_FOURIER_PENALTY": ((0, 8), (*_FOURIER, "fourier-gls, MA -0.5, Fourier term")),
    "STATIONARY_FOURIER_PENALTY": ((-0.5, 2), _FOURIER),
    "LEAST_GAIN_SCALE": ((0, 6), _USUAL),
    "LEAST_GAIN_CAP": ((0.25, 1), _SHORT),
    "LONG_LAG_GAIN_SHARE": ((0, 1), ("pp, MA -0.5 and AR -0.5 at lag 4", "adf, AR -0.5 at lag 3")),
    "MOST_GAIN_SCALE": ((0.5, _NEVER), _KPSS),
    "MOST_GAIN_POWER": ((0.3, 0.5), _KPSS),
    "MOST_LAGS": ((2, 13), ("pp, AR -0.5 at lag 10", "pp, AR -0.5 at lag 20, T = 400", "adf, root 0.5")),
    "OBSERVATIONS_PER_LAG": ((2, 24), ("pp, AR -0.5 at lag 3", "adf, root 0.5, T = 30")),
    "SEASONAL_SCORE": ((1.5, _NEVER), ("pp, quarters", "pp, months, T = 48", "adf, root 0.5")),
    "CLIP": ((2, _NEVER), ("pp, MA -0.5, calming", *_OUTLIERS)),
    "GROSS_CLIP": ((1.5, _NEVER), ("pp, MA -0.5, huge jump", "pp, three spikes")),
    "OUTLIER_THRESHOLD": ((3, _NEVER), (*_OUTLIERS, "adf, root 0.5")),
    "PULSE_PENALTY": ((0, _NEVER), ("pp, MA -0.5, jump", "pp, AR 0.5, t(5)")),
    "SPIKE_PENALTY": ((0, _NEVER), _OUTLIERS),
    "SCALE_REACH": ((0, 3), _SCALE),
    "LEAST_SCALE_REACH": ((0, 12), ("pp, MA -0.5, calming, T = 40", "adf, root 0.5, T = 30")),
    "LEAST_SCALE": ((0, 1), ("pp, MA -0.5, calming", "pp, MA -0.5, a flat stretch")),
    "SCALE_SHRINKAGE": ((0.01, _NEVER), (*_SCALE, "adf, root 0.5")),
    "DAMPING": ((0, 1), ("pp, AR -0.5", "adf without lags, AR -0.5")),
    "FULL_DAMPING_LENGTH": ((101, 10**9), ("adf without lags, MA -0.6, T = 120", "pp, MA -0.5, T = 500")),
    "DAMPING_KURTOSIS_POWER": ((0, 4), ("pp, AR 0.5, calming", "pp, AR 0.5, t(5)")),
    "CORRELATION_EVIDENCE": ((0, 10), ("checks of adf, walk", "checks of adf, MA -0.5")),
    "NEGATIVE_MA_MARGIN": ((0, 10), ("checks of adf, walk", "checks of adf, MA -0.5")),
    "MATERIAL_ERROR_WITH_LAGS": ((0, 0.5), ("checks of adf, AR 0.5", "checks of adf, MA -0.5")),
    "MATERIAL_ERROR_WITH_BANDWIDTH": ((0, 0.3), ("checks of pp, AR 0.2, T = 1000", "checks of pp, AR -0.4")),
    "RELIABLE_SQUARED_T": ((0, 10), ("checks of adf, AR 0.5", "checks of adf, MA -0.5")),
    "BRIDGE_RANGE": ((1.4, 2.5), ("checks of adf, walk", "checks of adf, s.d. 2 to 1")),
    "LEAST_VARIANCE_IMBALANCE": ((0, 0.4), ("checks of adf, s.d. 1.2 to 1", "checks of adf, s.d. 2 to 1")),
    "OUTLIER_RARITY": ((1, 10**4), ("checks of zivot-andrews, walk", "checks of adf, jump of 5")),
    "OUTLIER_SHARE": ((0, 0.3), ("checks of adf, jump of 6, T = 1000", "checks of adf, jump of 5")),
    "OUTLIER_SHARE_IN_SEARCH": ((0.15,), ("checks of zivot-andrews, jump of 5",)),
}
