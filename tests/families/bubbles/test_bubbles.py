"""SADF and GSADF: the statistics, the episodes and their critical sequences."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import cvgen
from cvgen.families.validation import specify
from tests.families import recipes
from tests.families.twins import assert_twins, null_series
from tests.samples import outcome, walk


def with_bubble(nobs=200, start=120, stop=145, seed=3):
    """It grows by 4% a period from `start`, counted from 1, and then falls back at once."""
    y = 100 + walk(nobs, seed)
    y[start - 1 : stop] *= 1.04 ** np.arange(1, stop - start + 2)
    return y


@pytest.mark.parametrize("lags", [0, 2])
def test_against_brute_force(lags):
    y = with_bubble(45, 25, 32)
    ratios = {
        (a, b): recipes.dickey_fuller(y[a:b], [np.ones(b - a)], lags)[1][0]
        for b in range(46)
        for a in range(b - 12 - lags)
    }
    for test, starts in (("sadf", [0]), ("gsadf", range(45))):
        found = outcome(test, y, lags=lags)
        path = [max(ratios.get((a, b), -np.inf) for a in starts) for b in range(13 + lags, 46)]
        assert (found.details["min_window"], found.details["path_start"]) == (12, 13 + lags)
        assert found.details["path"] == pytest.approx(path) and found.statistic == pytest.approx(max(path))


def test_skipping_windows_changes_no_statistic():
    series = np.vstack([null_series("random-walk", 20, 400, seed=1), with_bubble(400), np.diff(walk(401))])
    assert_twins([specify("gsadf", {"nobs": 400, "min_window": size}) for size in ("auto", 5)], series, 1e-6)


def test_flat_windows_have_no_statistic_in_numpy_or_the_kernel():
    y = np.concatenate([np.full(40, 5.0), 5 + walk(60)])
    assert outcome("gsadf", y).details["path"][0] is None
    assert_twins(
        [specify(test, {"nobs": 100, "lags": p}) for test in ("sadf", "gsadf") for p in (0, 1)], y[None], 1e-6
    )


@pytest.mark.parametrize("errors", ["gaussian", "fitted"])
def test_a_bubble_is_dated_in_the_users_labels(errors):
    months = pd.period_range("2000-01", periods=200, freq="M")
    (episode,) = cvgen.gsadf(pd.Series(with_bubble(), months), errors=errors).episodes
    assert 120 <= episode.start_at <= (125 if errors == "gaussian" else 130) and (
        episode.end_at,
        episode.ongoing,
    ) == (145, False)
    assert (episode.start, episode.end) == (str(months[episode.start_at - 1]), "2012-01")


def test_by_default_there_is_an_episode_just_when_the_test_rejects(no_simulation):
    results = [cvgen.gsadf(walk(60, seed)) for seed in range(80)]
    assert [bool(result.episodes) for result in results] == [result.pvalue <= 0.05 for result in results]
    assert any(result.episodes for result in results)


@pytest.mark.parametrize(("sequence", "last"), [("pointwise", 0.57), ("expanding", 1.27)])
def test_the_other_sequences_end_where_a_separate_simulation_does(sequence, last):
    found = cvgen.gsadf(walk(100), sequence=sequence)
    # Both have 10,000 draws, and a density of about 0.12 at the 95% point.
    assert found.critical_path[-1] == pytest.approx(last, abs=3.5 * (2 * 0.05 * 0.95 / 10_000) ** 0.5 / 0.12)
    assert sequence in found.notes[-1] and found.pvalue == cvgen.gsadf(walk(100)).pvalue


def test_short_crossings_are_dropped_only_on_request_and_with_a_note():
    found = cvgen.gsadf(with_bubble(), min_duration=40)
    assert found.episodes == () and "1 crossing shorter" in found.notes[-1]


def test_the_fitted_null_has_the_dynamics_that_lie_outside_a_bubble():
    correlated = lfilter([1], [1, -0.6], walk(200))
    models = [
        cvgen.gsadf(y, errors="fitted", replications=99).error_model
        for y in (correlated, with_bubble()[:145])
    ]
    assert "with 1 lagged difference;" in models[0] and "with 0 lagged differences" in models[1]


def test_six_thousand_prices_need_no_simulation(no_simulation):
    assert (
        cvgen.distribution("gsadf", nobs=6000).critical_value(0.05)
        > cvgen.critical_values("gsadf", nobs=400)[0.05]
    )


def test_adf_sends_an_explosive_series_on():
    assert "gsadf" in cvgen.adf(with_bubble()[:145], lags=0).notes[-1]


@pytest.mark.parametrize(
    "options", [{"min_window": 100}, {"min_window": 2}, {"nobs": "inf"}, {"sequence": "best"}]
)
def test_refusals_name_the_option(options):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.distribution("gsadf", **{"nobs": 100} | options)
    assert refusal.value.field in options


def test_the_plot_shades_the_episode_where_the_path_is_above(tmp_path):
    name = r"$\nothing$ a barrel"
    found = cvgen.gsadf(pd.Series(np.append([np.nan] * 3, with_bubble()), name=name))
    above, below = found.plot(tmp_path / "bubble.png")
    (dates, path), (_, critical) = (line.get_data() for line in below.lines)
    high, (shade,) = dates[path > critical], below.patches
    assert (shade.get_x(), shade.get_width()) == (high[0] - 0.5, len(high))
    assert above.get_title().endswith(name)


def test_the_command_line_plots_one_series_of_a_bubble_test(cli, tmp_path):
    pd.DataFrame({"a": with_bubble(), "b": walk(200)}).to_csv(data := tmp_path / "prices.csv", index=False)
    plot = tmp_path / "bubble.svg"
    assert "--column" in cli("test", "gsadf", data, "--plot", plot)[2]
    assert "sadf or gsadf" in cli("test", "adf", data, "--plot", plot)[2]
    assert not plot.exists()
    assert cli("test", "gsadf", data, "--column", "a", "--plot", plot)[0] == 0
    assert "critical sequence" in plot.read_text()
