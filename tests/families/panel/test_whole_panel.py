"""Levin-Lin-Chu, Breitung, Hadri, CD, Pedroni, Kao and Westerlund."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import cvgen
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from tests.families.panel.samples import FEW_DRAWS, codes, long_frame, panel, unbalanced
from tests.families.twins import assert_twins, null_series

PEERS = json.loads(Path(__file__).with_name("peer_values.json").read_text())
DATA = {name: np.transpose(values) for name, values in PEERS["panel"].items()}


@pytest.mark.parametrize("peer", PEERS["values"], ids=lambda peer: f"{peer['test']} {peer['source']}")
def test_equal_to_the_peer(peer):
    y, x, test = DATA["y"], [DATA[name] for name in peer["x"]], peer["test"]
    if test == "cd" and x:
        designs = np.stack([np.ones(y.shape), *x]).T
        y, x = y - (designs @ np.linalg.pinv(designs) @ y.T[..., None])[..., 0].T, []
    found = getattr(cvgen, test)(y, *[x] * bool(x), **peer["options"], errors="fitted", replications=99)
    ours = [one.details.get("unstandardised", one.statistic) for one in found.parts.values()]
    assert (ours or found.statistic) == pytest.approx(peer["value"], rel=1e-7)


def test_westerlunds_normal_pvalues_are_those_of_xtwest():
    found = cvgen.westerlund(DATA["y"], DATA["x1"], lags=0, **FEW_DRAWS)
    expected = {"gt": 0.09017, "ga": 0.26335, "pt": 0.25443, "pa": 0.35578}
    assert {name: one.pvalue_normal for name, one in found.parts.items()} == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("test", ["hadri", "cd", "cips", "pedroni", "kao", "westerlund"])
def test_the_kernel_equals_the_statistic_in_an_unbalanced_panel(test):
    definition = TESTS[test]
    options = {
        "nobs": 40,
        "units": 5,
        "spans": "1-40x2,3-19x1,15-40x2",
        "trend": definition.arguments.trends[-1],
    }
    options |= {"cd": {"of": "adf"}, "cips": {"entry_levels": "0,3,-7.5"}, "westerlund": {"leads": 1}}.get(
        test, {}
    )
    options |= {"variables": 2} if definition.data.several_variables else {}
    specs = [specify(test, options | {"lags": lags}) for lags in (1, definition.arguments.lag_rules[0])]
    series = null_series("random-walk", 4 * specs[0].variables, 40, seed=1).reshape(4, -1, 40)
    assert_twins([each for spec in specs for each in definition.simulation.siblings(spec)], series)


@pytest.mark.parametrize(
    ("test", "options"),
    [
        *product(["breitung"], ({"trend": "c"}, {"trend": "ct"})),
        *product(["pedroni"], ({"part": "panel-adf", "variables": 2}, {"trend": "ct", "variables": 3})),
        ("kao", {"variables": 2}),
    ],
)
def test_statistics_that_no_package_confirms_have_their_normal_limit(test, options):
    """With 25 units and T = 250 a bias of order √n/T or 1/√n remains, of about 0.3 at most."""
    draws = cvgen.simulate(test, nobs=250, units=25, lags=1, replications=1024, seed=1, **options)
    assert abs(draws.mean()) < 0.3 + 3.5 / 32
    assert draws.std() == pytest.approx(1, abs=0.1 + 3.5 / 45)


@pytest.mark.parametrize(
    "options", [{"trend": "ct", "lags": 2, "convention": "plm-dfcor"}, {"spans": "1-40x4,16-40x2"}]
)
def test_hadris_convolution_is_the_simulated_statistic(options, no_simulation):
    options, levels, count = {"nobs": 40, "units": 6, **options}, np.array([0.01, 0.05, 0.5, 0.9]), 100_000
    null = cvgen.distribution("hadri", **options)
    ours = null.pvalue(np.quantile(cvgen.simulate("hadri", replications=count, **options), 1 - levels))
    assert (
        np.abs(ours - levels) < 3.5 * np.sqrt(levels * (1 - levels) * (1 / count + 1 / null.replications))
    ).all()


def test_cd_rejects_in_both_tails_and_keeps_its_sign(rough_simulation):
    noise = panel(root=0, units=6)
    found = cvgen.cd(noise.sub(noise.mean(axis=1), axis=0))
    assert (
        found.statistic < -4
        and found.pvalue < 0.01
        and found.mean_correlation == pytest.approx(-0.2, abs=0.01)
    )
    assert cvgen.pvalue("cd", found.statistic, **found.options) == found.pvalue
    assert found.critical_values[0.05] == pytest.approx(1.96, abs=0.15)


def test_cd_of_persistent_series_is_doubted_and_its_fitted_null_is_wider(rough_simulation):
    assert "of=" in cvgen.cd(panel()).notes[-1] and not cvgen.cd(panel(), of="adf").errors_doubtful
    assert cvgen.cd(panel(), **FEW_DRAWS).critical_values[0.05] > 4
    # Signs by date would keep the very correlation that is tested.
    assert cvgen.cd(panel(loading=1.0), of="adf", **FEW_DRAWS).pvalue == 1 / 200
    with pytest.raises(cvgen.InputError, match="of = adf"):
        cvgen.cd(panel(), lags=1)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (panel(), None),
        (panel(root=0.5), None),
        (panel(loading=1.0), "correlated (their"),
        (panel(ar=0.5), "serially"),
        (panel(ar=-0.4), "serially"),
        (panel() + np.arange(50)[:, None], "drift"),
    ],
)
def test_the_gaussian_null_is_doubted_for_the_right_cause(data, cause, rough_simulation):
    found = cvgen.llc(data, lags=0)
    assert found.errors_doubtful == bool(cause)
    assert cause is None or cause in found.notes[-1]


def test_kao_is_doubted_where_units_differ_in_scale_and_pedroni_is_unchanged(rough_simulation):
    y, x, scales = panel(units=6, nobs=30), panel(seed=1, units=6, nobs=30), np.geomspace(1, 100, 6)
    assert not cvgen.kao(y, x).errors_doubtful and "differ in size" in cvgen.kao(y * scales, x).notes[-1]
    plain, moved = (cvgen.pedroni(each, x, **FEW_DRAWS) for each in (y, (y + 3 * x) * scales))
    for part, result in plain.parts.items():
        assert moved.parts[part].statistic == pytest.approx(result.statistic)
    assert "null-not-pivotal" in codes(cvgen.westerlund(y, x))


@pytest.mark.parametrize("test", [cvgen.pedroni, cvgen.kao, cvgen.westerlund])
def test_cointegration_is_found_where_it_is_and_not_elsewhere(test):
    x = panel(seed=1, loading=1.0)
    related, unrelated = (test(y, x, **FEW_DRAWS) for y in (x + panel(root=0.5), panel(loading=1.0)))
    assert all(one.pvalue <= 0.01 for one in related.parts.values())
    assert unrelated.pvalue > 0.05
    assert related.parts[related.part].statistic == related.statistic
    assert len(related.to_pandas()) == len(related.parts)


def test_a_part_is_chosen_on_data_and_in_a_lookup(rough_simulation):
    y, x = panel(units=5, nobs=30), panel(seed=1, units=5, nobs=30)
    every, one = cvgen.pedroni(y, x), cvgen.pedroni(y, x, part="panel-v")
    assert (one.rejects, one.pvalue) == ("high", every.parts["panel-v"].pvalue)
    assert cvgen.pvalue("pedroni", one.statistic, **one.options) == one.pvalue


def test_a_long_file_gives_what_arrays_do(cli, tmp_path):
    y, x = panel(units=5, nobs=30), panel(seed=1, units=5, nobs=30)
    long_frame(income=x, spending=y).to_csv(path := tmp_path / "a.csv", index=False)
    flags = "--column", "spending", "--column", "income", "--errors", "fitted", "--replications", "199"
    status, out, _ = cli("test", "westerlund", path, *flags, "--json")
    expected = cvgen.westerlund(y, x, **FEW_DRAWS)
    assert (status, json.loads(out)["pvalue"]) == (0, expected.pvalue)
    assert json.loads(out)["parts"]["pa"]["statistic"] == pytest.approx(expected.parts["pa"].statistic)


def test_each_units_details_are_in_the_users_order():
    data = dict(reversed(unbalanced(panel(units=5, ar=0.4)).items()))
    found = cvgen.cips(data, **FEW_DRAWS)
    again = cvgen.cips(dict(reversed(data.items())), **FEW_DRAWS)
    assert found.cadf == pytest.approx(again.cadf[::-1]) and found.cadf_lags == again.cadf_lags[::-1]


@pytest.mark.parametrize("test", [cvgen.llc, cvgen.breitung])
def test_a_test_that_needs_balance_names_the_flags_that_give_it(test):
    with pytest.raises(cvgen.SeriesError, match=r"balanced panel.*--start 1974 --end 2019"):
        test(unbalanced(panel(units=3)))


def test_units_that_cannot_be_tested_are_named_together():
    data = panel(units=6).assign(line=np.arange(50.0), other=-2 * np.arange(50.0))
    with pytest.raises(cvgen.SeriesError, match=r"perfectly.*--exclude line --exclude other"):
        cvgen.breitung(data)
    short = {**panel(units=4), "brief": panel(seed=1)["land 0"].iloc[-9:]}
    with pytest.raises(cvgen.InputError, match=r"'brief'.*lags = 3 is too many for 9.*--exclude brief"):
        cvgen.cips(short, lags=3)
    assert cvgen.cips(short, **FEW_DRAWS).max_lags == 3  # one short unit does not shorten the others' search
    y, x = panel(units=4), panel(seed=1, units=4)
    with pytest.raises(cvgen.SeriesError, match="change their units"):
        cvgen.pedroni(y * 1e-200, x)
    x["land 2"] = 2 * y["land 2"]
    with pytest.raises(cvgen.SeriesError, match=r"'land 2'.*collinear"):
        cvgen.pedroni(y, x)
    x["land 2"] = 1.0
    with pytest.raises(cvgen.SeriesError, match=r"land 2.*constant"):
        cvgen.pedroni(y, x)


@pytest.mark.parametrize(
    ("test", "options", "field"),
    [
        ("cips", {"spans": "1-30x3"}, "spans"),
        ("cips", {"spans": "1-31x4"}, "spans"),
        ("cips", {"spans": "all"}, "spans"),
        ("cips", {"spans": "1-30x2,9-30x2", "entry_levels": "0"}, "entry_levels"),
        ("llc", {"spans": "1-30x4"}, "spans"),
        ("llc", {"convention": "gretl", "lags": "aic"}, "lags"),
        ("llc", {"bandwidth": 30}, "bandwidth"),
        ("llc", {"nobs": "inf"}, "nobs"),
        ("cd", {"spans": "1-10x1,11-20x1,21-30x1", "units": 3}, "spans"),
        ("kao", {"variables": 8}, "variables"),
    ],
)
def test_a_bad_lookup_names_its_field(test, options, field, no_simulation):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.critical_values(test, **{"nobs": 30, "units": 4} | options)
    assert refusal.value.field == field
