"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_REGRESSION = "Regress Δy_t on the terms, y_{t-1}, x_{t-1}, Δx_t, and lags of Δy and of each Δx. "
_BOUNDS = (
    " `pvalue` is for x that are all I(1), and `pvalue_i0` for x that are all I(0); where they disagree the "
    "test is inconclusive."
)
_PESARAN = ("Pesaran, Shin and Smith (2001), Journal of Applied Econometrics 16, 289-326.",)

ABOUT = {
    "bounds-f": About(
        _REGRESSION
        + "The statistic is the F for the lagged levels, with the constant in case 2 and the trend "
        "in case 4. A level relation needs `t_test` to reject too." + _BOUNDS,
        _PESARAN,
    ),
    "bounds-t": About(_REGRESSION + "The statistic is the t ratio of y_{t-1}." + _BOUNDS, _PESARAN),
    "fourier-adl": About(
        _REGRESSION + "The terms include a sine and a cosine, and the statistic is the t ratio of y_{t-1}. "
        "A searched frequency is the one with the least SSR; without lags, if those are searched too.",
        ("Banerjee, Arčabić and Lee (2017), Economic Modelling 67, 114-124.",),
        {"frequency": 1},
    ),
}
