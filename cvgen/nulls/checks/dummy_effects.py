"""The Gaussian null takes the user's own columns to have no effect. This looks for one."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import ERRORS_DOUBTFUL, Note
from cvgen.core.specification import Specification
from cvgen.numerics.dummy_effects import effects_on_changes
from cvgen.numerics.regression import standardise

_LEVEL = 0.01


def real_effects(values: Floats, spec: Specification) -> tuple[str, ...]:
    """A warning where they clearly move one of the series, or nothing."""
    from scipy.special import fdtrc

    each = [effects_on_changes(y, spec) for y in standardise(np.atleast_2d(values), centre=True)]
    if min(fdtrc(*effects.freedoms, max(effects.f_statistic, 0)) for effects in each) > _LEVEL / len(each):
        return ()
    text = (
        "The p-value may be far off: the Gaussian null gives the dummies and exogenous columns no effect, "
        'but here they have a clear one. Use errors="fitted" (--errors fitted), which keeps it.'
    )
    return (Note(ERRORS_DOUBTFUL, text, warns=True),)
