"""What differs on Windows, imitated."""

import io
import sys
import time

import pytest

from cvgen.cli import main
from cvgen.families.validation import specify
from cvgen.tables.generation.forecast import forecast


def test_redirected_output_is_utf_8_whatever_the_code_page(tmp_path, monkeypatch):
    data = tmp_path / "data.csv"
    data.write_text("é物价\n" + "\n".join(str(n * n % 37 + n) for n in range(60)), encoding="utf-8")
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True) for _ in range(2))
    monkeypatch.setattr(sys, "stdout", out)
    monkeypatch.setattr(sys, "stderr", err)
    assert main(["report", str(data), "--format", "html"]) == 0
    assert "é物价" in out.buffer.getvalue().decode()
    assert main(["test", "adf", str(data), "--column", "é价"]) == 2
    assert "é物价" in err.buffer.getvalue().decode()


def test_the_dry_run_does_not_time_its_probes_with_a_coarse_clock(monkeypatch):
    """Each reading of these clocks takes a microsecond, and each probe 5 ms."""
    now = 0.0

    def fine():
        nonlocal now
        now += 1e-6
        return now

    def probe(batch):
        nonlocal now
        now += 0.005

    def seconds(thread_time):
        monkeypatch.setattr(time, "thread_time", thread_time)
        return forecast(None, {specify("adf", {"nobs": 100}): 10**7}, seed=1)[0].core_seconds

    monkeypatch.setattr("cvgen.simulation.batches.Batch.statistics", probe)
    monkeypatch.setattr(time, "perf_counter", fine)
    assert seconds(lambda: fine() // 0.0156 * 0.0156) == pytest.approx(seconds(fine), rel=0.01)
