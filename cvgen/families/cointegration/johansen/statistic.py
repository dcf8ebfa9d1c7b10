"""The trace and the maximum eigenvalue, at one rank."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.numerics.design import correction_design, term_columns
from cvgen.numerics.system_nulls import null_from
from cvgen.numerics.systems import ErrorCorrection, system_lags
from cvgen.numerics.terms import candidate_terms


def freedom(spec: Specification, lags: int) -> int:
    """The residuals' covariance matrix needs a degree of freedom for each series."""
    regressors = len(candidate_terms(spec)[0]) + spec.variables * (lags + 1)
    return spec.length - lags - regressors - spec.variables


def model_of(z: Floats, spec: Specification) -> ErrorCorrection:
    terms = candidate_terms(spec)[0]
    lags = spec.lags if isinstance(spec.lags, int) else system_lags(z, terms, spec.lags, spec.top_lag)
    return ErrorCorrection.of(z, terms, spec.option("case"), lags)


def johansen(z: Floats, spec: Specification) -> Outcome:
    model, rank = model_of(z, spec), spec.option("rank")
    value = model.gains[rank:].sum() if spec.test == "johansen-trace" else model.gains[rank]
    return Outcome(float(value), model.rows, model.lags, details={"eigenvalues": model.eigenvalues.tolist()})


def design(z: Floats, spec: Specification, outcome: Outcome) -> Design:
    """The first series' equation at full rank."""
    fixed = term_columns(candidate_terms(spec)[0], spec.length)
    return correction_design(z, fixed, [range(1, outcome.lags + 1)] * len(z), outcome.lags + 1)


def null_model(z: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """Every coefficient is estimated under the null."""
    case, rank = spec.option("case") - (spec.option("drift") == "none"), spec.option("rank")
    estimates = ErrorCorrection.of(z, candidate_terms(spec)[0], case, outcome.lags).estimates(rank)
    return null_from(z, estimates, f"an error-correction model of rank {rank}")
