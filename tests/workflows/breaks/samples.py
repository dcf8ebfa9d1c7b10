"""Series with breaks."""

import numpy as np
from scipy.signal import lfilter
from statsmodels.datasets import nile

from cvgen.reading.inputs import as_series


def nile_flow():
    """The Nile at Aswan, 1871 to 1970, whose level falls after 1898 (Cobb 1978)."""
    frame = nile.load_pandas().data
    return as_series(frame["volume"].to_numpy(), labels=frame["year"].astype(int).tolist(), name="flow")


def autoregression(nobs, root, seed):
    return lfilter([1], [1, -root], np.random.default_rng(seed).standard_normal(nobs + 50))[50:]


def step(nobs, date):
    return 1.0 * (np.arange(nobs) >= date)
