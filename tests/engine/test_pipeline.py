"""Every surface goes through one pipeline, and so gives the routine's answer."""

import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.core.notes import Note
from cvgen.simulation.batches import Batch

SHOCKS = np.random.default_rng(4).standard_normal((121, 3))
QUARTERS = pd.period_range("1990Q1", periods=121, freq="Q")
QUICK = {"errors": "fitted", "replications": 99}


def test_a_screen_keeps_the_fitted_nulls_warnings():
    hidden = {"hidden": 0.2 * SHOCKS[:, 0].cumsum() + SHOCKS[:, 1]}
    own = [note for note in cvgen.adf(hidden["hidden"], **QUICK).notes if note.code != "beyond-all-draws"]
    assert own and cvgen.screen("adf", hidden, **QUICK).notes["hidden"] == tuple(own)


def test_a_screen_reads_the_period_from_the_dates_and_names_hegys_f():
    frame = pd.DataFrame(SHOCKS.cumsum(axis=0), QUARTERS, list("abc"))
    found, own = cvgen.screen("hegy", frame, part="seasonal"), cvgen.hegy(frame.b, part="seasonal")
    assert (found.test, found.pvalue[1]) == ("hegy-f", pytest.approx(own.pvalue))
    assert found.title.endswith("F")


def test_johansen_draws_each_ranks_null_once(monkeypatch):
    batches, chunks = [], Batch.chunks
    monkeypatch.setattr(Batch, "chunks", lambda self: batches.append(len(self)) or chunks(self))
    cvgen.johansen(SHOCKS.cumsum(axis=0), **QUICK)
    assert sum(batches) == 3 * 99


def test_ids_match_in_any_letter_case(cli, http):
    expected = cvgen.pvalue("adf", -3, nobs=57)
    assert cvgen.pvalue("ADF", -3, nobs=57) == expected
    assert http.get("/v1/pvalue?test=Adf&statistic=-3&nobs=57").json()["pvalue"] == expected
    assert http.post("/v1/tests/KPSS", json={"series": SHOCKS[:, 0].tolist()}).json()["test"] == "kpss"
    assert cli("pvalue", "ADF", -3, "--nobs", 57)[0] == 0


def test_the_listing_has_the_procedures(cli):
    first_words = {line.split()[0] for line in cli("tests")[1].splitlines() if line.strip()}
    assert {"johansen", "bounds"} <= first_words


def test_every_note_is_made_with_a_code():
    y = pd.Series(np.r_[np.nan, SHOCKS[1:, 0].cumsum() + 30 * (np.arange(120) > 60)], QUARTERS)
    notes = [*cvgen.adf(y).notes, *cvgen.zivot_andrews(y).notes, *cvgen.kpss(y, **QUICK).notes]
    assert len(notes) > 4 and all(isinstance(note, Note) for note in notes)
