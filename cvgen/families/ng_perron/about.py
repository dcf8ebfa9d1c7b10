"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_PARTS = (
    "The terms are removed by GLS at the root 1 + c̄/T, which leaves u. With ω² the long-run variance that "
    "the DF-GLS regression implies, κ = Σ u²_{t-1} / T² and E = u²_T / T, the statistic is "
)
_LAGS = ". A lag rule is applied to the OLS-detrended series."
_NG_PERRON = "Ng and Perron (2001), Econometrica 69, 1519-1554."
_ERS = "Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836."

ABOUT = {
    test: About(_PARTS + formula + _LAGS, (reference,), {"trend": "ct"})
    for test, formula, reference in (
        ("mza", "(E - ω²) / (2κ)", _NG_PERRON),
        ("mzt", "(E - ω²) / (2 √(κ ω²))", _NG_PERRON),
        ("msb", "√(κ / ω²)", _NG_PERRON),
        ("mpt", "(c̄² κ - c̄ E) / ω², with E added above the line where there is a trend", _NG_PERRON),
        ("ers-pt", "(S(a) - a S(1)) / ω², where S is the GLS sum of squares and a = 1 + c̄/T", _ERS),
    )
}
