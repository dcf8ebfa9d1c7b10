"""Verdicts go by the fitted null, and the opening table sums them up."""

import csv
import io
import re

import numpy as np
import pytest
from scipy.signal import lfilter

import cvgen
from cvgen.core.series import Series
from cvgen.nulls.backends import backend_from
from cvgen.reading.inputs import as_series
from cvgen.workflows.report.options import Settings
from cvgen.workflows.report.runs import Tester as Runner
from cvgen.workflows.report.stationarity import examine_stationarity
from tests.workflows.breaks.samples import nile_flow


@pytest.fixture(scope="module")
def prices():
    (cpi,) = cvgen.read_series("examples/us_macro.csv", columns=["cpi"])
    return cpi.log()


@pytest.fixture(scope="module")
def inflation_report(prices):
    return cvgen.report(prices.diff(), replications=999, seed=4)


def rows_of(report):
    return list(csv.DictReader(io.StringIO(report.render("csv"))))


def test_both_pvalues_are_the_routines_and_the_fitted_one_decides(prices, inflation_report):
    test = inflation_report.to_dict()["series"][0]["whole_sample"][0]["pp"]
    fitted = cvgen.pp_z(prices.diff(), trend="ct", errors="fitted", replications=999, seed=4)
    assert test["fitted"]["pvalue"] == fitted.pvalue > 0.05
    assert test["result"]["pvalue"] == cvgen.pp_z(prices.diff(), trend="ct").pvalue < 0.001
    assert test["status"] == "not rejected"
    row = next(row for row in rows_of(inflation_report) if row["test"] == "pp-z")
    assert (float(row["pvalue"]), float(row["pvalue_fitted"])) == (fitted.pvalue_gaussian, fitted.pvalue)


def test_the_order_is_that_of_the_order_routine(prices, inflation_report):
    found = inflation_report.to_dict()["series"][0]["integration"]
    expected = cvgen.order(prices.diff(), replications=999, seed=4)
    assert (found["order"], found["doubts"]) == (expected.order, list(expected.doubts))


def test_a_transformed_series_is_named_so_everywhere(inflation_report):
    for format in ("text", "markdown", "html", "csv"):
        assert not re.search(r"(?<!log )(?<!,)cpi", inflation_report.render(format))
    assert inflation_report.to_dict()["series"][0]["name"] == "Δ log cpi"
    named = {(row["series"], row["column"], row["transformations"]) for row in rows_of(inflation_report)}
    assert named == {("Δ log cpi", "cpi", "log diff"), ("Δ² log cpi", "cpi", "log diff diff")}


def test_the_opening_table_has_a_row_for_each_series():
    noise = np.random.default_rng(0).normal(size=150)
    data = {
        "noise": noise,
        "gap": [1.0, None, *noise],
        "walk": noise.cumsum(),
        "twice": noise.cumsum().cumsum(),
    }
    report = cvgen.report(data, replications=199, max_breaks=0)
    lines = report.render("markdown").split("\n\n")[1].splitlines()[2:]
    rows = [[cell.strip().replace("\\", "") for cell in line.split("|")[1:-1]] for line in lines]
    assert [(row[0], row[1].rstrip("?")) for row in rows] == list(
        zip(data, ("I(0)", "n/a", "I(1)", "I(2)"), strict=True)
    )
    assert rows[2][3] == f"{cvgen.adf(noise.cumsum(), trend='ct').statistic:.2f}"
    assert rows[2][5] == f"{cvgen.adf(noise[1:], trend='c').statistic:.2f}***"


def test_the_opening_table_takes_its_breaks_from_the_breaks_routine():
    nile = nile_flow()
    report = cvgen.report(nile, trend="c", replications=199)
    found = report.to_dict()["series"][0]
    assert report.render("markdown").split("\n\n")[1].splitlines()[2].split("|")[-2].strip() == "1898"
    expected = cvgen.breaks(nile, replications=199).to_dict()
    assert found["dated_breaks"]["result"].items() <= expected.items()
    assert found["breaks"] == []  # still Chow-Yamamoto's, which misses this one


def test_not_rejecting_is_worded_as_that(walk):
    text = " ".join(cvgen.report(walk, replications=199).render().split())
    assert "do not reject a unit root" in text
    assert not re.search("difference-stationary|points? to|max F", text)


def test_a_level_that_the_draws_cannot_reach_falls_to_the_tables_and_says_so(walk):
    report = cvgen.report(walk, alpha=0.001, replications=99)
    assert "judged by the tables, because" in " ".join(report.render().split())
    assert not any(row["pvalue_fitted"] for row in rows_of(report))


class FourierKpssOnly(Runner):
    def run(self, test, label, series, **options):
        wanted = test.startswith("fourier-kpss")
        return super().run(test, label, series, **options) if wanted else self.skip(test, label, "not needed")


@pytest.mark.parametrize("root", [1, 0.8])
def test_persistence_is_seldom_taken_for_a_wave(root):
    """At a true rate of 9%, 17 or more of 100 has a chance under 1%; the tables' rates are 55% and 76%."""
    series = lfilter([1], [1, -root], np.random.default_rng(57).normal(size=(100, 157)))[:, 100:]
    testers = (FourierKpssOnly(Settings(replications=99, lags=0), backend_from(None, None)) for _ in series)
    found = map(examine_stationarity, map(as_series, series), testers)
    assert sum(bool(tests.f_test.rejected) for tests in found) < 17


def test_five_units_also_get_the_panels_table():
    walks = np.random.default_rng(2).normal(size=(5, 30)).cumsum(axis=1)
    units = [
        Series(walk, name=unit, unit=unit, variable="y") for unit, walk in zip("abcde", walks, strict=True)
    ]
    report = cvgen.report(units, lags=0, max_breaks=0, replications=99)
    assert list(report.panel.variables) == ["y"]
    assert report.to_dict()["panel"] == report.panel.to_dict()
    assert report.render("markdown").index("## Panel") < report.render("markdown").index("## a:")
