"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "dfgls": About(
        "The terms are removed by GLS at the root 1 + c̄/T, which leaves u. The statistic is the t ratio "
        "of φ in Δu_t = φ u_{t-1} + b_1 Δu_{t-1} + ... + b_p Δu_{t-p} + e_t. Near a unit root it has more "
        "power than ADF, unless the first value lies far from the trend.",
        ("Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836.",),
        {"trend": "ct"},
    ),
}
