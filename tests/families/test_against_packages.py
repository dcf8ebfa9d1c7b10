"""Statistics against statsmodels, arch, and figures printed by Stata and R."""

import itertools
import warnings

import numpy as np
import pytest
import statsmodels.api as sm
from arch import unitroot
from statsmodels.tsa import stattools

from tests.samples import NELSON_PLOSSER_GNP, REAL_GDP, SERIES_A, arma_walks, outcome

WALKS = arma_walks()
TRENDS = ("n", "c", "ct", "ctt")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


@pytest.mark.parametrize(("trend", "lags"), list(itertools.product(TRENDS, [0, 3, "aic", "bic", "t-stat"])))
def test_adf_equals_arch(trend, lags):
    for y in WALKS:
        search = {"max_lags": 8} if isinstance(lags, str) else {}
        theirs = unitroot.ADF(y, trend=trend, **(search | {"method": lags} if search else {"lags": lags}))
        ours = outcome("adf", y, trend=trend, lags=lags, **search)
        assert (ours.statistic, ours.lags, ours.rows) == (
            pytest.approx(theirs.stat, abs=1e-8),
            theirs.lags,
            theirs.nobs,
        )


@pytest.mark.parametrize(("trend", "rule"), list(itertools.product(TRENDS, ["aic", "bic"])))
def test_adf_equals_statsmodels_by_default(trend, rule):
    for y in WALKS:
        theirs = stattools.adfuller(y, regression=trend, autolag=rule)
        ours = outcome("adf", y, trend=trend, lags=rule)
        assert (ours.statistic, ours.lags) == (pytest.approx(theirs[0], abs=1e-8), theirs[2])


@pytest.mark.parametrize(
    ("trend", "lags"), list(itertools.product(["c", "ct"], [0, 4, "aic", "bic", "t-stat"]))
)
def test_dfgls_equals_arch(trend, lags):
    for y in WALKS:
        search = {"max_lags": 8} if isinstance(lags, str) else {}
        theirs = unitroot.DFGLS(y, trend=trend, **(search | {"method": lags} if search else {"lags": lags}))
        ours = outcome("dfgls", y, trend=trend, lags=lags, **search)
        assert (ours.statistic, ours.lags) == (pytest.approx(theirs.stat, abs=1e-8), theirs.lags)


@pytest.mark.parametrize(("trend", "lags"), list(itertools.product(["n", "c", "ct"], [0, 5])))
def test_phillips_perron_equals_arch(trend, lags):
    for y, (test, kind) in itertools.product(WALKS, [("pp", "tau"), ("pp-z", "rho")]):
        theirs = unitroot.PhillipsPerron(y, trend=trend, lags=lags, test_type=kind).stat
        assert outcome(test, y, trend=trend, lags=lags).statistic == pytest.approx(theirs, abs=1e-8)


@pytest.mark.parametrize(("trend", "lags"), list(itertools.product(["c", "ct"], [0, 5, "auto"])))
def test_kpss_equals_both(trend, lags):
    for y in [*WALKS, *map(np.diff, WALKS)]:
        with warnings.catch_warnings(action="ignore"):
            statistic, _, bandwidth, *_ = stattools.kpss(y, regression=trend, nlags=lags)
        ours = outcome("kpss", y, trend=trend, lags=lags)
        assert (ours.statistic, ours.lags) == (pytest.approx(statistic, abs=1e-8), bandwidth)
        assert ours.statistic == pytest.approx(unitroot.KPSS(y, trend=trend, lags=bandwidth).stat, abs=1e-8)


def test_the_normalised_bias_is_built_from_the_adf_coefficients():
    fit = unitroot.ADF(WALKS[0], trend="ct", lags=2).regression
    level, first, second = fit.params.iloc[:3]
    expected = fit.nobs * level / (1 - first - second)
    assert outcome("adf-z", WALKS[0], trend="ct", lags=2).statistic == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("test", "y", "options", "printed"),
    [
        ("adf", REAL_GDP, {"trend": "c", "lags": 4}, "0.97505"),  # Stata
        ("adf", REAL_GDP, {"trend": "ct", "lags": 4}, "-1.85664"),
        ("kpss", REAL_GDP, {"trend": "c", "lags": 3}, "5.0169"),  # R tseries
        ("kpss", REAL_GDP, {"trend": "ct", "lags": 3}, "1.1828"),
        ("pp-z", np.log(NELSON_PLOSSER_GNP), {"trend": "ct", "lags": 3}, "-11.083"),  # Stata
        ("pp", np.log(NELSON_PLOSSER_GNP), {"trend": "ct", "lags": 3}, "-2.420"),
        (
            "adf",
            np.log(REAL_GDP),
            {"trend": "ct", "lags": 3},
            "-2.49378267",
        ),  # R urca: ur.df, ur.ers, ur.kpss
        ("dfgls", np.log(REAL_GDP), {"trend": "ct", "lags": 3}, "-1.42168376"),
        ("dfgls", np.log(REAL_GDP), {"trend": "c", "lags": 3}, "2.24813197"),
        ("kpss", np.log(REAL_GDP), {"trend": "ct", "lags": "long"}, "0.16284525"),
        ("kpss", np.log(REAL_GDP), {"trend": "c", "lags": "short"}, "4.11227403"),
        ("adf", SERIES_A, {"trend": "n", "lags": 1}, "2.7112"),
        ("adf", SERIES_A, {"trend": "c", "lags": 1}, "-0.4288"),
        ("adf", SERIES_A, {"trend": "ct", "lags": 1}, "-4.8990"),
        *(("pp", y, {"lags": 2}, "-0.2695") for y in (SERIES_A, 1000 * SERIES_A + 5)),
        *(("pp-z", y, {"lags": 2}, "-0.2802") for y in (SERIES_A, 1000 * SERIES_A + 5)),
    ],
)
def test_printed_figures(test, y, options, printed):
    decimals = len(printed.partition(".")[2])
    assert outcome(test, y, **options).statistic == pytest.approx(float(printed), abs=0.5 * 10**-decimals)


def test_a_long_series_in_blocks_equals_one_regression():
    rng = np.random.default_rng(8)
    walk = rng.standard_normal(30_000).cumsum()
    # The second is too collinear for cross-products, and takes the QR path.
    for y in (walk, walk.cumsum()):
        change = np.diff(y)
        regressors = np.column_stack([y[2:-1] / y.std(), np.ones(len(y) - 3), change[1:-1], change[:-2]])
        expected = sm.OLS(change[2:], regressors).fit(method="qr").tvalues[0]
        assert outcome("adf", y, lags=2).statistic == pytest.approx(expected, abs=1e-8)
