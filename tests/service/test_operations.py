import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

import httpx
import pytest

from tests.service.applications import ADF, WALK, application, copy_of_tables, problem
from tests.service.servers import running_server, wait_for

LOOKUP = "/v1/pvalue?test=adf&nobs=57&statistic=-3"
ORIGIN = "https://example.org"


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return copy_of_tables(tmp_path_factory.mktemp("operations") / "tables.sqlite", "first")


@pytest.fixture(scope="module")
def server(tables):
    """Two processes, and a CVGEN_URL that leads nowhere and must not be used."""
    arguments = "--workers", "2", "--no-simulate", "--db", str(tables)
    settings = {"wait_seconds": 0, "quick_workers": 1, "root_path": "/cvgen", "url": "no-such-scheme://"}
    with running_server(tables.parent, *arguments, cors_origins=ORIGIN, **settings) as running:
        yield running


def ask_afresh(server, path):
    """On a new connection, which either process may accept."""
    return server.http.get(path, headers={"Connection": "close"})


def ask_both_processes(server, path):
    answers = []

    def both_have_answered():
        answers.append(ask_afresh(server, path))
        return len({entry["pid"] for entry in server.log() if entry.get("path") == f"/cvgen{path}"}) == 2

    wait_for(both_have_answered, "both processes")
    return answers


def test_either_process_answers_for_a_job(server):
    location = server.http.post("/v1/tests/adf", json={"series": WALK}).headers["location"]
    assert location.startswith("/cvgen/v1/jobs/")
    path = location.removeprefix("/cvgen")  # as the proxy would
    assert {reply.status_code for reply in ask_both_processes(server, path)} <= {200, 202}
    assert wait_for(lambda: ask_afresh(server, path).json().get("nobs"), "the answer") == 57


def test_metrics_add_up_over_processes(server):
    count = len(ask_both_processes(server, "/v1/distribution"))
    line = f'cvgen_request_seconds_count{{route="/v1/distribution",status="422"}} {count}.0'
    wait_for(lambda: line in server.http.get("/metrics").text, line)


def test_every_line_of_the_log_is_json(server):
    server.http.get("/v1/a%0Ab?c=%22")
    (line,) = wait_for(lambda: [entry for entry in server.log() if entry.get("query") == "c=%22"], "the line")
    assert (line["method"], line["path"], line["status"]) == ("GET", "/cvgen/v1/a\nb", 404)


def test_head_has_the_headers_alone(server):
    head = server.http.head(LOOKUP)
    assert (head.content, head.headers["etag"]) == (b"", server.http.get(LOOKUP).headers["etag"])


def test_only_named_origins_may_call(server, http):
    def allowed(client, origin):
        return client.get(LOOKUP, headers={"Origin": origin}).headers.get("access-control-allow-origin")

    assert allowed(server.http, ORIGIN) == ORIGIN
    assert allowed(server.http, "https://example.net") is None
    assert allowed(http, ORIGIN) is None
    # Or a proxy would give a page the answer that it cached for curl.
    assert "Origin" in server.http.get(LOOKUP).headers["vary"]


@pytest.mark.parametrize(
    ("method", "path", "options", "status"),
    [
        ("GET", "/v1/pvalue?" + "x" * 9000, {}, 414),
        ("GET", "/v1/pvalue?" + "x" * 200_000, {}, 414),
        ("GET", "/" + "x" * 70_000, {}, 414),
        ("POST", "/v1/pvalues", {"Content-Length": str(10**9)}, 413),
        ("POST", "/v1/pvalues", {"Content-Encoding": "gzip"}, 415),
        ("GET", "/nowhere", {}, 404),
        ("PUT", "/v1/pvalue", {}, 405),
        ("OPTIONS", "/v1/jobs/1?" + "x" * 9000, {"Access-Control-Request-Method": "DELETE"}, 200),
    ],
    ids=lambda value: str(value)[:20],
)
def test_another_origin_can_read_an_early_refusal(server, method, path, options, status):
    with closing(HTTPConnection(server.url.removeprefix("http://"), timeout=240)) as connection:
        connection.request(method, path, headers={"Origin": ORIGIN, **options})
        answer = connection.getresponse()
        assert (answer.status, answer.headers["access-control-allow-origin"]) == (status, ORIGIN)


