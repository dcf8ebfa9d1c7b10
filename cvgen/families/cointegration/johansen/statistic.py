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


def exogenous(spec: Specification) -> int:
    """The weakly exogenous series, which come first."""
    return int(spec.option("weakly_exogenous") or 0)


def freedom(spec: Specification, lags: int) -> int:
    """The residuals' covariance matrix needs a degree of freedom for each series."""
    regressors = len(candidate_terms(spec, lags)[0]) + spec.variables * (lags + 1)
    return spec.length - lags - regressors - spec.variables


def model_of(z: Floats, spec: Specification, lags: int, case: int | None = None) -> ErrorCorrection:
    terms = candidate_terms(spec, lags)[0]
    return ErrorCorrection.of(z, terms, case or spec.option("case"), lags, exogenous=exogenous(spec))


def johansen(z: Floats, spec: Specification) -> Outcome:
    lags, rank = spec.lags, spec.option("rank")
    if isinstance(lags, str):
        lags = system_lags(z, candidate_terms(spec)[0], lags, spec.top_lag, exogenous(spec))
    model = model_of(z, spec, lags)
    value = model.gains[rank:].sum() if spec.test == "johansen-trace" else model.gains[rank]
    details = {"eigenvalues": model.eigenvalues.tolist()}
    return Outcome(float(value), model.rows, lags, break_dates=spec.known_breaks, details=details)


def design(z: Floats, spec: Specification, outcome: Outcome) -> Design:
    """The first modelled series' equation at full rank."""
    fixed, given = term_columns(candidate_terms(spec, outcome.lags)[0], spec.length), exogenous(spec)
    lags = [range(int(at >= given), outcome.lags + 1) for at in range(len(z))]
    return correction_design(z, fixed, lags, outcome.lags + 1, given)


def null_model(z: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """Every coefficient is estimated under the null."""
    case, rank = spec.option("case") - (spec.option("drift") == "none"), spec.option("rank")
    estimates = model_of(z, spec, outcome.lags, case).estimates(rank)
    drift = {None: "", "none": ", without drift,"}.get(spec.option("drift"), ", with its estimated drift,")
    return null_from(z, estimates, f"an error-correction model of rank {rank}{drift}")
