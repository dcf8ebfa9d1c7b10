"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_BECKER_ENDERS_LEE = "Becker, Enders and Lee (2006), Journal of Time Series Analysis 27, 381-409."

ABOUT = {
    "kpss": About(
        "Regress y_t on the terms. The statistic is Σ S_t² / (T² ω²), where S_t sums the residuals up to "
        "t and ω² is their Bartlett long-run variance. The hypotheses are the reverse of ADF's.",
        ("Kwiatkowski, Phillips, Schmidt and Shin (1992), Journal of Econometrics 54, 159-178.",),
        {"trend": "ct"},
    ),
    "fourier-kpss": About(
        "Regress y_t on the terms, sin(2πkt/T) and cos(2πkt/T). The statistic is KPSS on those residuals: "
        "Σ S_t² / (T² ω²). A searched frequency is judged by the distribution at the one chosen.",
        (_BECKER_ENDERS_LEE,),
        {"trend": "ct"},
    ),
    "fourier-kpss-f": About(
        "The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the regression of y_t on them and "
        "the terms; with a searched frequency, the largest F. It has no correction for serial "
        "correlation.",
        (_BECKER_ENDERS_LEE,),
        {"trend": "ct"},
    ),
}
