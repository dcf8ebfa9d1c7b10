"""Im-Pesaran-Shin, Fisher and CIPS."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import cvgen
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise
from tests.families.panel.samples import FEW_DRAWS, panel, unbalanced
from tests.samples import US_MACRO

_LOGS = np.log(pd.read_csv(US_MACRO, index_col=0).to_numpy())[:, :6]
MACRO = np.hstack([_LOGS[:100], _LOGS[103:]])
PLM = pd.read_csv(Path(__file__).with_name("panel_peers.csv"), index_col=[0, 1, 2]).value


def with_short_units():
    frame = pd.DataFrame(MACRO.copy(), range(1901, 2001), list("abcdefghijkl"))
    frame.iloc[:30, :2] = frame.iloc[:55, 2] = frame.iloc[70:, 3] = np.nan
    return frame


@pytest.mark.parametrize("lags", [1, 2])
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_equal_to_plm(trend, lags):
    found = cvgen.ips(MACRO, trend=trend, lags=lags)
    assert found.statistic == pytest.approx(PLM["ips", trend, lags], abs=1e-9)
    # plm's means come from 50,000 replications, and W multiplies their error by the root of 12.
    assert found.standardised == pytest.approx(PLM["w", trend, lags], abs=3.5 * (12 / 50_000) ** 0.5)
    spec = specify("cips", {"nobs": 100, "units": 12, "trend": trend, "lags": lags})
    ours = TESTS["cips"].statistic.compute(standardise(MACRO.T, centre=True, together=True), spec)
    assert ours.statistic == pytest.approx(PLM["cips", trend, lags], abs=1e-8)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_cips_uses_every_row_of_an_unbalanced_panel_as_plm_does(trend):
    found = cvgen.cips(with_short_units(), trend=trend, lags=2, **FEW_DRAWS)
    assert found.statistic == pytest.approx(PLM["unbalanced-cips", trend, 2], abs=1e-7)
    assert found.options["spans"] == "1-70x1,1-100x8,31-100x2,56-100x1"
    assert list(found.parts) == list(found.names) == list("abcdefghijkl")


def test_cd_and_the_lag_searches_of_llc_equal_plm():
    found = cvgen.cd(with_short_units(), **FEW_DRAWS)
    assert found.statistic == pytest.approx(PLM["unbalanced-cd", "c", 0], abs=1e-8)
    for rule, trend, most in (("aic", "c", 4), ("bic", "n", 10)):
        found = cvgen.llc(MACRO, trend=trend, lags=rule, max_lags=most, **FEW_DRAWS)
        assert found.statistic == pytest.approx(PLM[f"llc-{rule}", trend, most], abs=1e-7)


def test_fisher_differs_from_plm_by_its_finite_sample_pvalues():
    ratios = [unit.statistic for unit in cvgen.fisher(MACRO, lags=1).parts.values()]
    limiting = cvgen.pvalue("adf", ratios, nobs="inf")
    # An error of 0.001 in each p-value is the tables' promise.
    assert -2 * np.log(limiting).sum() == pytest.approx(PLM["fisher", "c", 1], abs=np.sum(0.002 / limiting))


def test_the_gaussian_null_of_cips_has_the_steps_of_entering_units(rough_simulation):
    """Walks that start far apart make the mean level step, which moves the statistic's distribution."""
    walks = np.random.default_rng(4).standard_normal((4000, 6, 30)).cumsum(axis=2)
    walks[:, 3:] += 60 - walks[:, 3:, [12]]
    walks[:, :3] -= walks[:, :3, :1]
    data = {str(at): pd.Series(y, range(1970, 2000)).iloc[12 * (at > 2) :] for at, y in enumerate(walks[0])}
    options = cvgen.cips(data, trend="ct", lags=0, **FEW_DRAWS).options
    assert float(options["entry_levels"].split(",")[1]) == pytest.approx(60, rel=0.2)
    ratios = []
    for unit in range(6):
        rows = slice(12 * (unit > 2), None)
        present = np.arange(29) >= 12 * (np.arange(6) > 2)[:, None]
        mean = [
            (part * present).sum(axis=1) / present.sum(axis=0) for part in (walks[..., :-1], np.diff(walks))
        ]
        x = np.stack(
            [
                walks[:, unit, :-1],
                *mean,
                *np.broadcast_to(np.vander(np.arange(29), 2).T[:, None], (2, 4000, 29)),
            ],
            axis=2,
        )[:, rows]
        y, inverse = np.diff(walks[:, unit])[:, rows, None], np.linalg.inv(x.transpose(0, 2, 1) @ x)
        slopes = inverse @ x.transpose(0, 2, 1) @ y
        variance = np.sum((y - x @ slopes) ** 2, axis=(1, 2)) / (x.shape[1] - 5)
        ratios.append(slopes[:, 0, 0] / np.sqrt(variance * inverse[:, 0, 0]))
    median = np.median(np.mean(ratios, axis=0))
    null, stepless = (cvgen.distribution("cips", **options | {"entry_levels": at}) for at in ("0,60", "0,0"))
    error = 0.5 * (1 / 4000 + 1 / null.replications) ** 0.5
    assert abs(null.pvalue(median) - 0.5) < 3.5 * error < abs(stepless.pvalue(median) - 0.5)


