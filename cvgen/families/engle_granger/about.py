"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = About(
    "Regress y on the terms and x, over all T rows, and call the residuals u. The statistic is the t ratio "
    "of u_{t-1} in a regression of Δu_t on it and p lags of Δu, with no deterministic term.",
    ("Engle and Granger (1987), Econometrica 55, 251-276.",),
)
