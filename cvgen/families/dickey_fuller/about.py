"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_DICKEY_FULLER = "Dickey and Fuller (1979), Journal of the American Statistical Association 74, 427-431."
_SAID_DICKEY = "Said and Dickey (1984), Biometrika 71, 599-607."

ABOUT = {
    "adf": About(
        "The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t.",
        (
            _DICKEY_FULLER,
            _SAID_DICKEY,
        ),
        {"trend": "ct"},
    ),
    "adf-z": About(
        "The statistic is N φ / (1 - Σ b_j) from Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t, fitted to N rows.",
        (
            _DICKEY_FULLER,
            _SAID_DICKEY,
        ),
        {"trend": "ct"},
    ),
}
