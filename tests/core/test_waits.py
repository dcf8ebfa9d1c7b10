"""A long wait is announced once, before it starts."""

import numpy as np
import pytest

import cvgen
from cvgen.core.progress import announce_wait, announced_wait, unannounced_waits
from cvgen.families.series_costs import statistic_seconds
from cvgen.families.validation import specify
from cvgen.simulation.workload import Workload


def test_a_wait_is_silent_then_a_line_then_a_warning(caplog):
    announce_wait("this", 1)
    announce_wait("that", 12.3)
    assert caplog.messages == ["cvgen: that will take about 12 seconds"]
    with pytest.warns(cvgen.SlowSimulationWarning, match="the other will take about 0:01:30") as caught:
        announce_wait("the other", 90)
    assert caught[0].filename == __file__


def test_steps_speak_only_if_they_outlast_the_whole(caplog):
    with announced_wait("the whole", 20):
        announce_wait("a step", 15)
        announce_wait("a surprise", 30)
    with unannounced_waits():
        announce_wait("a job", 1000)
    announce_wait("the next", 15)
    assert [message.split(" will")[0] for message in caplog.messages] == [
        "cvgen: the whole",
        "cvgen: a surprise",
        "cvgen: the next",
    ]


@pytest.mark.filterwarnings("error::cvgen.SlowSimulationWarning")
def test_a_slow_statistic_says_so_before_it_starts():
    walk = np.random.default_rng(0).normal(size=1_000_000).cumsum()
    with pytest.raises(cvgen.SlowSimulationWarning, match="lee-strazicich statistic of 1,000,000 values"):
        cvgen.lee_strazicich(walk)


def test_the_estimate_allows_for_the_lags_that_a_rule_will_choose():
    shocks = np.random.default_rng(1).normal(size=3030)
    seasonal = (shocks[24:] + 0.8 * shocks[:-24])[:3000].cumsum()
    spec = specify("lee-strazicich", {"nobs": 3000, "lags": "aic"})
    assert statistic_seconds(spec, seasonal) > 2 * statistic_seconds(spec, shocks[:3000].cumsum())


def test_hegy_announces_its_frequencies_together(caplog, monkeypatch):
    monkeypatch.setattr("cvgen.nulls.sources.FittedNulls.seconds", lambda self, spec: 4.0)
    monkeypatch.setattr("cvgen.engine.pipeline.available_cores", lambda: 1)
    y = np.random.default_rng(0).normal(size=80).cumsum()
    cvgen.hegy(y, period=4, errors="fitted", replications=99)
    announced = [message for message in caplog.messages if "will take" in message]
    assert announced == ["cvgen: testing at each frequency will take about 20 seconds"]


@pytest.mark.parametrize(("test", "passes"), [("adf", 1), ("bierens", 2)])
def test_an_estimate_counts_each_pass_that_two_lags_take(test, passes):
    specs = [specify(test, {"nobs": 1000, "lags": lags}) for lags in (8, 9)]
    both, longer = (Workload.of(some, 1000, 0).seconds for some in (specs, specs[1:]))
    assert round(both / longer) == passes
