"""The number of draws is part of a seeded answer, so no estimate of time may move it."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

import cvgen
from cvgen.core.registry import TESTS
from cvgen.families.draws import default_replications, fitted_seconds
from cvgen.families.validation import specify
from cvgen.tables.on_the_spot import _replications


def test_every_released_test_keeps_its_numbers_of_draws():
    with (Path(__file__).parent / "released_draws.csv").open() as file:
        for row in csv.DictReader(file):
            spec = specify(
                row["test"], dict(word.split("=") for word in row["options"].split()), on_series=True
            )
            found = default_replications(spec), _replications(spec)
            assert found == (int(row["fitted"]), int(row["gaussian"])), row


def test_mending_an_estimate_moves_no_answer(monkeypatch):
    y, spec = np.random.default_rng(0).standard_normal(60).cumsum(), specify("adf", {"nobs": 60})
    before, seconds = cvgen.adf(y, lags=0, errors="fitted"), fitted_seconds(spec, 9999)
    adf = TESTS["adf"]
    monkeypatch.setitem(TESTS, "adf", replace(adf, cost=replace(adf.cost, correction=lambda spec: 1e4)))
    assert fitted_seconds(spec, 9999) > 1000 * seconds
    after = cvgen.adf(y, lags=0, errors="fitted")
    assert (after.pvalue, after.replications) == (before.pvalue, before.replications)
