"""Series that several tests use."""

from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import cvgen
from cvgen.core.registry import TESTS
from cvgen.core.series import Series
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise

ROOT = Path(__file__).parents[1]
US_MACRO = ROOT / "examples" / "us_macro.csv"
REAL_GDP = np.loadtxt(US_MACRO, delimiter=",", skiprows=1, usecols=1)
NELSON_PLOSSER = ROOT / "benchmarks" / "data" / "nelson_plosser.csv"
SERIES_A = np.array([0, 1, 3, 2, 4, 3, 5, 7, 6, 8, 7, 9, 12, 10, 11, 13, 12, 15, 14, 16], dtype=float)
# US real GNP, 1909-1970 (Nelson and Plosser 1982), as in R urca's `nporg`.
NELSON_PLOSSER_GNP = np.fromstring(
    "116.8 120.1 123.2 130.2 131.4 125.6 124.5 134.3 135.2 151.8 146.4 140 127.8 148 165.9 165.5 179.4 190 "
    "189.8 190.9 203.6 183.5 169.3 144.2 141.5 154.3 169.5 193 203.2 192.9 209.4 227.2 263.7 297.8 337.1 "
    "361.3 355.2 312.6 309.9 323.7 324.1 355.3 383.4 395.1 412.8 407 438 446.1 452.5 447.3 475.9 487.7 "
    "497.2 529.8 551 581.1 617.8 658.1 675.2 706.6 724.7 720",
    sep=" ",
)


def walk(nobs, seed=0):
    return np.random.default_rng(seed).standard_normal(nobs).cumsum()


def arma_walks():
    """Serial correlation makes the lag searches choose something other than zero."""
    rng = np.random.default_rng(42)
    shapes = [(57, 0.0, 0.0), (80, 0.6, 0.0), (120, 0.0, -0.6), (250, 0.4, 0.5)]
    return [lfilter([1, ma], [1, -ar], rng.standard_normal(nobs)).cumsum() + 3 for nobs, ar, ma in shapes]


def outcome(test, y, **options):
    """The statistic and its choices, with no p-value to look up."""
    spec = specify(test, {"nobs": len(y), **options}, on_series=True)
    return TESTS[test].statistic.compute(
        standardise(np.asarray(y, dtype=float), centre=spec.trend != "n"), spec
    )


def required_options(test, nobs):
    """What a test on a series cannot do without."""
    needed = {"break_at": nobs // 2, "period": 4}
    return {
        name: value for name, value in needed.items() if TESTS[test].arguments.options.get(name, "") is None
    }


def with_companions(y, count=2, seed=99):
    """y and other walks, in its units; a series in each column."""
    y = np.asarray(y, dtype=float)
    others = np.random.default_rng(seed).standard_normal((len(y), count)).cumsum(axis=0)
    return np.column_stack([y, others * (np.ptp(y[np.isfinite(y)]) or 1)])


def data_for(test, y):
    """The routine's positional arguments."""
    if TESTS[test].data.takes == "y":
        return (y,)
    if not TESTS[test].data.several_units and TESTS[test].data.takes == "y, x":
        return y, with_companions(y)[:, 1:]
    named = {getattr(y, "name", "y"): y, **dict(zip("ab", with_companions(y).T[1:], strict=True))}
    return (named, [with_companions(y, 3, seed=98)[:, 1:]]) if TESTS[test].data.takes == "y, x" else (named,)


def posted_series(test, y, names):
    """The same data for HTTP, given the names in the library's result."""
    if not names:
        return y.tolist()
    columns = list(zip(names, with_companions(y).T.tolist(), strict=True))
    if not (TESTS[test].data.several_units and TESTS[test].data.several_variables):
        return [{"name": name, "values": values} for name, values in columns]
    regressors = zip(names, data_for(test, y)[1][0].T.tolist(), strict=True)
    return [
        {"name": f"{unit} {variable}", "unit": unit, "variable": variable, "values": values}
        for variable, units in (("y", columns), ("x", regressors))
        for unit, values in units
    ]


def lookup_options(test):
    """What the data would settle in a test on three series."""
    from_data = TESTS[test].data.from_data
    return dict(from_data(Series(np.empty((3, 1))), required_options(test, 60))) if from_data else {}


def run(test, y, **options):
    routine = getattr(cvgen, TESTS[test].function_name)
    return routine(*data_for(test, y), **required_options(test, len(y)) | options)


def required_for_lookup(test):
    """What a look-up at T > 30 cannot do without."""
    needed = {"frequency": 1, "break_at": 30, "period": 4}
    return {name: needed[name] for name, default in TESTS[test].arguments.options.items() if default is None}
