"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "zivot-andrews": About(
        "At each date, fit Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t with a "
        "constant, a trend and a step, a change of slope or both at that date. The statistic is the least "
        "t ratio of φ. The null has no break, so a unit root with a large break can be rejected.",
        ("Zivot and Andrews (1992), Journal of Business and Economic Statistics 10, 251-270.",),
        {"break_in": "both"},
    ),
}
