"""A test's final regression with named columns, for users to inspect. Time is t = 1..T."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.terms import Terms

CONSTANT, LEVEL, LAGGED_DIFFERENCE = "constant", "lagged level", "lagged difference"


def term_columns(terms: Terms, nobs: int) -> dict[str, Floats]:
    time = np.arange(1.0, nobs + 1)
    powers = (CONSTANT, "trend", "squared trend")[: len(Terms(terms.trend))]
    columns = {name: time**power for power, name in enumerate(powers)}
    for frequency in terms.frequencies:
        angle = 2 * np.pi * frequency * time / nobs
        columns |= {f"sine {frequency:g}": np.sin(angle), f"cosine {frequency:g}": np.cos(angle)}
    for season in range(2, (period := terms.seasons or 1) + 1):  # counted from the first observation
        columns[f"season {season}"] = (time % period == season % period) - 1 / period
    for term in terms.further:
        name = term.name
        while name in columns or name.startswith((LEVEL, LAGGED_DIFFERENCE)):
            name = f"{term.option} {name}"
        columns[name] = term.values(nobs)
    return columns


def broken_trend_columns(nobs: int, dates: tuple[int, ...], break_in: str | None) -> dict[str, Floats]:
    """A step is 1 after its date, and a change of slope counts the periods since then."""
    columns = term_columns(Terms("ct"), nobs)
    for number, date in enumerate(dates, 1):
        since, which = np.maximum(np.arange(1.0, nobs + 1) - date, 0), f" {number}" * (len(dates) > 1)
        if break_in != "trend":
            columns[f"level shift{which}"] = np.sign(since)
        if break_in != "intercept":
            columns[f"slope change{which}"] = since
    return columns


def dickey_fuller_design(
    series: Floats, fixed: Mapping[str, Floats], lags: int, subject: str = "the series"
) -> Design:
    """Δy_t on the fixed columns, which have a row for each t, on y_{t-1} and on lags of Δy."""
    changes = np.diff(series)
    columns = {name: Column(values[lags + 1 :]) for name, values in fixed.items()}
    columns[LEVEL] = Column(series[lags:-1], 1)
    for lag in range(1, lags + 1):
        columns[f"{LAGGED_DIFFERENCE} {lag}"] = Column(changes[lags - lag : -lag], 1)
    return Design(f"the change in {subject}", changes[lags:], columns)


def broken_trend_design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    """The Dickey-Fuller regression with the outcome's breaks among its terms."""
    return dickey_fuller_design(
        y, broken_trend_columns(len(y), outcome.break_dates, spec.break_in), outcome.lags
    )


def member(index: int) -> str:
    """Stands for the name of one of several series, which `Regression` puts in its place."""
    return f"\0{index}\0"


def with_members(name: str, members: Sequence[str]) -> str:
    return re.sub(r"\0(\d+)\0", lambda match: members[int(match[1])], name)


def level_design(z: Floats, fixed: Mapping[str, Floats]) -> Design:
    """The first series on the fixed columns and the others."""
    columns = {name: Column(values) for name, values in fixed.items()}
    return Design(member(0), z[0], columns | {member(i): Column(z[i], 1) for i in range(1, len(z))})


def correction_design(
    z: Floats, fixed: Mapping[str, Floats], lags: Sequence[range], start: int, of: int = 0
) -> Design:
    """One series' change on the fixed columns, all lagged levels, and these lags of each change."""
    changes, end = np.diff(z, prepend=0), z.shape[1]
    columns = {name: Column(values[start:]) for name, values in fixed.items()}
    columns |= {f"{LEVEL} of {member(i)}": Column(z[i, start - 1 : -1], 1) for i in range(len(z))}
    for i, included in enumerate(lags):
        for lag in included:
            name = f"{LAGGED_DIFFERENCE} {lag}" if lag else "difference"
            columns[f"{name} of {member(i)}"] = Column(changes[i, start - lag : end - lag], 1)
    return Design(f"the change in {member(of)}", changes[of, start:], columns)
