"""The test's result, which has no regression and a null of its own kind, and a check on its models."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import ERRORS_DOUBTFUL, Note
from cvgen.core.series import Series
from cvgen.families.runner import Options, Runner
from cvgen.families.unit_root.likelihood_ratio.models import least_permanent_share
from cvgen.families.unit_root.likelihood_ratio.statistic import ratio_at
from cvgen.numerics.regression import standardise
from cvgen.results.result import Result, extended
from cvgen.version import VERSION

# The models hold two lags. Correlation at a later one is noticed past this many standard errors, which
# happens by chance in about one series of thirty.
_FIRST_LAG, _LAST_LAG, _NOTICED = 3, 12, 2.8


class LikelihoodRatio(Result):
    """What `cvgen.lr` returns."""

    def _rows(self) -> list[tuple[str, str]]:
        rows = [("Observations", str(self.nobs)), *(row for row in super()._rows()[1:] if row[0] != "Lags")]
        return rows if self.errors == "fitted" else [*rows, ("Allows for", self._null_models())]

    def _null_in_prose(self) -> str:
        if self.errors == "fitted":
            return super()._null_in_prose()
        return f"The p-value is the largest in simulations of {self._null_models()} (cvgen {VERSION})."

    def _null_models(self) -> str:
        share = f"{least_permanent_share(self.nobs):.0%}"
        return f"ARMA errors and changing variance, with about {share} or more of a shock permanent"


def _likelihood_ratio(runner: Runner, test: str, series: Series, options: Options) -> LikelihoodRatio:
    with runner.expecting([runner.specify(test, series, options)]):
        result = runner.run(test, series, options)
    # False also says that the series was examined, and that no other doubt was found.
    if result.errors_doubtful is False and (lag := _unmodelled_lag(series.values, str(result.trend))):
        note = Note(
            ERRORS_DOUBTFUL,
            f"The p-value may be far off: the series shows correlation at lag {lag}, which the test's models "
            'lack. Compare adf with errors="fitted" (--errors fitted), whose lags allow for that.',
            warns=True,
        )
        result = replace(result, errors_doubtful=True, notes=(*result.notes, note))
    return extended(result, LikelihoodRatio)


def _unmodelled_lag(values: Floats, trend: str) -> int | None:
    """In the shocks of the likeliest model, with standard errors that allow for changing variance."""
    shocks = ratio_at(trend, len(values)).likelihoods.likeliest_shocks(standardise(values, centre=True))
    products = {lag: shocks[lag:] * shocks[:-lag] for lag in range(_FIRST_LAG, _LAST_LAG + 1)}
    scores = {lag: abs(terms.sum()) / np.linalg.norm(terms) for lag, terms in products.items()}
    lag = max(scores, key=scores.__getitem__)
    return lag if scores[lag] > _NOTICED else None


PROCEDURES = {"lr": _likelihood_ratio}
