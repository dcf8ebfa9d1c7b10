import gc
import json
import os
import time
from pathlib import Path

import numpy as np
import pytest
from pydantic_core import to_json

from cvgen.core.errors import InputError
from cvgen.engine.pipeline import Pipeline
from cvgen_service.jobs.board import Board
from cvgen_service.reply import Reply
from cvgen_service.settings import load_settings
from cvgen_service.tasks.dispatch import perform
from cvgen_service.tasks.task import Task
from tests.service.applications import ADF, WALK, application, problem

LIMITS = {
    "max_query_bytes": 200,
    "max_body_bytes": 5000,
    "max_series_length": 57,
    "max_report_series": 2,
    "max_panel_units": 2,
    "max_file_cells": 50,
    "max_batch_size": 3,
    "max_simulation_seconds": 0.001,
    "max_analysis_seconds": 0.05,
}
COLUMN = {"values": WALK}


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    with application(tmp_path_factory.mktemp("strict"), **LIMITS) as http:
        yield http


@pytest.mark.parametrize(
    ("path", "sent", "status", "field", "limit"),
    [
        ("/v1/pvalues?" + "x" * 201, {}, 414, "query", "max_query_bytes"),
        ("/v1/pvalues", {"content": b" " * 5001}, 413, "body", "max_body_bytes"),
        ("/v1/pvalues", {"content": [b" " * 3000] * 2}, 413, "body", "max_body_bytes"),
        ("/v1/pvalues", {"content": b"[" * 9 + b"]" * 9}, 422, "body", "max_nesting"),
        ("/v1/pvalues", {"content": b"[" * 4000}, 422, "body", "max_nesting"),
        ("/v1/pvalues", {"json": [{}] * 4}, 422, "items", "max_batch_size"),
        ("/v1/pvalues", {"json": {**ADF, "statistics": [1] * 4}}, 422, "statistics", "max_batch_size"),
        ("/v1/tests/adf", {"json": {"series": [*WALK, 1]}}, 422, "series", "max_series_length"),
        ("/v1/tests/adf", {"json": {"series": WALK[:12]}}, 422, "options", "max_simulation_seconds"),
        ("/v1/report", {"json": {"series": [COLUMN] * 3}}, 422, "series", "max_report_series"),
        ("/v1/report", {"json": {"series": [COLUMN]}}, 422, "series", "max_analysis_seconds"),
        ("/v1/tests/ips", {"json": {"series": [COLUMN] * 3}}, 422, "series", "max_panel_units"),
        ("/v1/series", {"content": b"1.5\n" * 60}, 422, "body", "max_file_cells"),
    ],
)
def test_a_request_past_a_limit_is_told_which(strict, path, sent, status, field, limit):
    document = problem(strict.post(path, **sent), status, field)
    assert document["limit"] == limit and f"CVGEN_{limit.upper()}" in document["allowed"]


def test_a_request_at_a_limit_is_served(strict):
    assert strict.post("/v1/pvalues", content=b"[" * 8 + b"]" * 8 + b" " * 4984).status_code == 200
    assert strict.post("/v1/pvalues", json={**ADF, "statistics": [1] * 3}).status_code == 200
    assert strict.post("/v1/tests/adf", json={"series": WALK}).status_code == 200


def test_a_costly_look_up_is_refused_and_the_limits_are_published(strict):
    refused = problem(strict.get("/v1/distribution", params={**ADF, "nobs": 12}), 422, "options")
    assert refused["limit"] == "max_simulation_seconds"
    assert LIMITS.items() <= strict.get("/v1/tests").json()["limits"].items()


@pytest.mark.parametrize(
    ("test", "nobs", "options"), [("adf", 50_000, {"max_lags": 20_000}), ("lumsdaine-papell", 200_000, {})]
)
def test_by_default_a_test_that_would_take_hours_is_refused(http, test, nobs, options):
    response = http.post(f"/v1/tests/{test}", json={"series": list(range(nobs)), **options})
    assert problem(response, 422, "series")["limit"] == "max_analysis_seconds"


