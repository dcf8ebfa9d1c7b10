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
from tests.samples import US_MACRO

_LOGS = np.log(pd.read_csv(US_MACRO, index_col=0).to_numpy())[:, :6]
MACRO = np.hstack([_LOGS[:100], _LOGS[103:]])
PLM = pd.read_csv(Path(__file__).with_name("panel_peers.csv"), index_col=[0, 1, 2]).value


def panel(loading=0.0, seed=0, units=12, nobs=50):
    shocks = np.random.default_rng(seed).standard_normal((nobs, units + 1))
    walks = (shocks[:, 1:] + loading * shocks[:, :1]).cumsum(axis=0)
    return pd.DataFrame(walks, range(1970, 1970 + nobs), [f"land {number}" for number in range(units)])


def unbalanced(frame):
    return {name: frame[name].iloc[2 * number :] for number, name in enumerate(frame)}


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
