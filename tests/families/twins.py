"""Hold a kernel equal to its numpy statistic on the same draws."""

import os
from unittest import mock

import numpy as np

from cvgen.core.registry import TESTS
from cvgen.numerics.regression import standardise
from cvgen.simulation.batches import statistics_of


def null_series(null, count, nobs, seed):
    noise = np.random.default_rng(seed).standard_normal((count, nobs))
    return noise.cumsum(axis=1) if null == "random-walk" else noise


def numpy_statistics(spec, series):
    compute = TESTS[spec.test].statistic.compute
    return np.array(
        [
            compute(y, spec).statistic
            for y in standardise(series, centre=spec.has_constant, together=spec.is_panel)
        ]
    )


def on_engine(engine, compute):
    with mock.patch.dict(os.environ, CVGEN_ENGINE=engine):
        return compute()


def on_each_engine(compute):
    return on_engine("numpy", compute), on_engine("numba", compute)


def assert_twins(specs, series, tolerance=1e-7):
    """One kernel call serves all the specifications, as it does when tables are generated.

    It is compiled, as the tables' were, unless CVGEN_ENGINE says otherwise.
    """
    simulated = on_engine(
        os.environ.get("CVGEN_ENGINE") or "numba", lambda: statistics_of(tuple(specs), series)
    )
    for spec, row in zip(specs, simulated, strict=True):
        expected = numpy_statistics(spec, series)
        np.testing.assert_allclose(row, expected, rtol=tolerance, atol=tolerance, err_msg=str(spec))
