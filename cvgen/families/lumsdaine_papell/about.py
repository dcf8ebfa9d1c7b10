"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "lumsdaine-papell": About(
        "At each pair of dates, fit Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t "
        "with a constant, a trend and a step, a change of slope or both at either date. The statistic is "
        "the least t ratio of φ. The null has no break, so a unit root with large breaks can be rejected.",
        ("Lumsdaine and Papell (1997), Review of Economics and Statistics 79, 212-218.",),
        {"break_in": "both"},
    ),
}
