"""`cvgen.breaks`: which way it goes, what it finds, and how it says so."""

import json
import pickle
import tracemalloc

import numpy as np
import pytest

import cvgen
from cvgen.numerics.partitions import Partitions
from cvgen.reading.inputs import as_series
from tests.workflows.breaks.samples import autoregression, nile_flow, step

FEW = {"replications": 199}


@pytest.fixture(scope="module")
def nile():
    return cvgen.breaks(nile_flow(), **FEW)


def codes(found):
    return found.to_dict()["note_codes"]


def test_the_nile_breaks_after_1898(nile):
    assert (nile.break_dates, nile.break_at) == ((("1898", "1899"),), (28,))
    # strucchange gives sup-F 75.93, the means 1097.75 and 849.97, and Bai's interval 1895 to 1902.
    assert nile.tests[-1].statistic == pytest.approx(75.93, abs=0.005)
    assert [regime.mean for regime in nile.regimes] == pytest.approx([1097.75, 849.97], abs=0.005)
    assert nile.intervals == (("1895", "1901"),)
    assert "after 1898" in nile.conclusion() and "A unit root is rejected" in nile.conclusion()


def test_it_prints_converts_and_draws(nile, tmp_path):
    assert json.loads(json.dumps(nile.to_dict(), allow_nan=False)) == nile.to_dict()
    assert pickle.loads(pickle.dumps(nile)) == nile
    assert all("1895" in text for text in (str(nile), nile.to_latex(), nile.to_markdown()))
    assert nile.to_pandas()["mean"].tolist() == [regime.mean for regime in nile.regimes]
    _, *regimes, date = nile.plot(tmp_path / "nile.svg").lines
    assert np.concatenate([line.get_ydata() for line in regimes]).tolist() == list(nile.fitted)
    assert date.get_xdata()[0] == 28.5


def test_shifts_that_undo_each_other_are_both_found():
    found = cvgen.breaks(autoregression(150, 0.3, 1) + 5 * (step(150, 50) - step(150, 100)), **FEW)
    assert found.break_at == (50, 100)
    assert [step.breaks for step in found.sequential] == [2]


def test_four_shifts_are_not_taken_for_a_unit_root():
    found = cvgen.breaks(autoregression(100, 0, 10) + 8 * (np.arange(100) // 20), **FEW)
    assert found.break_at == (20, 40, 60, 80)


def test_seasons_are_removed_and_hide_no_break():
    y = autoregression(144, 0.3, 8) + 2.5 * step(144, 70)
    found = cvgen.breaks(y + np.tile(8 * autoregression(12, 0, 9), 12), **FEW)
    assert found.options["seasonal"] == 12 and "seasons-removed" in codes(found)
    assert found.tests[-1].statistic == pytest.approx(cvgen.breaks(y, seasonal=12, **FEW).tests[-1].statistic)
    ((earliest, latest),) = found.intervals_at
    assert earliest <= 70 <= latest


def test_a_walk_goes_the_other_way_and_only_its_drift_can_break():
    walk = autoregression(150, 1, 3)
    plain = cvgen.breaks(walk, **FEW)
    assert (plain.unit_root_rejected, plain.break_dates, plain.tests[-1].test) == (False, (), "hlt")
    assert "not rejected" in plain.conclusion()
    y = walk + 3 * step(150, 60).cumsum()
    found = cvgen.breaks(y, **FEW)
    ((earliest, latest),), (date,) = found.intervals_at, found.break_at
    assert found.break_in == "slope" and earliest <= 60 <= latest < earliest + 10
    drifts = [np.diff(y)[: date - 1].mean(), np.diff(y)[date - 1 :].mean()]
    assert [regime.slope for regime in found.regimes] == pytest.approx(drifts)
    assert [regime.nobs for regime in found.regimes] == [date, 150 - date]


def test_dates_count_in_the_data_as_given_and_units_change_only_the_regimes():
    y = autoregression(80, 0, 3) + 6 * step(80, 30)
    found = cvgen.breaks(y, **FEW)
    differenced = cvgen.breaks(as_series(np.append(0, 1e100 * y.cumsum())).diff(), **FEW)
    assert (found.break_at, differenced.break_at, differenced.intervals) == ((30,), (31,), (("31", "31"),))
    assert differenced.regimes[1].mean_se == pytest.approx(1e100 * found.regimes[1].mean_se)


@pytest.mark.parametrize(
    ("added", "options", "code"),
    [
        (0.05 * np.arange(120), {}, "trend-fits-better"),
        (8 * step(120, 15), {}, "at-the-trim"),
        (6 * (step(120, 40) + step(120, 80)) + 30 * step(120, 20), {"max_breaks": 2}, "more-breaks"),
        (autoregression(120, 1, 5) * 3 + 60 * step(120, 50), {}, "jump"),
    ],
)
def test_what_would_mislead_gets_a_note(added, options, code, nile):
    y = autoregression(120, 0, 4) + added
    assert code in codes(cvgen.breaks(y, **FEW, **options))
    assert code not in codes(nile)


def test_persistence_is_seldom_taken_for_a_break():
    """At a true rate of 8%, 12 or more of 60 has a chance under 0.3%. Plain sup-F finds 90%."""
    found = [cvgen.breaks(autoregression(60, 0.8, seed), replications=99) for seed in range(60)]
    assert sum(bool(each.break_dates) for each in found) < 12


def test_the_search_holds_memory_in_proportion_to_the_length():
    def peak(nobs):
        y = autoregression(nobs, 0, 6)[None]
        tracemalloc.start()
        Partitions(y, "ct", nobs // 7, 5).dates(5)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(1200) < 5 * peak(300)


@pytest.mark.parametrize(
    ("nobs", "options", "words"),
    [
        (12, {}, "too short.*T = 12.*at least 14"),
        (60, {"trend": "n"}, "one of c, ct"),
        (60, {"max_breaks": 6}, "no room for 6 breaks.*at most 5"),
        (60, {"alpha": 0.001, "replications": 99}, "too small for 99 draws"),
        (60, {"lags": 2}, "takes no option 'lags'"),
    ],
)
def test_refusals(nobs, options, words):
    with pytest.raises(cvgen.InputError, match=words):
        cvgen.breaks(autoregression(nobs, 0, 7), **options)


def test_the_command_gives_the_librarys_answer(cli, tmp_path, nile):
    rows = zip(range(1871, 1971), nile_flow().values, strict=True)
    (file := tmp_path / "nile.csv").write_text("year,flow\n" + "".join(f"{at},{flow}\n" for at, flow in rows))
    plot = tmp_path / "nile.png"
    status, printed, _ = cli("breaks", str(file), "--replications", "199", "--json", "--plot", str(plot))
    answer, expected = json.loads(printed), nile.to_dict()
    assert status == 0 and plot.stat().st_size
    assert all(answer[key] == expected[key] for key in ("conclusion", "regimes", "fitted", "sequential"))
