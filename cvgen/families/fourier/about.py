"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_ENDERS_LEE_DF = "Enders and Lee (2012), Economics Letters 117, 196-199."
_ENDERS_LEE_LM = "Enders and Lee (2012), Oxford Bulletin of Economics and Statistics 74, 574-599."

ABOUT = {
    "fourier-adf": About(
        "The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t, with sin(2πkt/T) and cos(2πkt/T) among the terms to stand for smooth change of "
        "unknown form.",
        (_ENDERS_LEE_DF,),
        {"trend": "ct"},
    ),
    "fourier-lm": About(
        "Fit a trend, sin(2πkt/T) and cos(2πkt/T) to Δy, and let S_t sum the residuals. The statistic is "
        "the t ratio of S_{t-1} in the regression of Δy_t on it, a constant, the differenced waves and "
        "lags of ΔS.",
        (_ENDERS_LEE_LM,),
        {"frequency": 1},
    ),
    "fourier-gls": About(
        "The terms, sin(2πkt/T) and cos(2πkt/T) are removed by GLS at the root 1 + c̄/T, which leaves u. "
        "The statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags of Δu.",
        ("Rodrigues and Taylor (2012), Oxford Bulletin of Economics and Statistics 74, 736-759.",),
        {"trend": "ct", "frequency": 1},
    ),
    "fourier-adf-f": About(
        "The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the Fourier ADF regression, Δy_t = "
        "terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t; with a searched frequency, the "
        "largest F.",
        (_ENDERS_LEE_DF,),
        {"trend": "ct"},
    ),
    "fourier-lm-f": About(
        "The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the regression of Δy_t on them, a "
        "constant, S_{t-1} and lags of ΔS, where S is the series less its drift; with a searched "
        "frequency, the largest F.",
        (_ENDERS_LEE_LM,),
        {"max_frequency": 3},
    ),
}
