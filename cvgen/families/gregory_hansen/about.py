"""What each routine's docstring and help say."""

from cvgen.core.definition import About

ABOUT = About(
    "At each date, regress y on the terms, x and the break's columns, and take the Engle-Granger t ratio of "
    "the residuals. The statistic is the least of these. A lag rule chooses once, in the regression without "
    "a break.",
    ("Gregory and Hansen (1996), Journal of Econometrics 70, 99-126.",),
)
