"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "saikkonen-lutkepohl": About(
        "The terms and a level shift, abrupt or gradual, are estimated by GLS under the null and removed, "
        "which leaves x. The statistic is the t ratio of x_{t-1} in a Dickey-Fuller regression of Δx_t "
        "that also holds a constant and the shift's differences.",
        (
            "Saikkonen and Lütkepohl (2002), Econometric Theory 18, 313-348.",
            "Lanne, Lütkepohl and Saikkonen (2002), Journal of Time Series Analysis 23, 667-685.",
        ),
        {"shift": "exponential"},
    ),
}
