"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_PHILLIPS_PERRON = "Phillips and Perron (1988), Biometrika 75, 335-346."

ABOUT = {
    "pp": About(
        "Regress Δy_t on the terms and y_{t-1}, without lags. The t ratio of y_{t-1} is then corrected "
        "for serial correlation with the residuals' Bartlett long-run variance.",
        (_PHILLIPS_PERRON,),
        {"trend": "ct"},
    ),
    "pp-z": About(
        "Regress Δy_t on the terms and y_{t-1}, without lags, in N rows. N times the coefficient of "
        "y_{t-1} is then corrected for serial correlation with the residuals' Bartlett long-run variance.",
        (_PHILLIPS_PERRON,),
        {"trend": "ct"},
    ),
}
