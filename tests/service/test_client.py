from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest

import cvgen
from cvgen.families.validation import specify
from tests.service.applications import WALK
from tests.service.mocks import GOOD, scripted
from tests.service.servers import free_port, running_server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running_server(tmp_path_factory.mktemp("client"), "--no-simulate") as running:
        yield running


@pytest.fixture
def pauses(monkeypatch):
    """The client's sleeps, noted and not taken."""
    taken = []
    clock = type("Clock", (), {"sleep": taken.append, "monotonic": lambda: sum(taken)})
    monkeypatch.setattr("cvgen.nulls.client.time", clock)
    return taken


def fetches(server):
    counted = 'cvgen_request_seconds_count{route="/v1/distribution",status="200"}'
    lines = server.http.get("/metrics").text.splitlines()
    return sum(float(line.split()[-1]) for line in lines if line.startswith(counted))


def test_answers_are_the_librarys(server):
    options = {"nobs": 57, "trend": "ct", "frequency": "1-2"}
    statistics = np.array([[0.01, 0.05], [0.1, 9]])
    with cvgen.Client(f"{server.url}/") as client:
        remote = client.pvalue("fourier-kpss", statistics, **options)
        assert (remote == cvgen.pvalue("fourier-kpss", statistics, **options)).all()
        assert client.critical_values("adf", nobs=57, levels=[0.2]) == cvgen.critical_values(
            "adf", nobs=57, levels=[0.2]
        )
        assert cvgen.fourier_adf(WALK, client=client) == cvgen.fourier_adf(WALK)
    with pytest.raises(cvgen.ServiceError, match="closed"):
        client.pvalue("kpss", 1, nobs=57)


def test_a_thousand_tests_in_threads_make_one_request(server):
    walks, before = np.random.default_rng(1).normal(size=(1000, 57)).cumsum(axis=1), fetches(server)
    with cvgen.Client(server.url) as client, ThreadPoolExecutor(4) as threads:
        assert len(list(threads.map(lambda y: cvgen.adf(y, lags=1, client=client), walks))) == 1000
    assert fetches(server) == before + 1


def test_the_cache_is_bounded(server):
    before = fetches(server)
    with cvgen.Client(server.url, cache_size=2) as client:
        for lags in (0, 1, "0", 2, 1):
            client.distribution("adf", nobs=57, lags=lags)
    assert fetches(server) == before + 4


def test_what_is_ready_is_fetched_once_and_what_is_not_is_none(server):
    before = fetches(server)
    with cvgen.Client(server.url) as client:
        ready = client._ready(specify("adf", {"nobs": 57}))
        assert ready.pvalue(-3) == cvgen.pvalue("adf", -3, nobs=57)
        assert client.distribution("adf", nobs=57) is ready
        assert client._ready(specify("adf", {"nobs": 12})) is None
    assert fetches(server) == before + 1


def test_asking_for_what_is_ready_forbids_a_simulation():
    with scripted(GOOD) as (url, paths), cvgen.Client(url) as client:
        client._ready(specify("adf", {"nobs": 57}))
    assert "simulate=false" in paths[0]


def test_the_environment_names_a_server_and_its_refusal_is_an_input_error(server, monkeypatch):
    monkeypatch.setenv("CVGEN_URL", server.url)
    with pytest.raises(cvgen.InputError, match="not tabulated") as refusal:
        cvgen.adf(WALK[:12])
    assert (refusal.value.field, refusal.value.value, str(refusal.value).count("expected")) == ("nobs", 12, 1)


def test_a_server_that_is_down_is_an_error_and_never_the_local_tables(monkeypatch, pauses):
    monkeypatch.setenv("CVGEN_URL", f"http://user:hunter2@127.0.0.1:{free_port()}")
    with pytest.raises(cvgen.ServiceError, match=r"at http://127\.0\.0\.1:\d+ cannot be reached"):
        cvgen.adf(WALK)
    assert pauses == [0.25, 0.5, 1]


def test_a_silent_server_times_out():
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as silent:
        client = cvgen.Client(f"http://127.0.0.1:{silent.server_port}", timeout=0.05, retries=0)
        with client, pytest.raises(cvgen.ServiceError, match="timed out"):
            client.distribution("adf", nobs=57)


def test_retries_and_polls_wait_as_long_as_they_are_told(pauses):
    busy, job = (429, {"Retry-After": "7"}, {}), (202, {"Location": "/under/job", "Retry-After": "2"}, {})
    lapsed = 503, {"Retry-After": "Sun, 06 Nov 1994 08:49:37 GMT"}, {}
    with scripted(busy, job, lapsed, GOOD) as (url, paths), cvgen.Client(f"{url}/under") as client:
        assert client.pvalue("adf", -3, nobs=57) == cvgen.pvalue("adf", -3, nobs=57)
    assert pauses == [7, 2, 0.1]
    assert [path.partition("?")[0] for path in paths] == ["/under/v1/distribution"] * 2 + ["/under/job"] * 2


@pytest.mark.parametrize(
    ("reply", "message", "requests"),
    [
        ((503, {}, "down"), "answered 503", 4),
        ((429, {"Retry-After": "3600"}, {}), "answered 429", 1),
        ((500, {}, {}), "answered 500", 1),
        ((404, {}, {"detail": "a\x1b[2J", "field": "", "allowed": ""}), r"404 Not Found: a\\x1b", 1),
        ((302, {"Location": "/elsewhere"}, {}), "answered 302", 1),
        ((202, {}, {}), "named a job at None", 1),
        ((202, {"Location": "/job", "Retry-After": "40"}, {}), "still simulating", 3),
        ((200, {}, "<html>"), "did not answer with the distribution", 1),
        ((200, {}, GOOD[2] | {"nobs": 58}), "did not answer with the distribution", 1),
        ((200, {}, GOOD[2] | {"quantiles": GOOD[2]["quantiles"][::-1]}), "did not answer with the", 1),
    ],
)
def test_any_other_failure_is_a_service_error(pauses, reply, message, requests):
    with (
        scripted(reply) as (url, paths),
        cvgen.Client(url, job_timeout=100) as client,
        pytest.raises(cvgen.ServiceError, match=message),
    ):
        client.distribution("adf", nobs=57)
    assert len(paths) == requests


def test_a_job_on_another_origin_is_not_followed(pauses):
    with (
        scripted(GOOD) as (other, visits),
        scripted((202, {"Location": f"{other}/job"}, {})) as (url, _),
        cvgen.Client(url) as client,
        pytest.raises(cvgen.ServiceError, match="not on that server"),
    ):
        client.distribution("adf", nobs=57)
    assert visits == []


@pytest.mark.parametrize(
    "arguments",
    [{"url": url} for url in ("127.0.0.1:8000", "ftp://127.0.0.1", "http://", "http://127.0.0.1/?a=1", None)]
    + [{"timeout": 0}, {"retries": -1}, {"job_timeout": float("nan")}, {"cache_size": "many"}],
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.Client(**{"url": "http://127.0.0.1:8000", **arguments})
    assert refusal.value.field in arguments
