"""The least Engle-Granger t ratio over the dates of one break."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.cointegration.engle_granger import statistic as engle_granger
from cvgen.numerics.design import level_design, member, term_columns
from cvgen.numerics.systems import checked_factor
from cvgen.numerics.terms import candidate_terms

BREAKS_TREND, BREAKS_SLOPES = ("both", "regime-trend"), ("regime", "regime-trend")


def breaking_columns(spec: Specification) -> list[int]:
    """Among the terms, followed by x."""
    terms = len(candidate_terms(spec)[0])
    slopes = range(terms, terms + spec.variables - 1) if spec.break_in in BREAKS_SLOPES else ()
    return [0, *([1] * (spec.break_in in BREAKS_TREND)), *slopes]


def trimmed_dates(spec: Specification) -> range:
    edge = round((spec.trim or 0) * spec.length)
    return range(max(edge, 1), spec.length - max(edge, 1) + 1)


def candidate_dates(spec: Specification) -> range:
    """Each regime has more rows than coefficients of its own."""
    wanted, least = trimmed_dates(spec), len(breaking_columns(spec)) + 1
    return range(max(wanted.start, least), min(wanted.stop, spec.length - least + 1))


def freedom(spec: Specification, lags: int) -> int:
    return engle_granger.freedom(spec, lags) - len(breaking_columns(spec)) if candidate_dates(spec) else 0


def gregory_hansen(z: Floats, spec: Specification) -> Outcome:
    lags, dates = engle_granger.residual_lags(z, spec), candidate_dates(spec)
    regressors = np.hstack([candidate_terms(spec)[0].columns(spec.length), z[1:].T])
    basis, breaking = np.linalg.qr(regressors)[0], regressors[:, breaking_columns(spec)]

    def t_ratio(date: int) -> float:
        columns = np.column_stack([breaking * (np.arange(spec.length) >= date)[:, None], z[0]])
        columns -= basis @ (basis.T @ columns)
        factor = checked_factor(columns)
        residuals = columns[:, -1] - columns[:, :-1] @ np.linalg.solve(factor[:-1, :-1], factor[:-1, -1])
        return engle_granger.residual_regression(residuals, lags).t_ratio

    statistic, date = min((t_ratio(date), date) for date in dates)
    narrowed = (
        f"Breaks were sought at {len(dates)} of the {len(trimmed_dates(spec))} dates that the trim allows: "
    )
    return Outcome(
        statistic,
        spec.length - 1 - lags,
        lags,
        break_dates=(date,),
        details={"dates_searched": [dates[0], dates[-1]]},
        notes=(narrowed + "the others leave a regime too short to estimate.",)
        * (dates != trimmed_dates(spec)),
    )


def design(z: Floats, spec: Specification, outcome: Outcome) -> Design:
    """The cointegrating regression at the date found."""
    since = np.maximum(np.arange(1.0, spec.length + 1) - outcome.break_dates[0], 0)
    fixed = term_columns(candidate_terms(spec)[0], spec.length) | {"level shift": np.sign(since)}
    found = level_design(z, fixed | ({"slope change": since} if spec.break_in in BREAKS_TREND else {}))
    for i in range(1, len(z) if spec.break_in in BREAKS_SLOPES else 0):
        found.columns[f"change in the slope on {member(i)}"] = Column(np.sign(since) * z[i], 1)
    return found
