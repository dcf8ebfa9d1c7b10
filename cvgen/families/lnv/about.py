"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "lnv": About(
        "Fit the terms and a logistic transition 1 / (1 + exp(-γ(t - c))) by nonlinear least squares, "
        "which leaves u. The statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags "
        "of Δu.",
        ("Leybourne, Newbold and Vougas (1998), Journal of Time Series Analysis 19, 83-97.",),
        {"trend": "ct"},
    ),
}
