"""Unit-root tests with Fourier terms: Enders and Lee's DF and LM, Rodrigues and Taylor's GLS."""

from __future__ import annotations

from cvgen.families.dickey_fuller.statistic import Model
from cvgen.numerics.terms import Detrending, Terms


def lagrange_multiplier(terms: Terms, nobs: int) -> Model:
    """Fit the terms to the differences, then test what is left.

    The regression holds the terms' differences: a constant, and waves of the same frequencies.
    """
    return Model(Terms("c", terms.frequencies), Detrending(terms, root=1.0))


def drift_removed(terms: Terms, nobs: int) -> Model:
    """For the LM F test, the level is the one estimated under the null of no wave."""
    return Model(Terms("c", terms.frequencies), Detrending(Terms("ct"), root=1.0))
