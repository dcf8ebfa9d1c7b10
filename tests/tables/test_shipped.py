"""The shipped tables: where they came from, what they cover, and how accurate they are."""

import json
import shutil
import sqlite3
from collections import defaultdict
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import kstwobign

import cvgen
from cvgen.core.locations import SHIPPED_TABLES
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS, probit
from cvgen.numerics.lag_rules import schwert_lags
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import null_source
from cvgen.tables.catalogue import open_catalogue
from cvgen.tables.cell_keys import family_of, place_of
from cvgen.tables.generation.coverage import uncovered
from cvgen.tables.generation.plan import SHIPPED_SEED, Selection, planned_cells
from cvgen.tables.surfaces.samples import Observation
from cvgen.tables.surfaces.surface import curve_from
from cvgen.tables.verification import exact, extrapolation, held_out, integrity, mackinnon, published
from cvgen.tables.verification.findings import PROBES, Comparison
from cvgen_db.store import Store

TABULATED = [test for test in TESTS if TESTS[test].tables.families]


@pytest.fixture(scope="module")
def plan():
    return planned_cells(Selection())


def test_the_store_is_the_plan_at_the_recorded_seed(plan):
    store = open_catalogue().store
    planned = defaultdict(dict)
    for spec, replications in plan.items():
        planned[family_of(spec)][place_of(spec)] = replications
    assert {family: store.replications(family) for family in store.families()} == planned
    assert set(store.families().values()) == {SHIPPED_SEED}
    assert SHIPPED_TABLES.stat().st_size < 50e6


@pytest.mark.parametrize("test", TABULATED)
def test_todays_kernel_gives_the_shipped_cell(test, plan):
    # The cheapest cell with a lag, or without one for a test that has no others.
    spec = min(
        (planned for planned in plan if planned.test == test),
        key=lambda planned: (planned.top_lag != 1, planned.nobs, plan[planned]),
    )
    cell = open_catalogue().store.cell(family_of(spec), place_of(spec))
    levels = LEVELS if cell.levels is None else cell.levels
    samples = [
        Batch((spec,), null_source(spec, null, cell.seed), 0, cell.replications).statistics()[0]
        for null in TESTS[test].null.kinds
    ]
    for level, quantile in zip(levels, cell.quantiles, strict=True):
        reached = (min if TESTS[test].tail == "high" else max)(
            (sample <= quantile).mean() for sample in samples
        )
        # Other draws would be off by a standard error; these, only by binning and packing.
        assert reached == pytest.approx(level, abs=0.25 / cell.replications**0.5 + 5e-5)


def past_its_tested_reach(spec):
    if spec.test == "adf-z":
        return spec.nobs > 2000 and spec.lags == "t-stat" and spec.trend in ("ct", "ctt")
    if spec.test == "hegy-f":
        short = [(4, 1, "ct"), (12, 3, "ct"), (4, "all", "c")]
        return spec.nobs > 5499 and (spec.option("period"), spec.option("part"), spec.trend) in short
    if spec.test == "lnv":
        return spec.nobs > 5499 and (
            spec.lags == "t-stat" or (spec.trend, spec.break_in) == ("c", "intercept")
        )
    searched = spec.max_lags is not None
    return (spec.test, spec.break_in) == ("lee-strazicich", "both") and searched and spec.nobs > 11_000


def documented_gap(spec):
    """The corners that the tests' pages and docs/tables.md leave to simulation."""
    if past_its_tested_reach(spec):
        return True
    if spec.test == "perron":
        regimes = spec.break_at - 1 - spec.top_lag, spec.nobs - spec.break_at
        if spec.nobs > 40 and spec.break_in != "intercept" and spec.lags != 0:
            longest = isinstance(spec.lags, int) and spec.lags >= schwert_lags(spec.nobs)
            return longest or spec.break_in == "trend" or min(regimes) <= 3
        if spec.break_in == "trend" and spec.nobs > 200 and not 0.1 < spec.known_fraction < 0.9:
            return True
        return min(regimes) <= (3 if spec.max_lags is None else 2)
    if (spec.test, spec.break_in, spec.trim) == ("zivot-andrews", "trend", 0.1):
        return spec.nobs > 10_000
    if spec.breaks == 2 and spec.break_in == "both":
        return spec.nobs > 2000
    if spec.test == "chow-yamamoto":
        return (spec.lags == "bic" and spec.nobs > 1000) or spec.top_lag > schwert_lags(spec.nobs)
    if spec.test in ("saikkonen-lutkepohl", "lee-strazicich"):
        return spec.top_lag > schwert_lags(spec.nobs)
    if spec.test == "hegy-f":
        return spec.nobs < 80
    if spec.variables > 1:
        return (spec.variables >= 4 and spec.nobs < 200) or (spec.nobs > 450 and spec.top_lag >= 7)
    return (spec.test, spec.lags) == ("fourier-kpss", "auto")