def refusal_before_any_work(monkeypatch, folder, test, shape, **options):
    """From a quick worker that may compute no statistic, so it neither queued nor spent anything."""
    monkeypatch.setattr(Pipeline, "compute", lambda *_: pytest.fail("a statistic was begun"))
    walks = np.random.default_rng(0).standard_normal(shape).cumsum(axis=-1).round(3)
    series = [
        {"values": values.tolist(), "unit": f"unit {unit}", "variable": f"x{variable}"}
        for unit, system in enumerate(walks)
        for variable, values in enumerate(system)
    ]
    task = Task("test", {"test": test}, to_json({"series": series, **options}))
    reply = perform(task, load_settings(cache_dir=folder), print, slow=False)
    assert reply.status == 422
    return json.loads(reply.body)


FITTED = {"errors": "fitted"}


@pytest.mark.parametrize(
    ("test", "shape", "options", "limit"),
    [
        ("johansen", (1, 12, 30_000), {"lags": 1500}, "max_analysis_seconds"),
        ("johansen-trace", (1, 2, 250_000), {"lags": 1400, "case": 2}, "max_analysis_seconds"),
        ("johansen-trace", (1, 2, 250_000), {"lags": 100, "case": 2}, "max_memory_bytes"),
        # In the others each rank or unit alone is within every limit.
        ("johansen", (1, 12, 200), {"replications": 3_000_000}, "max_simulation_seconds"),
        ("ips", (500, 1, 200), {**FITTED, "replications": 10**6}, "max_simulation_seconds"),
        ("ips", (500, 1, 30), {**FITTED, "replications": 10**6, "lags": 0}, "max_memory_bytes"),
        ("engle-granger", (100, 2, 200), {**FITTED, "replications": 10**7}, "max_simulation_seconds"),
    ],
)
def test_all_the_work_is_added_up_before_any_is_done(monkeypatch, tmp_path, test, shape, options, limit):
    document = refusal_before_any_work(monkeypatch, tmp_path, test, shape, **options)
    assert document["limit"] == limit and f"CVGEN_{limit.upper()}" in document["detail"]


def test_the_simulations_for_an_unbalanced_panels_lengths_are_added_up(monkeypatch, tmp_path):
    monkeypatch.setattr(Pipeline, "compute", lambda *_: pytest.fail("a statistic was begun"))
    series = [{"values": (WALK * 8)[:nobs]} for nobs in range(200, 400)]
    task = Task("test", {"test": "ips"}, to_json({"series": series, "lags": "aic", "max_lags": 40}))
    reply = perform(task, load_settings(cache_dir=tmp_path), print, slow=False)
    assert json.loads(reply.body)["limit"] == "max_simulation_seconds"


def test_a_look_up_whose_simulation_needs_too_much_memory_is_refused(tmp_path):
    with application(tmp_path, max_memory_bytes=1000) as http:
        query = {**ADF, "nobs": 12}
        assert (
            problem(http.get("/v1/distribution", params=query), 422, "options")["limit"] == "max_memory_bytes"
        )
        offer = problem(http.get("/v1/distribution", params={**query, "simulate": False}), 422, "nobs")
        assert offer["can_simulate"] is False


def test_a_worker_that_outgrows_the_limit_is_stopped_and_replaced(tmp_path, monkeypatch):
    with application(tmp_path, max_memory_bytes=10**7) as http:
        assert http.post("/v1/pvalues", json=[]).status_code == 200
        with monkeypatch.context() as patch:
            patch.setattr("cvgen_service.jobs.worker_handle.OVERHEAD_BYTES", 0)
            refusal = http.post("/v1/pvalues", json=[{**ADF, "statistic": -3}] * 100_000)
        assert problem(refusal, 422, "job")["limit"] == "max_memory_bytes"
        assert http.post("/v1/pvalues", json=[{**ADF, "statistic": -3}]).status_code == 200


def test_a_compressed_body_is_refused(http):
    problem(
        http.post("/v1/pvalues", content=b"[]", headers={"Content-Encoding": "gzip"}), 415, "Content-Encoding"
    )


