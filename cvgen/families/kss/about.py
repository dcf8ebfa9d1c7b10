"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "kss": About(
        "Let u be the series less its terms. The statistic is the t ratio of δ in Δu_t = δ u³_{t-1} + b_1 "
        "Δu_{t-1} + ... + b_p Δu_{t-p} + e_t, which approximates an exponential smooth-transition "
        "autoregression.",
        ("Kapetanios, Shin and Snell (2003), Journal of Econometrics 112, 359-379.",),
        {"trend": "ct"},
    ),
}