def test_what_is_promised_is_covered():
    sizes = (
        20,
        31,
        41,
        47,
        57,
        77,
        101,
        138,
        199,
        245,
        512,
        1130,
        2500,
        10**6,
    )  # `generate` probes many more
    assert [str(spec) for spec in uncovered(SHIPPED_TABLES, TESTS, sizes) if not documented_gap(spec)] == []


@pytest.mark.parametrize(
    "check",
    [
        integrity.check_integrity,
        extrapolation.check_reach,
        mackinnon.check_mackinnon,
        exact.check_exact,
        published.check_published,
    ],
)
def test_against_references(check):
    # These two are compared in the limit, whose simulations `cvgen verify` has time for.
    findings = list(check(open_catalogue(), [test for test in TESTS if test not in ("po-pu", "po-pz")]))
    assert findings
    assert [finding for finding in findings if not finding.passed] == []


@pytest.mark.parametrize(
    ("source", "test"),
    [("Hylleberg-Engle-Granger-Yoo 1990", "hegy"), ("Lumsdaine-Papell 1997", "lumsdaine-papell")],
)
def test_printed_values_fail_without_their_conversion(source, test):
    settings = {"replications": 24_000 if test == "hegy" else 500}
    rows = [row for row in published.published_rows() if (row["source"], row["test"]) == (source, test)]
    assert max(published.compare(open_catalogue(), row, settings).share for row in rows) > 1


@pytest.mark.parametrize("test", TABULATED)
def test_against_a_fresh_simulation_at_a_length_left_out(test):
    nobs = next(size for size in (57, 62, 103) if size not in TESTS[test].tables.sizes)
    (finding,) = held_out.check_held_out(
        open_catalogue(), [test], sizes=[nobs], every_family=False, workers=1
    )
    assert finding.passed, finding


@pytest.mark.parametrize(("pvalue", "bound"), [(0.01, 0.002), (0.05, 0.002), (0.1, 0.002), (0.5, 0.004)])
def test_the_slowest_surface_reaches_its_exact_limit(pvalue, bound):
    # A step fades from the LM test in the limit, which leaves Schmidt and Phillips's -1/(2 sqrt(U²)).
    # Watson's U² is a Kolmogorov variable over π, squared.
    statistic = -np.pi / (2 * kstwobign.ppf(pvalue))
    ours = cvgen.pvalue("lee-strazicich", statistic, nobs="inf", breaks=1)
    assert ours == pytest.approx(pvalue, abs=bound)


@pytest.mark.parametrize("rule", ["aic", "bic", "t-stat"])
@pytest.mark.parametrize(("test", "trend"), [("adf", "ct"), ("adf-z", "n"), ("adf-z", "ctt"), ("dfgls", "c")])
def test_a_lag_search_fades_in_a_very_long_series(test, trend, rule):
    limit = cvgen.distribution(test, nobs="inf", trend=trend).ppf(PROBES)
    spec = specify(test, {"nobs": 10**7, "trend": trend, "lags": rule})
    null = open_catalogue().tabulated(spec)
    assert (null is None) == past_its_tested_reach(spec)
    assert null is None or Comparison(spec, null.pvalue(limit), PROBES).share <= 1


@pytest.mark.parametrize(
    ("break_in", "nobs", "date", "lags"),
    [("both", 225, 34, 0), ("both", 85, 20, 0), ("intercept", 115, 18, 0), ("trend", 85, 59, 1)],
)
def test_perron_between_the_tabulated_dates(break_in, nobs, date, lags):
    options = {"break_in": break_in, "nobs": nobs, "break_at": date, "lags": lags}
    draws = cvgen.simulate("perron", replications=2**21, seed=held_out.SEED, **options)
    ours = cvgen.pvalue("perron", np.quantile(draws, PROBES), **options)
    slack = 3 * np.sqrt(PROBES * (1 - PROBES) / len(draws))
    assert Comparison(specify("perron", options), ours, PROBES, slack).share <= 1


