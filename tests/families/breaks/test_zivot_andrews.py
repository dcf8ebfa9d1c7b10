import numpy as np
import pytest
import statsmodels.api as sm
from arch.unitroot import ZivotAndrews

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.options import BREAK_KINDS
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise
from tests.families.twins import assert_twins, null_series

# Nelson and Plosser's (1982) real GNP for 1909-1970, as in urca's `nporg`.
GNP = """
116.8 120.1 123.2 130.2 131.4 125.6 124.5 134.3 135.2 151.8 146.4 140 127.8 148 165.9 165.5 179.4 190 189.8
190.9 203.6 183.5 169.3 144.2 141.5 154.3 169.5 193 203.2 192.9 209.4 227.2 263.7 297.8 337.1 361.3 355.2
312.6 309.9 323.7 324.1 355.3 383.4 395.1 412.8 407 438 446.1 452.5 447.3 475.9 487.7 497.2 529.8 551 581.1
617.8 658.1 675.2 706.6 724.7 720
"""
ARCH_NAMES = {"intercept": "c", "trend": "t", "both": "ct"}


def spec_for(nobs, **options):
    return specify("zivot-andrews", {"nobs": nobs, **options})


def run(y, **options):
    y = np.asarray(y, dtype=float)
    return TESTS["zivot-andrews"].statistic.compute(standardise(y, centre=True), spec_for(len(y), **options))


def walk(nobs, seed):
    return null_series("random-walk", 1, nobs, seed)[0]


def plain_search(y, break_in, lags, trim):
    """One OLS for each trimmed date whose regressors have full rank."""
    t, dy, cut = np.arange(lags + 2, len(y) + 1), np.diff(y, prepend=np.nan), int(trim * len(y))
    found = []
    for date in np.arange(cut + 1, len(y) - cut + 1) - (break_in == "trend"):
        step, ramp = t > date, np.maximum(t - date, 0)
        added = {"intercept": [step], "trend": [ramp], "both": [step, ramp]}[break_in]
        x = np.column_stack([y[t - 2], t**0, t, *added, *(dy[t - 1 - j] for j in range(1, lags + 1))])
        if np.linalg.matrix_rank(x) == x.shape[1]:
            found.append((sm.OLS(dy[t - 1], x).fit().tvalues[0], date))
    return *min(found), [found[0][1], found[-1][1]]


@pytest.mark.parametrize("break_in", BREAK_KINDS)
@pytest.mark.parametrize("lags", [0, 3, "aic", "bic", "t-stat"])
def test_equals_arch(break_in, lags):
    for seed, nobs in enumerate((120, 157)):
        noise = np.random.default_rng(seed).standard_normal(nobs + 1)
        y = np.cumsum(noise[1:] + 0.6 * noise[:-1])
        choice = {"method": lags} if isinstance(lags, str) else {"lags": lags}
        theirs = ZivotAndrews(y, trend=ARCH_NAMES[break_in], **choice)
        ours = run(y, break_in=break_in, lags=lags)
        assert ours.statistic == pytest.approx(theirs.stat, abs=1e-8)
        assert ours.lags == theirs.lags


@pytest.mark.parametrize(
    ("break_in", "lags", "statistic", "date"),
    [  # ur.za(na.omit(nporg$gnp.r), model = break_in, lag = lags): teststat and bpoint
        ("intercept", 0, -1.95683644356, 53),
        ("intercept", 2, -2.77446857556, 21),
        ("trend", 0, -2.25603478664, 24),
        ("trend", 2, -3.46028393518, 29),
        ("both", 0, -2.91688124589, 21),
        ("both", 2, -3.84307201627, 21),
    ],
)
def test_equals_urca(break_in, lags, statistic, date):
    outcome = run(GNP.split(), break_in=break_in, lags=lags)
    assert outcome.statistic == pytest.approx(statistic, abs=1e-9)
    assert outcome.break_dates == (date,)


