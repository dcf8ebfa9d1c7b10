"""MAIC, the M, Φ and point-optimal tests, Schmidt-Phillips, Banerjee-Lumsdaine-Stock and Bierens."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF, DFGLS

import cvgen
from tests.families import recipes
from tests.samples import US_MACRO, arma_walks, outcome

MACRO = np.log(pd.read_csv(US_MACRO, index_col=0))
PEERS = pd.read_csv(Path(__file__).with_name("further_peers.csv"), keep_default_na=False)
Y = arma_walks()[2]


@pytest.mark.parametrize("row", list(PEERS.itertuples()), ids=lambda row: f"{row.test} {row.Index}")
def test_equal_to_other_programs(row):
    found = outcome(row.test, MACRO[row.series], trend=row.trend or None, lags=row.lags)
    assert found.statistic == pytest.approx(row.statistic, rel=1e-7)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(("test", "peer"), [("adf", ADF), ("dfgls", DFGLS)])
def test_maic_equals_archs(test, peer, trend):
    chosen = set()
    for y in [*arma_walks(), *MACRO.to_numpy().T]:
        theirs, ours = peer(y, trend=trend, method="maic"), outcome(test, y, trend=trend, lags="maic")
        assert (ours.lags, ours.statistic) == (theirs.lags, pytest.approx(theirs.stat, rel=1e-8))
        chosen.add(ours.lags - outcome(test, y, trend=trend).lags)
    assert len(chosen) > 1  # it is not AIC under another name


def test_maic_is_refused_where_no_dickey_fuller_regression_is_searched():
    with pytest.raises(cvgen.InputError, match="lags = 'maic'"):
        cvgen.kss(Y, lags="maic")


@pytest.mark.parametrize(("trend", "local"), [("c", -7), ("ct", -13.5)])
def test_the_m_tests_by_their_formulas(trend, local):
    nobs, terms = len(Y), np.column_stack(recipes.trend(len(Y), trend == "ct"))
    quasi = np.eye(nobs) - (1 + local / nobs) * np.eye(nobs, k=-1)
    u = Y - terms @ recipes.ols(list((quasi @ terms).T), quasi @ Y)[0]
    coefficients, _, ssr = recipes.dickey_fuller(u, [], 3)
    variance, kappa = ssr / (nobs - 4) / (1 - coefficients[1:].sum()) ** 2, np.sum(u[:-1] ** 2) / nobs**2
    alpha, bhargava = (u[-1] ** 2 / nobs - variance) / (2 * kappa), np.sqrt(kappa / variance)
    optimal = (local**2 * kappa + {"c": -local, "ct": 1 - local}[trend] * u[-1] ** 2 / nobs) / variance
    found = [outcome(test, Y, trend=trend, lags=3).statistic for test in ("mza", "msb", "mzt", "mpt")]
    assert found == pytest.approx([alpha, bhargava, alpha * bhargava, optimal])


def test_a_drift_is_evidence_for_phi2_and_not_for_phi3():
    drifting = np.column_stack([Y, Y + 2 * np.arange(len(Y))])
    for test, differs in (("phi2", True), ("phi3", False)):
        each = [outcome(test, y).statistic for y in drifting.T]
        assert (each[1] != pytest.approx(each[0])) == differs
        assert cvgen.screen(test, drifting).statistic == pytest.approx(each)
    rates = cvgen.power(["phi2", "phi3"], nobs=100, slope=1.0, replications=2000)
    assert rates.rate[0] > 0.99 and rates.rate[1] == pytest.approx(
        0.05, abs=3.5 * (0.05 * 0.95 / 2000) ** 0.5
    )


@pytest.mark.parametrize("lags", [0, 2])
def test_banerjee_lumsdaine_stock_by_brute_force(lags):
    nobs, time = len(Y), np.arange(len(Y))

    def least(windows):
        return min(
            (recipes.dickey_fuller(Y[a:b], recipes.trend(b - a), lags)[1][0], [a + 1, b]) for a, b in windows
        )

    for scheme, (statistic, window) in (
        ("recursive", least((0, b) for b in range(nobs // 4, nobs + 1))),
        ("rolling", least((a, a + nobs // 3) for a in range(nobs - nobs // 3 + 1))),
    ):
        found = outcome("bls", Y, scheme=scheme, lags=lags)
        assert (found.statistic, found.details["window"]) == (pytest.approx(statistic), window)
    for break_in, column in (
        ("intercept", lambda at: time >= at),
        ("trend", lambda at: (time - at + 1).clip(0)),
    ):
        ratios = {
            at: recipes.dickey_fuller(Y, [column(at), *recipes.trend(nobs)], lags)[1] for at in range(19, 103)
        }
        date = max(ratios, key=lambda at: ratios[at][1] ** 2)
        found = outcome("bls", Y, scheme="sequential", break_in=break_in, lags=lags)
        assert (found.statistic, found.break_dates) == (pytest.approx(ratios[date][0]), (date,))


def test_bierens_by_its_formulas_and_as_adf_at_degree_one():
    cosines = [np.cos(j * np.pi * (np.arange(1, len(Y) + 1) - 0.5) / len(Y)) for j in range(1, 6)]
    coefficients, ratios, _ = recipes.dickey_fuller(Y, [*recipes.trend(len(Y)), *cosines], 2)
    bias = len(Y) * coefficients[0] / abs(1 - coefficients[-2:].sum())
    found = [outcome("bierens", Y, degree=6, lags=2, form=form).statistic for form in ("t", "bias")]
    assert found == pytest.approx([ratios[0], bias])
    assert outcome("bierens", Y, degree=1).statistic == pytest.approx(ADF(Y, trend="ct").stat)