@pytest.mark.parametrize(("nobs", "lags"), [(45, 11), (48, 12)])
def test_perron_with_more_lags_than_a_short_series_is_promised(nobs, lags):
    for date in range(lags + 6, nobs - 3, 5):
        options = {"break_in": "both", "nobs": nobs, "break_at": date, "lags": lags}
        draws = cvgen.simulate("perron", replications=2**19, seed=held_out.SEED, **options)
        ours = cvgen.pvalue("perron", np.quantile(draws, PROBES), **options)
        slack = 3 * np.sqrt(PROBES * (1 - PROBES) / len(draws))
        assert Comparison(specify("perron", options), ours, PROBES, slack).share <= 1, date


def test_johansen_with_more_lags_than_were_tabulated(rough_simulation):
    options = {"nobs": 1500, "lags": 2, "case": 4, "variables": 6}
    draws = cvgen.simulate("johansen-max", replications=2**14, seed=held_out.SEED, **options)
    null = cvgen.distribution("johansen-max", **options)
    assert null.source == "simulation"
    slack = 3 * np.sqrt(PROBES * (1 - PROBES) * (1 / len(draws) + 1 / null.replications))
    ours = null.pvalue(np.quantile(draws, 1 - PROBES))
    assert Comparison(specify("johansen-max", options), ours, PROBES, slack).share <= 1


def test_a_corner_that_a_surface_hardly_pins_down_is_left_to_simulation():
    catalogue, spec = open_catalogue(), specify("adf-z", {"nobs": 97, "trend": "ctt", "lags": 14})
    assert any(surface.region.contains(spec) for surface in catalogue.surfaces(family_of(spec)))
    assert catalogue.tabulated(spec) is None


@pytest.mark.parametrize("check", ["mackinnon", "exact", "held-out"])
def test_verify_fails_on_tables_that_are_slightly_wrong(cli, tmp_path, check):
    path = shutil.copy(SHIPPED_TABLES, tmp_path)
    with closing(Store(tmp_path / SHIPPED_TABLES.name, error=ValueError, writable=True)) as store:
        for family in (stored for stored in store.families() if stored.name.startswith("adf-z ")):
            store.put_cells([replace(cell, quantiles=1.02 * cell.quantiles) for cell in store.cells(family)])
    status, out, _ = cli("verify", "--db", path, "--test", "adf-z", "--check", check, "--nobs", 23, "--json")
    assert (status, json.loads(out)[0]["passed"]) == (1, False)


def test_verify_notices_a_lost_row(cli, tmp_path):
    path = shutil.copy(SHIPPED_TABLES, tmp_path)
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("DELETE FROM cells WHERE nobs = 25 AND family_id = 1")
    status, out, _ = cli("verify", "--db", path, "--test", "kpss", "--check", "integrity")
    assert status == 1
    assert "FAILED" in out


@pytest.mark.parametrize(
    ("test", "options"),
    [("kpss", {"nobs": 32, "trend": "ct"}), ("fourier-kpss", {"nobs": 27, "frequency": "1-3"})],
)
def test_a_statistic_that_is_exactly_one_half_gets_its_whole_probability(test, options):
    draws = cvgen.simulate(test, lags="auto", replications=2**20, seed=held_out.SEED, **options)
    assert np.mean(np.isclose(draws, 0.5, rtol=1e-9)) > 0.02
    expected = np.mean(draws > 0.5 - 1e-9)
    promised = TESTS[test].promised_error(specify(test, {"lags": "auto", **options}))
    bound = promised * (1 + (expected > 0.1)) + 3 * np.sqrt(expected / len(draws))
    assert cvgen.pvalue(test, 0.5, lags="auto", **options) == pytest.approx(expected, abs=bound)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("lags", [0, "aic", "bic", "maic"])
def test_a_heavy_tail_does_not_move_a_surface_off_its_own_cells(trend, lags):
    catalogue = open_catalogue()
    cells = catalogue.store.cells(family_of(specify("mza", {"nobs": 100, "trend": trend, "lags": lags})))
    served = [point for point in map(Observation, cells) if catalogue.blend_at(point.spec)]
    assert served
    for point in served:
        ours = catalogue.blend_at(point.spec).curve().cdf(point.curve.ppf(PROBES))
        slack = 3 * np.sqrt(PROBES * (1 - PROBES) / point.cell.replications)
        assert Comparison(point.spec, ours, PROBES, slack).share <= 1, point.spec


@pytest.mark.parametrize("wild", [0, 3, -1, -4])
def test_one_crossed_quantile_moves_no_other(wild):
    quantiles = probit(LEVELS)
    crossed = quantiles.copy()
    crossed[wild] *= -5
    mended = curve_from(crossed, None, positive=False).ppf(LEVELS)
    np.testing.assert_allclose(np.delete(mended, wild), np.delete(quantiles, wild), atol=1e-9)