def test_a_job_is_stopped_at_its_time_limit(tmp_path):
    with application(tmp_path, max_job_seconds=1e-6) as http:
        assert problem(http.post("/v1/pvalues", json=[]), 422, "job")["limit"] == "max_job_seconds"


def test_a_task_that_outruns_its_estimate_finishes_in_the_slow_lane(tmp_path):
    # One specification is estimated at 2 ms, however many items share it.
    with application(tmp_path, quick_seconds=0.003) as http:
        results = http.post("/v1/pvalues", json=[{**ADF, "statistic": -3}] * 30_000).json()["results"]
        assert len(results) == 30_000 and results[-1]["statistic"] == -3
        assert 'cvgen_job_seconds_count{kind="pvalues",lane="slow"} 1.0' in http.get("/metrics").text


def test_distinct_queries_leave_nothing_behind(http, monkeypatch):
    def held_after(indices):
        for index in indices:
            spelling = "0" * index + "57"
            assert http.get("/v1/pvalue", params={**ADF, "nobs": spelling, "statistic": index}).is_success
            assert http.get(f"/nothing/{index}").status_code == 404
        kept = sum(
            str(type(item).__module__).startswith(("cvgen", "prometheus")) for item in gc.get_objects()
        )
        return kept, http.get("/metrics").text.count("\n")

    monkeypatch.setattr("cvgen_service.routes.lookups._REMEMBERED", 5)
    http.get("/metrics")
    gc.collect()
    before = held_after(range(20))
    assert all(now <= then for now, then in zip(held_after(range(20, 120)), before, strict=True))


def test_kept_jobs_are_bounded_in_age_and_size_but_running_ones_stay(tmp_path):
    board = Board(load_settings(cache_dir=tmp_path, kept_job_bytes=2_500_000, kept_job_seconds=1000))

    def post(name, age):
        board.post(name, Task("series", {}, b"x" * 10**6))
        os.utime(tmp_path / "jobs" / f"{name}.task", (time.time() - age,) * 2)

    running = board.claim("running")
    for name, age in {"running": 2000, "a": 30, "b": 20, "c": 10}.items():
        post(name, age)
    assert [name for name in ("running", "a", "b", "c") if board.task(name)] == ["running", "b", "c"]
    board.release("running", running)
    post("b", 2000)
    board.sweep()
    assert [path.name for path in (tmp_path / "jobs").iterdir()] == ["c.task"]


def test_a_half_written_answer_is_never_served(tmp_path):
    board = Board(load_settings(cache_dir=tmp_path))
    board.release("a", board.claim("a"))
    board.put_reply("a", Reply(b"0.125"))
    assert board.reply("a") == Reply(b"0.125")
    path = tmp_path / "jobs" / "a.reply"
    path.write_bytes(path.read_bytes()[:-1])
    assert board.reply("a") is None


def test_a_file_that_is_busy_for_a_moment_is_still_written_and_read(tmp_path, monkeypatch):
    board = Board(load_settings(cache_dir=tmp_path))
    board.release("a", board.claim("a"))
    for name in ("replace", "read_bytes"):
        real, denials = getattr(Path, name), [PermissionError(), PermissionError()]

        def as_on_windows(*arguments, real=real, denials=denials):
            if denials:
                raise denials.pop()
            return real(*arguments)

        monkeypatch.setattr(Path, name, as_on_windows)
    board.put_reply("a", Reply(b"0.125"))
    assert board.reply("a") == Reply(b"0.125")


def test_settings_come_from_the_environment_unless_given(monkeypatch):
    monkeypatch.setenv("CVGEN_PORT", "9000")
    monkeypatch.setenv("CVGEN_SIMULATE", "false")
    settings = load_settings(port=None, simulate=True)
    assert (settings.host, settings.port, settings.simulate) == ("127.0.0.1", 9000, True)
    monkeypatch.setenv("CVGEN_MAX_QUEUE", "many")
    with pytest.raises(InputError, match="CVGEN_MAX_QUEUE = 'many' is not allowed; expected a valid integer"):
        load_settings()
