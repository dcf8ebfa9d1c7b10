"""Panels for the tests in this folder."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

FEW_DRAWS = {"errors": "fitted", "replications": 199}


def panel(loading=0.0, seed=0, units=12, nobs=50, root=1.0, ar=0.0):
    shocks = np.random.default_rng(seed).standard_normal((nobs, units + 1))
    errors = lfilter([1], [1, -ar], shocks[:, 1:] + loading * shocks[:, :1], axis=0)
    values = errors.cumsum(axis=0) if root == 1 else lfilter([1], [1, -root], errors, axis=0)
    return pd.DataFrame(values, range(1970, 1970 + nobs), [f"land {number}" for number in range(units)])


def unbalanced(frame):
    return {name: frame[name].iloc[2 * number :] for number, name in enumerate(frame)}


def long_frame(**variables):
    columns = {name: frame.rename_axis("year").unstack() for name, frame in variables.items()}
    return pd.DataFrame(columns).rename_axis(["country", "year"]).reset_index()


def codes(result):
    return [note.code for note in result.notes]