def test_another_origin_can_read_an_internal_error(tmp_path, monkeypatch):
    monkeypatch.setattr("cvgen_service.routes.lookups._look_up", lambda *_: 1 / 0)
    with application(tmp_path, cors_origins=ORIGIN) as http:
        answer = http.get(LOOKUP, headers={"Origin": ORIGIN})
    assert problem(answer, 500, "server")["type"] == "urn:cvgen:problem:internal-error"
    assert answer.headers["access-control-allow-origin"] == ORIGIN


def test_the_flag_turns_simulation_off(server):
    problem(server.http.get("/v1/distribution", params={**ADF, "nobs": 12}), 422, "nobs")


def test_new_tables_are_picked_up_without_dropping_a_request(server, tables):
    new = copy_of_tables(tables.with_name("new.sqlite"), "second")

    def versions(moves_tables):
        seen = []
        with httpx.Client(base_url=server.url, trust_env=False, timeout=240) as client:
            while seen.count("second") < 10 and len(seen) < 5000:
                response = client.get(LOOKUP).raise_for_status()
                seen.append(response.json()["table_version"])
                assert response.headers["etag"].startswith(f'"{seen[-1]}-')
                if moves_tables and len(seen) == 10:
                    new.replace(tables)
        return seen

    with ThreadPoolExecutor(3) as threads:
        runs = list(threads.map(versions, [True, False, False]))
    assert runs[0] == ["first"] * 10 + ["second"] * 10
    assert all(seen == sorted(seen) and seen[-1] == "second" for seen in runs)


def test_a_store_lost_while_serving_is_a_503_until_it_is_back(tmp_path):
    tables = copy_of_tables(tmp_path / "tables.sqlite", "first")
    with application(tmp_path, db=tables) as http:
        for lose in (tables.unlink, lambda: tables.write_bytes(b"damaged" * 100)):
            lose()
            for response in (http.get(LOOKUP), http.get("/healthz"), http.post("/v1/pvalues", json=[])):
                assert str(tmp_path) not in problem(response, 503, "server")["detail"]
                assert "retry-after" in response.headers
        copy_of_tables(tables, "second")
        assert http.get("/healthz").json()["table_version"] == "second"


def test_what_stops_a_start_is_one_line(cli, tmp_path):
    def refusal(*arguments):
        status, _, message = cli("serve", *arguments)
        assert (status, message.count("\n")) == (2, 1)
        return message

    assert "there is no store at" in refusal("--db", tmp_path / "none.sqlite")
    (tmp_path / "bad.sqlite").write_bytes(b"damaged" * 100)
    assert "is damaged" in refusal("--db", tmp_path / "bad.sqlite")
    assert "workers = 0" in refusal("--workers", 0)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot listen" in refusal("--port", taken.getsockname()[1])


def test_unfinished_uploads_are_bounded_in_bytes_and_in_time(tmp_path):
    limits = {"max_body_bytes": 1000, "max_buffered_bytes": 2000, "max_upload_seconds": 2}
    (tmp_path / "file").touch()  # nothing can be written under it, and the server starts all the same
    with running_server(tmp_path, cache_dir=tmp_path / "file" / "cache", **limits) as server:

        def start_upload(declared):
            connection = HTTPConnection(server.url.removeprefix("http://"), timeout=240)
            connection.request("POST", "/v1/pvalues", b" " * 900, {"Content-Length": str(declared)})
            return connection

        statuses = []
        for connection in [start_upload(size) for size in (1000, 1000, 1000, 10**12)]:
            with closing(connection):
                statuses.append(connection.getresponse().status)
        assert sorted(statuses) == [408, 408, 413, 429]
        assert server.follow(server.http.post("/v1/pvalues", content=b"[]".ljust(1000))).status_code == 200
        assert any("cannot write to" in entry.get("message", "") for entry in server.log())
