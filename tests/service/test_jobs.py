"""The job protocol against real server processes. A stopped worker stands in for a long job."""

from dataclasses import replace

import psutil
import pytest

import cvgen
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.tables.cache import Cache
from cvgen_service.jobs.board import Board
from tests.service.applications import ADF, WALK, application, problem
from tests.service.servers import running_server, wait_for
from tests.service.watching import is_gone, metric, short, slow_worker, workers

LONGER = {"nobs": 19, "lags": 5}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("jobs")


@pytest.fixture(scope="module")
def server(folder):
    with running_server(folder, wait_seconds=0, max_queue=2, quick_workers=1) as running:
        yield running


def test_a_job_is_accepted_and_ends_in_the_librarys_answer(server):
    query = short(12, statistic=-3)
    accepted = server.http.get("/v1/pvalue", params=query)
    assert (accepted.status_code, accepted.headers["retry-after"]) == (202, "1")
    assert accepted.headers["cache-control"] == "no-store"
    answer = server.follow(accepted).json()
    assert (answer["pvalue"], answer["source"]) == (cvgen.pvalue("adf", -3, nobs=12), "simulation")
    assert server.http.get("/v1/pvalue", params=query).json() == answer


def test_the_server_itself_never_loads_the_compiler(server):
    def has_compiler(process):
        return any("llvmlite" in region.path for region in process.memory_maps())

    assert has_compiler(slow_worker(server)) and not has_compiler(psutil.Process(server.process.pid))


def test_a_caller_can_ask_only_for_what_is_ready(server):
    ready = short(19, simulate=False)
    problem(server.http.get("/v1/distribution", params=ready), 422, "nobs")
    server.follow(server.http.post("/v1/pvalues", json=short(19, statistics=[-3])))
    assert server.http.get("/v1/distribution", params=ready).json()["source"] == "simulation"


def test_requests_share_a_job_and_a_full_queue_turns_away_only_new_simulations(server):
    def ask(nobs, statistic):
        return server.http.get("/v1/pvalue", params=short(nobs, statistic=statistic))

    worker = slow_worker(server)
    finished = 'cvgen_job_seconds_count{kind="distribution"'
    before = metric(server, finished)
    worker.suspend()
    try:
        first, second, same = ask(9, -1), ask(10, -1), ask(9, -2)
        assert first.json()["job"] == same.json()["job"] != second.json()["job"]
        assert second.json()["state"] == "queued"
        turned_away = server.follow(ask(11, -1))
        assert problem(turned_away, 429, "queue")["limit"] == "max_queue"
        assert int(turned_away.headers["retry-after"]) > 0
        assert metric(server, 'cvgen_jobs{lane="slow"}') == 2
        assert server.http.get("/v1/pvalue", params={**ADF, "statistic": -3}).status_code == 200
        assert server.follow(server.http.post("/v1/tests/adf", json={"series": WALK})).status_code == 200
    finally:
        worker.resume()
    assert [server.follow(reply).json()["statistic"] for reply in (first, second, same)] == [-1, -1, -2]
    assert metric(server, finished) == before + 2


def test_a_worker_killed_in_mid_simulation_is_replaced(server, folder):
    worker = slow_worker(server)
    accepted = server.http.get("/v1/distribution", params=short(**LONGER))
    wait_for(
        lambda: "simulating" in server.http.get(accepted.headers["location"]).json()["step"], "the start"
    )
    worker.kill()
    answer = server.follow(accepted).json()
    assert metric(server, "cvgen_lost_workers_total") == 1
    cell = Cache(folder / "cache").find(specify("adf", LONGER))
    assert answer["quantiles"] == cell.quantiles.tolist()


def test_another_server_reports_on_a_job_and_takes_it_over_after_a_crash(server, folder):
    body = {"series": WALK[:14], "lags": 0}
    with running_server(folder, wait_seconds=0, max_queue=2, quick_workers=1) as doomed:
        doomed.follow(doomed.http.post("/v1/pvalues", json=[]))
        (worker,) = workers(doomed)
        worker.suspend()
        try:
            location = doomed.http.post("/v1/tests/adf", json=body).headers["location"]
            wait_for(lambda: server.http.get(location).json()["state"] == "running", "the job to be seen")
            assert server.http.post("/v1/tests/adf", json=body).headers["location"] == location
            assert metric(server, "cvgen_jobs{") == 0
            doomed.process.kill()
            doomed.process.wait()
        finally:
            worker.resume()
        wait_for(lambda: is_gone(worker), "the worker to follow its server")
    answer = server.follow(server.http.get(location))
    assert answer.json()["pvalue"] == cvgen.adf(WALK[:14], lags=0).pvalue
    assert server.http.get(location).content == answer.content


def test_a_shutdown_leaves_no_worker_and_the_next_server_finishes_the_job(server, folder):
    with running_server(folder, wait_seconds=0) as leaving:
        (worker,) = workers(leaving)
        worker.suspend()
        location = leaving.http.post("/v1/pvalues", json={**ADF, "statistics": [-3.5]}).headers["location"]
        assert leaving.stop() == 0 and is_gone(worker)
    answer = server.follow(server.http.get(location)).json()
    assert answer["pvalue"] == cvgen.pvalue("adf", [-3.5], nobs=57, trend="ct").tolist()


def test_the_client_follows_a_job(server):
    with cvgen.Client(server.url) as client:
        assert client.pvalue("adf", -3, nobs=13) == cvgen.pvalue("adf", -3, nobs=13)


def test_a_quick_simulation_is_answered_directly_and_cached_within_bounds(tmp_path):
    with application(tmp_path, cached_simulations=1) as http:
        for nobs in (8, 9):
            assert http.get("/v1/distribution", params=short(nobs)).json()["source"] == "simulation"
    assert [Cache(tmp_path).find(specify("adf", {"nobs": nobs})) is None for nobs in (8, 9)] == [True, False]
    with application(tmp_path, max_simulation_seconds=1e-9) as restarted:
        assert restarted.get("/v1/distribution", params=short(9)).status_code == 200
        (tmp_path / "simulations.sqlite").write_bytes(b"damaged" * 100)
        problem(restarted.get("/v1/distribution", params=short(10)), 503, "server")
        items = [{**query, "statistic": -3} for query in (ADF, short(10))]
        tabulated, untabulated = restarted.post("/v1/pvalues", json=items).json()["results"]
        assert (tabulated["source"], untabulated["status"]) == ("surface", 503)


def test_a_job_of_a_since_corrected_kernel_is_not_reused(tmp_path, monkeypatch):
    def location():
        with application(tmp_path, wait_seconds=0) as http:
            return http.post("/v1/pvalues", json=[]).headers["location"]

    before = location()
    adf = TESTS["adf"]
    monkeypatch.setitem(TESTS, "adf", replace(adf, simulation=replace(adf.simulation, revision=99)))
    assert location() != before


def test_an_answer_that_a_full_disk_refuses_still_reaches_its_caller(tmp_path, monkeypatch):
    def no_space(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(Board, "put_reply", no_space)
    with application(tmp_path, wait_seconds=0) as http:
        location = http.post("/v1/pvalues", json=[]).headers["location"]
        wait_for(lambda: 'cvgen_jobs{lane="quick"} 0.0' in http.get("/metrics").text, "the job")
        wait_for(lambda: http.get(location).json() == {"results": []}, "the answer")
        assert 'cvgen_job_seconds_count{kind="pvalues",lane="quick"} 1.0' in http.get("/metrics").text
