import numpy as np
import pytest

import cvgen
from cvgen.reading.inputs import as_series


@pytest.fixture(scope="session")
def broken():
    """Quarterly noise around a trend that jumps and turns after 1994Q4, observation 60 of 120."""
    time = np.arange(120)
    trend = np.where(time < 60, 0.05 * time, 9 - 0.08 * (time - 60))
    noise = 0.5 * np.random.default_rng(3).normal(size=120)
    return as_series(trend + noise, labels=[f"{1980 + t // 4}Q{t % 4 + 1}" for t in time], name="output")


@pytest.fixture(scope="session")
def walk():
    return np.random.default_rng(1).normal(size=57).cumsum()


@pytest.fixture(scope="session")
def broken_report(broken):
    return cvgen.report(broken, replications=999)
