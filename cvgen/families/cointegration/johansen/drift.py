"""In cases 3 and 5 the null distribution depends on whether the common trends drift."""

from __future__ import annotations

import math

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.parsing import as_number, as_word
from cvgen.core.processes import SystemProcess
from cvgen.core.specification import Specification
from cvgen.core.values import Reals
from cvgen.numerics.systems import ErrorCorrection
from cvgen.numerics.terms import candidate_terms

DRIFTING_CASES = (3, 5)
NONE, STRONG = "none", "strong"
# In standard deviations: far enough that more would change nothing.
_STRONG_DRIFT = 100.0
_SPELLINGS = dict.fromkeys((NONE, "false", "no"), NONE)
_SPELLINGS |= dict.fromkeys((STRONG, "true", "yes", "linear", "quadratic"), STRONG)
_ALLOWED = f"none; strong, as in the usual tables; or a size below {_STRONG_DRIFT:g}, in standard deviations"


def _parse(value: object) -> str | float:
    if (word := as_word(str(value))) in _SPELLINGS:
        return _SPELLINGS[word]
    if 0 <= (size := as_number(value)) < _STRONG_DRIFT:
        return size or NONE
    raise InputError("drift", value, _ALLOWED)


DRIFT = Option(
    "drift",
    f"Drift of the common trends in cases 3 and 5: {_ALLOWED}. On data BIC chooses none or strong, and "
    "for a fitted null strong means the estimated drift.",
    _parse,
    words=(NONE, STRONG),
    numbers=Reals(0, _STRONG_DRIFT),
)


def check_drift(spec: Specification) -> None:
    drift, case = spec.option("drift"), spec.option("case")
    if case in DRIFTING_CASES and drift is None:
        problem = f"drift is required in case {case}, where the null distribution depends on it"
        raise InputError("drift", None, _ALLOWED, problem=problem)
    if case not in DRIFTING_CASES and drift is not None:
        raise InputError("drift", drift, "it only with case = 3 or 5")


def has_drift(z: Floats, spec: Specification, lags: int) -> bool:
    """Whether BIC prefers case 3 or 5, in which the common trends drift, to the case before it."""
    terms, case, rank = candidate_terms(spec, lags)[0], spec.option("case"), spec.option("rank")
    restricted, free = (ErrorCorrection.of(z, terms, each, lags) for each in (case - 1, case))
    return bool(restricted.deviance(rank) - free.deviance(rank) > (len(z) - rank) * math.log(free.rows))


def process(spec: Specification) -> SystemProcess:
    """The stationary relations are white noise, which is the fastest adjustment."""
    drift, rank = spec.option("drift") or NONE, spec.option("rank")
    size = float({NONE: 0.0, STRONG: _STRONG_DRIFT}.get(drift, drift))
    return SystemProcess(spec.variables - rank, rank, size, bool(size) and spec.option("case") == 5)
