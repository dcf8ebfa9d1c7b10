"""Where only the tables reject, a note names the feature that was planted in the series."""

import numpy as np
import pytest
from scipy.signal import lfilter

import cvgen
from cvgen.core.notes import as_note

SHOCKS, DATES = np.random.default_rng(24).standard_normal((60, 100)), np.arange(100)
WALKS = SHOCKS.cumsum(axis=1)
CALMING = np.where(DATES < 15, 8, 1)


def note(result, code="tables-disagree"):
    return "".join(text for text in result.notes if as_note(text).code == code)


@pytest.mark.parametrize(
    ("test", "series", "options", "cause"),
    [
        (cvgen.pp, lfilter([1, -0.5], [1], WALKS[:20]), {}, "serial correlation"),
        (cvgen.kpss, lfilter([1], [1, -0.7], SHOCKS[:20]), {"lags": 0}, "serial correlation"),
        (cvgen.adf, (SHOCKS * CALMING).cumsum(axis=1), {"lags": 0}, "changing variance"),
        (cvgen.zivot_andrews, WALKS[:20] + 15 * (DATES >= 50), {"lags": 0}, "jumps in the level"),
        (cvgen.adf, WALKS[:20] + 40 * (DATES == 50), {"lags": 0}, "outliers"),
        (cvgen.adf, WALKS[:20] + np.resize([4, -1, 0, -3], 100), {"lags": 0}, "seasons"),
        (cvgen.sadf, WALKS + 0.4 * DATES, {}, "a drift"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_planted_feature_is_named_first(test, series, options, cause):
    results = [test(y, errors="fitted", replications=199, **options) for y in series]
    notes = [note(result) for result in results]
    only_tables = [one.pvalue_gaussian <= 0.01 and one.pvalue > 0.05 for one in results]
    assert [bool(text) for text in notes] == only_tables
    causes = [text.split("because of ")[1].split(". ")[0] for text in notes if text]
    assert len(causes) >= 5
    assert [found for found in causes if not found.startswith(cause)] == []


def test_several_series_get_the_note_too():
    pairs = (SHOCKS * CALMING).cumsum(axis=1).reshape(30, 2, 100)
    results = [cvgen.engle_granger(y, x, lags=0, errors="fitted", replications=199) for y, x in pairs]
    notes = [text for result in results if (text := note(result))]
    assert len(notes) >= 3
    assert all("changing variance" in text for text in notes)


def test_a_bubble_test_names_both_causes_and_the_episode_that_the_tables_find():
    prices = lfilter([1], [1, -0.5], SHOCKS * np.where(DATES < 70, 1, 4)).cumsum(axis=1)
    results = [cvgen.gsadf(y, errors="fitted", replications=199) for y in prices[:20]]
    explained = [(y, result) for y, result in zip(prices, results, strict=False) if note(result)]
    assert any("changing variance and serial correlation" in note(result) for _, result in explained)
    for y, result in explained:
        longest = max(cvgen.gsadf(y).episodes, key=lambda episode: episode.duration)
        assert result.episodes == ()
        assert f"{longest.start} to {longest.end}" in note(result, "bubble-not-ruled-out")
        assert f"{result.critical_values[0.05]:.3g} by the fitted null" in note(result)
