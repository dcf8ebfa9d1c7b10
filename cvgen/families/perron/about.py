"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "perron": About(
        "The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t, with a trend that breaks at a known date. A break in the trend alone (model B) "
        "is removed from the series first. The date must not have been picked by looking at the data.",
        ("Perron (1989), Econometrica 57, 1361-1401.",),
        {"break_at": 40},
    ),
}
