"""What a bootstrap needs to know about a series in order to draw others like it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.processes import Autoregression


@dataclass(frozen=True, eq=False, kw_only=True)
class Recipes:
    """An entry, or a row, for each series. With a random sign s_t at each date, a draw is

        u_t = sum_k ar_k u_{t-k} + v_t + ma v_{t-1},   where v_t = s_t shocks_t before damping,
        x_t = x_{t-1} (if integrated) + u_t + s_t pulses_t,
        y_t = path_t + x_t + s_t spikes_t.

    A fit leaves the observed shocks without autocorrelation, while drawn ones have some by chance, which
    would make the draws' statistics vary more than the observed one can. So v_t is regressed on its own
    past, and the share `damping` of the fit is taken out. The slope is that of s_t scores_t, which are the
    shocks as the fit weighted them.
    """

    integrated: bool
    ar: Floats
    ma: Floats
    shocks: Floats
    pulses: Floats
    spikes: Floats
    path: Floats
    scores: Floats
    damping: Floats

    @classmethod
    def of(cls, model: Autoregression) -> Recipes:
        """For one series, without damping."""
        zeros, zero = np.zeros((1, len(model.shocks))), np.zeros(1)
        parts = {name: values[None] for name, values in model._asdict().items()}
        return cls(integrated=False, ma=zero, pulses=zeros, spikes=zeros, scores=zeros, damping=zero, **parts)