def test_the_convolution_is_the_simulated_mean(no_simulation):
    options, levels, count = (
        {"nobs": 25, "units": 8, "lags": "aic"},
        np.array([0.01, 0.05, 0.5, 0.9]),
        200_000,
    )
    ours = cvgen.pvalue(
        "ips", np.quantile(cvgen.simulate("ips", replications=count, **options), levels), **options
    )
    assert (np.abs(ours - levels) < 3.5 * np.sqrt(levels * (1 - levels) * (1 / count + 8 / 1.5e6))).all()


def test_an_unbalanced_panel_uses_each_units_own_null(no_simulation):
    data, count = unbalanced(panel()), 100_000
    found = cvgen.ips(data)
    assert found.parts == {name: cvgen.adf(y) for name, y in data.items()} and "28 to 50" in found.notes[-1]
    draws = [
        cvgen.simulate("adf", nobs=len(y), lags="aic", replications=count, seed=1) for y in data.values()
    ]
    assert found.pvalue == pytest.approx(
        np.mean(np.mean(draws, axis=0) <= found.statistic), abs=3.5 * 0.55 / count**0.5
    )


def test_fisher_is_chi_square_and_needs_no_length():
    found = cvgen.fisher(unbalanced(panel()))
    assert found.statistic == pytest.approx(-2 * np.log([unit.pvalue for unit in found.parts.values()]).sum())
    for statistic in (found.statistic, 5.0, 70.0):
        assert cvgen.pvalue("fisher", statistic, units=12) == pytest.approx(chi2.sf(statistic, 24), rel=1e-3)
    with pytest.raises(cvgen.InputError, match="exactly"):
        cvgen.simulate("fisher", nobs=50, units=3)


@pytest.mark.parametrize("test", [cvgen.ips, cvgen.fisher])
def test_correlated_units_get_a_warning_and_a_wider_fitted_null(test):
    independent, correlated = panel(), panel(loading=2.0)
    mixed_signs = correlated * np.resize([1, -1], 12)
    assert [test(data).errors_doubtful for data in (independent, correlated, mixed_signs)] == [
        False,
        True,
        True,
    ]
    assert "cips" in test(correlated).notes[-1]
    narrow, wide = (
        np.ptp(test(data, errors="fitted", replications=999).null.ppf([0.1, 0.9]))
        for data in (independent, correlated)
    )
    assert wide > 1.3 * narrow


def test_signs_go_by_date_and_not_by_position():
    y = panel()["land 0"]

    def spread(other):
        return np.ptp(cvgen.ips({"a": y, "b": other}, lags=0, errors="fitted").null.ppf([0.1, 0.9]))

    # Two copies of one series are as variable as it is; two independent ones are √2 less so.
    assert spread(y.iloc[1:]) > 1.25 * spread(y.iloc[1:].set_axis(y.index[:-1]))


def test_cips_notes_a_unit_that_is_most_of_the_mean(rough_simulation):
    data = panel(units=4, nobs=30)
    data["land 0"] *= 100
    assert "land 0 varies far more" in cvgen.cips(data, lags=0).notes[-1]


def test_w_takes_the_chosen_lags_as_given():
    data = panel(nobs=30)
    found = cvgen.ips(data)
    draws = [
        cvgen.simulate("adf", nobs=30, lags=unit.lags, replications=20_000, seed=at)
        for at, unit in enumerate(found.parts.values())
    ]
    means = np.mean(draws, axis=0)
    assert found.w == pytest.approx((found.statistic - means.mean()) / means.std(), abs=0.04)
    assert abs(found.w - found.standardised) > 0.3
    assert f"{found.w:.4f}, which papers report" in str(found)


@pytest.mark.parametrize("test", [cvgen.ips, cvgen.fisher])
def test_a_fitted_null_shows_its_units_warnings(test):
    data = panel(units=4, nobs=40)
    data["land 2"] = np.repeat([0.0, 1.0, 3.0, 2.5, 4.0], 8)
    options = {"lags": 0, "errors": "fitted", "replications": 99}
    own = [note for note in cvgen.adf(data["land 2"], **options).notes if note.code == "few-moves"]
    shown = [note for note in test(data, **options).notes if note.code == "few-moves"]
    assert len(own) == 1 and shown == [f"land 2: {own[0]}"]


@pytest.mark.parametrize("test", [cvgen.ips, cvgen.cips])
def test_a_unit_that_cannot_be_tested_is_named(test):
    with pytest.raises(cvgen.SeriesError, match=r"'flat'.*constant"):
        test(panel().assign(flat=2.0))
    with pytest.raises(cvgen.SeriesError, match="at least two"):
        test(panel()[["land 0"]])


def test_a_long_file_on_the_command_line(cli, tmp_path):
    data = panel(units=15).rename_axis("year")
    data.reset_index().melt("year", var_name="country", value_name="income").to_csv(
        tmp_path / "a.csv", index=False
    )
    status, out, _ = cli("test", "ips", tmp_path / "a.csv", "--column", "income", "--json")
    found = json.loads(out)
    assert (status, list(found["parts"]), found["units"]) == (0, list(data), 15)
    assert found["statistic"] == pytest.approx(cvgen.ips(data).statistic)
