"""The reasons to doubt an order, as notes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from cvgen.core.errors import InputError
from cvgen.core.notes import Note
from cvgen.core.text import p_equals
from cvgen.results.result import Result
from cvgen.workflows.order.rule import CLOSE, Question, Rule

# Longer odds would say more about the models than about the series.
_MOST_ODDS = 100


def odds_in_words(log_odds: float) -> str:
    ratio = math.exp(min(abs(log_odds), math.log(2 * _MOST_ODDS)))
    size = f"over {_MOST_ODDS:,}" if ratio > _MOST_ODDS else f"{float(f'{ratio:.2g}'):,g}"
    return "even" if size == "1" else f"{size} to 1 {'in favour' if log_odds > 0 else 'against'}"


def doubts_about(rule: Rule, checks: Mapping[int, Result]) -> Iterator[Note]:
    """`checks` are KPSS's results, by the number of differences."""
    order = rule.order()
    for question in rule.questions():
        if question.open:
            lower = question.differences
            text = f"{_why_open(question, rule)}, so the data cannot tell I({lower}) from I({lower + 1})."
            yield Note("order-undecided", f"The evidence is weak: {text}")
        elif question.log_odds is None and _only_tables_reject(question.test, rule.alpha):
            yield Note(
                "tables-would-reject",
                f"The evidence is weak: with Gaussian errors a unit root in {question.test.name} would be "
                f"rejected ({p_equals(question.test.pvalue_gaussian or 0)}). The fitted null is safer, "
                "but has less power.",
            )
    if (enough := checks.get(order)) and enough.pvalue <= rule.alpha:
        yield Note(
            "kpss-disagrees",
            f"KPSS disagrees: it rejects that {enough.name} is stationary "
            f"({p_equals(enough.pvalue)}). A break, a missing trend or long memory can do that.",
        )
    if order == rule.max_order and (reason := _why_higher(rule)):
        yield Note("order-may-be-higher", f"The order may be higher than max_order = {order}{reason}.")


def _why_open(question: Question, rule: Rule) -> str:
    test, alpha, log_odds = question.test, rule.alpha, question.log_odds
    root = f"a unit root in {test.name}"
    by_odds = question.differences > 0 and log_odds is not None
    if not by_odds and alpha / CLOSE < test.pvalue <= alpha * CLOSE:
        return (
            f"{root} is {'only just' if question.stationary else 'nearly'} rejected (p = {test.pvalue:.3f})"
        )
    if question.stationary and not by_odds and (log_odds is None or log_odds >= 0):
        return f"{root} is rejected, but the series has outliers or long lags, and ADF does not agree"
    if not question.stationary and (adf := rule.tests.adf(question.differences)).pvalue <= alpha:
        return f"ADF rejects {root} ({p_equals(adf.pvalue)}) and the likelihood ratio does not"
    if log_odds is not None:
        return f"the odds that {test.name} is stationary are {odds_in_words(log_odds)}"
    try:
        pvalue = rule.tests.kpss(question.differences).pvalue
    except InputError:
        return f"{root} is not rejected, and its stationarity could not be tested"
    return f"for {test.name} KPSS does not reject stationarity either (p = {pvalue:.2f})"


def _only_tables_reject(test: Result, alpha: float) -> bool:
    return test.pvalue_gaussian is not None and test.pvalue_gaussian <= alpha < test.pvalue


def _why_higher(rule: Rule) -> str | None:
    """Nothing has been found stationary, so the order has only a lower bound so far."""
    try:
        further = rule.ask(rule.max_order)
    except InputError as refusal:
        return f", which could not be checked: {refusal}"
    if further.stationary:
        return None
    return f": a unit root in {further.test.name} is not rejected either (p = {further.test.pvalue:.2f})"
