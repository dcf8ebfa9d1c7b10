"""From tests to an order, downward from the highest (Dickey and Pantula 1987).

A test for one unit root assumes that there are no more, so the most differenced series comes first.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile

from cvgen.core.errors import InputError
from cvgen.results.result import Result
from cvgen.workflows.order import odds
from cvgen.workflows.order.step_tests import StepTests

# A decision is close when a level this many times larger or smaller would reverse it.
CLOSE = 2


@dataclass(frozen=True)
class Question:
    """Whether the series is stationary after so many differences. `test` is of a unit root in it."""

    differences: int
    test: Result
    log_odds: float | None
    stationary: bool
    # Whether the sample leaves the opposite answer open.
    open: bool


@dataclass(frozen=True)
class Rule:
    """Without `by_likelihood` ADF decides everything. `wandering` says that the seasons have unit roots."""

    tests: StepTests
    alpha: float
    max_order: int
    by_likelihood: bool
    wandering: bool = False
    _asked: dict[int, Question] = field(default_factory=dict, init=False)

    def adf_steps(self) -> list[Result]:
        """Down to the first unit root that is not rejected."""
        steps = []
        for differences in reversed(range(self.max_order)):
            steps.append(self.tests.adf(differences))
            steps[-1].decision(self.alpha)  # refuses a level that the draws cannot reach
            if steps[-1].pvalue > self.alpha:
                break
        return steps

    def order(self) -> int:
        downward = map(self.ask, reversed(range(self.max_order)))
        return self.max_order - len(list(takewhile(lambda question: question.stationary, downward)))

    def questions(self) -> list[Question]:
        """Downward, for as long as the series may be stationary."""
        asked = []
        for differences in reversed(range(self.max_order)):
            asked.append(self.ask(differences))
            if not (asked[-1].stationary or asked[-1].open):
                break
        return asked

    def plausible(self) -> tuple[int, ...]:
        asked = self.questions()
        may_have_root = [one.differences for one in asked if one.open or not one.stationary]
        lowest = asked[-1].differences + (not (asked[-1].stationary or asked[-1].open))
        return tuple(range(lowest, max(may_have_root, default=-1) + 2))

    def ask(self, differences: int) -> Question:
        if differences not in self._asked:
            test = (self.tests.most_powerful if self.by_likelihood else self.tests.adf)(differences)
            log_odds = self._log_odds(differences)
            # A second difference must earn its place: failing to reject a unit root is not enough.
            likelier = differences > 0 and log_odds is not None and log_odds >= 0
            stationary = test.pvalue <= self.alpha or likelier
            is_open = self._root_is_open if stationary else self._stationarity_is_open
            self._asked[differences] = Question(
                differences, test, log_odds, stationary, is_open(differences, test, log_odds)
            )
        return self._asked[differences]

    @property
    def _decisive(self) -> float:
        """The log odds that rule an answer out: 10 to 1 at the 5% level."""
        return max(-math.log(CLOSE * self.alpha), 0)

    def _root_is_open(self, differences: int, test: Result, log_odds: float | None) -> bool:
        if log_odds is not None and (differences or log_odds < 0):
            return log_odds < self._decisive
        # Outliers and long lags can mislead the likelihood ratio, so ADF must then agree.
        doubted = test.errors_doubtful and self.tests.adf(differences).pvalue > self.alpha
        return bool(doubted) or test.pvalue > self.alpha / CLOSE

    def _stationarity_is_open(self, differences: int, test: Result, log_odds: float | None) -> bool:
        if test.pvalue <= self.alpha * CLOSE:
            return True
        if log_odds is not None:
            return log_odds > -self._decisive or self.tests.adf(differences).pvalue <= self.alpha
        with suppress(InputError):
            return self.tests.kpss(differences).pvalue > self.alpha
        return True

    def _log_odds(self, differences: int) -> float | None:
        if not self.by_likelihood or len(self.tests.series) > odds.LONGEST:
            return None
        # The likelihoods need a constant, which does no harm where there is none.
        trend, period = self.tests.trend(differences).replace("n", "c"), self.tests.settings.get("seasonal")
        if not (period and self.wandering):
            return odds.log_odds(self.tests.differenced(differences).values, trend, period)
        if not differences:  # no model has seasonal roots, and removing them would difference the levels
            return None
        # A seasonal difference holds one first difference.
        values = self.tests.differenced(differences - 1).values
        return odds.log_odds_of_seasonal_differences(values, trend, period)
