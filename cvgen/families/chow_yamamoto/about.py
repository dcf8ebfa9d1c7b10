"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = {
    "chow-yamamoto": About(
        "At each date, Δy_t is regressed in either regime on a constant, a trend, y_{t-1} and lags of Δy, "
        "with further regressors that keep the test valid under a unit root. The statistic is the largest "
        "Chow F for equal coefficients. Its p-value is the larger of those under a random walk and under "
        "white noise.",
        ("Yamamoto (1996), Japanese Economic Review 47, 170-186.",),
        {"lags": 1},
    ),
}
