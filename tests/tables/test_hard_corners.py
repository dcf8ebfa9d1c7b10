"""Where a table is hardest to get right: an atom of probability, and a regression that is nearly exact."""

import numpy as np
import pytest

import cvgen
from cvgen.families.validation import specify
from cvgen.numerics.terms import Terms
from cvgen.simulation.batches import statistics_of
from cvgen.tables.catalogue import open_catalogue
from cvgen.tables.verification.findings import Comparison

AROUND_ONE_HALF = np.array([0.46, 0.48, 0.485, 0.49, 0.495, 0.5, 0.5001, 0.51])


@pytest.mark.parametrize(
    ("test", "options", "own_store"),
    [
        ("kpss", {"nobs": 44}, False),
        ("fourier-kpss", {"nobs": 46, "frequency": "1-4"}, False),
        ("fourier-kpss", {"nobs": 44, "frequency": "1-2", "trend": "ct"}, False),
        ("fourier-kpss", {"nobs": 44, "frequency": "1-5", "trend": "ct"}, True),
    ],
)
def test_kpss_on_both_sides_of_its_atom(cli, tmp_path, test, options, own_store):
    spec, path = specify(test, {"lags": "auto", **options}), tmp_path / "t" if own_store else None
    if own_store:
        flags = [f"--{name}={value}" for name, value in options.items()]
        cli("generate", "--db", path, "--test", test, "--lags=auto", *flags)
    draws = cvgen.simulate(test, lags="auto", replications=2**20, seed=7, **options)
    expected = np.array([np.mean(draws > value - 1e-9) for value in AROUND_ONE_HALF])
    ours = open_catalogue(path).tabulated(spec).pvalue(AROUND_ONE_HALF)
    assert Comparison(spec, ours, expected, 3 * np.sqrt(expected / len(draws))).share <= 1


def test_many_fourier_terms_with_one_degree_of_freedom_agree_with_qr():
    nobs, lags = 37, 11
    spec = specify("fourier-adf-f", {"nobs": nobs, "trend": "ct", "lags": lags, "frequency": "1-5"})
    walks = np.random.default_rng(3).standard_normal((20_000, nobs)).cumsum(axis=1)
    changes, terms = np.diff(walks, prepend=0), Terms("ct", (1, 2, 3, 4, 5)).columns(nobs)[lags + 1 :]
    lagged = [changes[:, lags + 1 - lag : nobs - lag] for lag in range(1, lags + 1)]
    others = np.stack([*lagged, walks[:, lags:-1], changes[:, lags + 1 :]], axis=2)

    def ssr(columns):
        rest = np.linalg.qr(columns, mode="complete")[0][:, columns.shape[1] :]
        return np.linalg.qr(rest.T @ others, mode="r")[:, -1, -1] ** 2

    expected = (ssr(terms[:, :2]) / ssr(terms) - 1) / 10
    assert np.quantile(np.abs(statistics_of((spec,), walks[:1000])[0] / expected[:1000] - 1), 0.95) < 0.01
    levels = np.array([0.01, 0.05, 0.1])
    ours = open_catalogue().tabulated(spec).pvalue(np.quantile(expected, 1 - levels))
    assert Comparison(spec, ours, levels, 3 * np.sqrt(levels / len(walks))).share <= 1
