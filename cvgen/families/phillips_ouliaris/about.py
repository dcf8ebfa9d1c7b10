"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_SOURCE = ("Phillips and Ouliaris (1990), Econometrica 58, 165-193.",)
_RESIDUALS = (
    "Regress y on the terms and x, and call the residuals u. Regress u_t on u_{{t-1}}, and correct {} for "
    "serial correlation with the Bartlett long-run variance of what is left."
)
_LONG_RUN = "Let Ω be the Bartlett long-run covariance of the residuals of a first-order VAR with the terms. "

ABOUT = {
    "po": About(_RESIDUALS.format("the t ratio for a slope of 1"), _SOURCE),
    "po-z": About(_RESIDUALS.format("T times the slope less 1"), _SOURCE),
    "po-pu": About(
        _LONG_RUN + "The statistic is T times y's variance in Ω given x, over the mean square of the "
        "residuals of y on the terms and x.",
        _SOURCE,
    ),
    "po-pz": About(
        _LONG_RUN + "The statistic is T times the trace of Ω over the detrended series' covariance matrix. "
        "It does not depend on which series is y.",
        _SOURCE,
    ),
}
