"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "lee-strazicich": About(
        "At each date or pair of dates, fit the broken trend to Δy, and let S_t sum the residuals. "
        "Regress Δy_t on the trend's differences, S_{t-1} and lags of ΔS. The statistic is the least t "
        "ratio of S_{t-1}. Breaks in the level are allowed under the null too.",
        (
            "Lee and Strazicich (2003), Review of Economics and Statistics 85, 1082-1089.",
            "Lee and Strazicich (2013), Economics Bulletin 33, 2483-2492.",
        ),
        {"breaks": 1},
    ),
}
