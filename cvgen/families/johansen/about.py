"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_MODEL = (
    "In the error-correction model with p lagged differences and N rows, let λ_1 ≥ λ_2 ≥ ... be the squared "
    "canonical correlations of Δz_t and z_{t-1}, net of the lags and the free terms. For rank r the "
    "statistic is "
)
_ALL_RANKS = " `cvgen.johansen` tests every rank, with a fitted null."
_SOURCE = ("Johansen (1991), Econometrica 59, 1551-1580.",)

ABOUT = {
    "johansen-trace": About(_MODEL + "-N times the sum of log(1 - λ_i) over i > r." + _ALL_RANKS, _SOURCE),
    "johansen-max": About(_MODEL + "-N log(1 - λ_{r+1})." + _ALL_RANKS, _SOURCE),
}
