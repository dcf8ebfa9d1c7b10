"""What the tests that take dummies and fixed columns share."""

from __future__ import annotations

import math

from cvgen.core.errors import InputError, brief
from cvgen.core.further_terms import Columns, Dated
from cvgen.core.parsing import listed
from cvgen.core.specification import Specification
from cvgen.numerics.design import term_columns
from cvgen.numerics.terms import candidate_terms, first_redundant

# In nominal seconds. No table can hold these nulls, so each is simulated while its user waits.
_PATIENCE = 1.5


def patience(spec: Specification) -> float:
    return _PATIENCE * max(spec.nobs / 100, 1) ** 0.5 if spec.has_fixed_columns else math.inf


def check_columns(spec: Specification, presample: int) -> None:
    """Each must fit the sample, and add something to the other terms on the rows after `presample`."""
    if not spec.has_fixed_columns:
        return
    for name, value in spec.options().items():
        if isinstance(value, Dated | Columns):
            _check_length(name, value, spec)
    for terms in candidate_terms(spec):
        if (found := first_redundant(terms, spec.length, presample)) is None:
            continue
        at, others = found
        names, first = list(term_columns(terms, spec.length)), len(terms) - len(terms.further)
        fixed = terms.further[max(at - first, 0)]
        rows = f" on the regression's rows, which follow the first {presample} dates" * bool(presample)
        fault = (
            f"is collinear with {listed([brief(names[i]) for i in others], 'and')}" if others else "is zero"
        )
        allowed = "terms that are not collinear: leave one out" if others else "a later date, or fewer lags"
        raise InputError(fixed.option, fixed.name, allowed, problem=f"{brief(names[at])} {fault}{rows}")


def _check_length(name: str, value: Dated | Columns, spec: Specification) -> None:
    if spec.asymptotic:
        raise InputError("nobs", "inf", f"a finite nobs with {name}, whose null depends on the dates")
    if isinstance(value, Columns):
        if len(value.values) != spec.length:
            problem = f"{name} has {len(value.values)} rows"
            raise InputError(name, len(value.values), f"{spec.length}, one for each date", problem=problem)
    elif value[-1] > (last := spec.length - (name != "impulse_at")):
        raise InputError(name, value.labels[-1], f"an earlier date: at most number {last} of those tested")
    elif len(set(value)) < len(value):
        raise InputError(name, ", ".join(value.labels), "each date once")