@pytest.mark.parametrize("break_in", BREAK_KINDS)
@pytest.mark.parametrize(
    ("nobs", "lags", "trim"), [(9, 1, 0.05), (20, 0, 0.05), (25, 6, 0.05), (40, 5, 0.15), (21, 7, 0.49)]
)
def test_skips_exactly_the_dates_without_full_rank(break_in, nobs, lags, trim):
    for seed in range(3):
        y = walk(nobs, seed)
        statistic, date, searched = plain_search(y, break_in, lags, trim)
        outcome = run(y, break_in=break_in, lags=lags, trim=trim)
        assert outcome.statistic == pytest.approx(statistic, rel=1e-8)
        assert outcome.break_dates == (date,)
        assert outcome.details["dates_searched"] == searched


def test_says_when_dates_were_skipped():
    assert run(walk(40, 0), lags=5).notes == ()
    assert "at 27 of the 28 dates" in run(walk(40, 0), lags=6).notes[0]


def test_level_shift_is_dated_at_the_end_of_the_old_regime():
    t = np.arange(1, 41)
    outcome = run(((7 * t**2 + 3 * t) % 11 - 5) / 5 + 10 * (t > 20))
    assert outcome.statistic == pytest.approx(-18.2848, abs=5e-5)
    assert outcome.break_dates == (20,)


@pytest.mark.parametrize("size", [1e2, 1e9])
@pytest.mark.parametrize("break_in", BREAK_KINDS)
def test_finds_a_planted_break_however_large(break_in, size):
    t = np.arange(1, 101)
    shape = (t > 37) * ((break_in != "trend") + (break_in != "intercept") * (t - 37))
    y = size * shape + null_series("white-noise", 1, 100, 1)[0]
    outcome = run(y, break_in=break_in)
    assert outcome.break_dates == (37,)
    assert outcome.statistic < -9


def test_long_series_are_searched_in_blocks():
    y = null_series("white-noise", 1, 20_000, 2)[0] + 20 * (np.arange(20_000) >= 4321)
    assert run(y, break_in="both", lags=2).break_dates == (4321,)


@pytest.mark.parametrize("break_in", BREAK_KINDS)
def test_ignores_units_level_and_drift(break_in):
    y = walk(80, 3)
    expected = run(y, break_in=break_in, lags="aic")
    for other in (1e-9 * y, 1e15 * y, y + 1e6, 5 * np.arange(80) - y):
        outcome = run(other, break_in=break_in, lags="aic")
        assert outcome.statistic == pytest.approx(expected.statistic, abs=1e-7)
        assert outcome.break_dates == expected.break_dates


@pytest.mark.parametrize("y", [3.0 * np.arange(40) + 2, np.arange(40) >= 20, abs(np.arange(40) - 15)])
def test_refuses_a_perfect_fit(y):
    with pytest.raises(SeriesError, match="fitted perfectly"):
        run(y, break_in="both")


@pytest.mark.parametrize(
    ("nobs", "options", "message"),
    [(5, {}, "at least 6"), (20, {"lags": 8}, "at most 7"), (50, {"trend": "c"}, "expected ct")],
)
def test_refuses_infeasible_options(nobs, options, message):
    with pytest.raises(InputError, match=message):
        spec_for(nobs, **options)


@pytest.mark.parametrize("nobs", [12, 21, 57, 130])
def test_kernel_equals_numpy(nobs):
    specs = [
        spec_for(nobs, break_in=break_in, trim=trim, lags=lags)
        for break_in in BREAK_KINDS
        for trim in (0.05, 0.15)
        for lags in (0, 1, min(nobs // 6, 9), "aic", "bic", "t-stat")
    ]
    specs.append(spec_for(nobs, trim=0.49, lags="t-stat", max_lags=1))
    assert_twins(specs, null_series("random-walk", 19, nobs, nobs))


@pytest.mark.parametrize("break_in", BREAK_KINDS)
@pytest.mark.parametrize("lags", [4, "aic"])
def test_kernel_equals_numpy_for_one_specification(break_in, lags):
    assert_twins([spec_for(600, break_in=break_in, lags=lags)], null_series("random-walk", 20, 600, 4))
