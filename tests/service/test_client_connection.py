"""Proxies, slow answers and other processes. Every server and proxy here is a mock on loopback."""

import os
import pickle
import socket
import threading
import time
from contextlib import suppress
from socketserver import StreamRequestHandler

import httpx
import pytest

import cvgen
from cvgen.nulls.connection import proxy_for
from tests.forks import in_a_fork
from tests.service.mocks import GOOD, scripted, serving

ELSEWHERE = "http://cvgen.invalid:8000"
EXPECTED = cvgen.pvalue("adf", -3, nobs=57)


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    resolve = socket.getaddrinfo

    def loopback_alone(host, *more, **options):
        assert host in ("127.0.0.1", "localhost")
        return resolve("127.0.0.1", *more, **options)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_alone)


def ask(url, **settings):
    with cvgen.Client(url, retries=0, **settings) as client:
        return client.pvalue("adf", -3, nobs=57)


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
@pytest.mark.parametrize("scheme", ["http", "socks5", "socks"])
def test_this_machine_is_reached_directly_whatever_the_proxy_settings(monkeypatch, host, scheme):
    with scripted(GOOD) as (url, _), scripted((502, {}, "")) as (proxy, proxied):
        monkeypatch.setenv("ALL_PROXY", proxy.replace("http", scheme))
        monkeypatch.setenv("NO_PROXY", "[::1]")
        assert ask(url.replace("127.0.0.1", host)) == EXPECTED
    assert proxied == []


def test_another_machine_is_reached_through_the_proxy_which_is_named_when_it_fails(monkeypatch):
    with scripted(GOOD, (502, {}, "")) as (proxy, proxied):
        monkeypatch.setenv("HTTP_PROXY", proxy.replace("//", "//user:hunter2@"))
        assert ask(ELSEWHERE) == EXPECTED
        assert proxied[0].startswith(f"{ELSEWHERE}/v1/distribution")
        with pytest.raises(cvgen.ServiceError, match=f"through the proxy at {proxy}, which answered 502"):
            ask(ELSEWHERE)
    with pytest.raises(cvgen.ServiceError, match=f"cannot be reached through the proxy at {proxy} "):
        ask(ELSEWHERE)


@pytest.mark.parametrize("speaks_socks", [True, False])
def test_a_socks_proxy(monkeypatch, speaks_socks):
    def handshake(handler):
        handler.connection.recv(100)
        handler.wfile.write(b"\5\0" if speaks_socks else b"HTTP/1.0 400 Bad Request\r\n\r\n")
        if handler.connection.recv(100):
            handler.wfile.write(b"\5\0\0\1" + bytes(6))

    with scripted(GOOD, greet=handshake) as (proxy, _):
        monkeypatch.setenv("ALL_PROXY", proxy.replace("http", "socks5"))
        if speaks_socks:
            assert ask(ELSEWHERE) == EXPECTED
        else:
            with pytest.raises(cvgen.ServiceError, match="through the proxy at socks5://"):
                ask(ELSEWHERE)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ALL_PROXY", "socks4://user:hunter2@127.0.0.1:1"),
        ("HTTP_PROXY", "http://127.0.0.1:port"),
        ("SSL_CERT_FILE", "no-such-file.pem"),
    ],
)
def test_a_setting_that_cannot_be_used_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(cvgen.ServiceError, match=name) as failure:
        ask(ELSEWHERE)
    assert "hunter2" not in str(failure.value)


@pytest.mark.parametrize(
    ("no_proxy", "server", "direct"),
    [
        ("[::1], .invalid", ELSEWHERE, True),
        ("*", ELSEWHERE, True),
        ("*.invalid:8000", ELSEWHERE, True),
        ("http://CVGEN.invalid", ELSEWHERE, True),
        ("cvgen.invalid:80,gen.invalid,[,::1", ELSEWHERE, False),
        ("192.0.2.0/24", "http://192.0.2.7", True),
        ("192.0.2.0/30", "http://192.0.2.7", False),
        ("[2001:db8::1]", "http://[2001:db8::1]:8000", True),
        ("", "http://[::1]:8000", True),
    ],
)
def test_no_proxy(monkeypatch, no_proxy, server, direct):
    monkeypatch.setenv("HTTP_PROXY", "127.0.0.1:1")
    monkeypatch.setenv("NO_PROXY", no_proxy)
    assert (proxy_for(httpx.URL(server)) is None) == direct


@pytest.mark.parametrize("limit", ["timeout", "job_timeout"])
@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\n\r\n", b"HTTP/1.0 200 OK\r\nSlow-Header: "])
def test_an_answer_that_trickles_in_times_out(limit, start):
    finished = threading.Event()

    class Trickle(StreamRequestHandler):
        def handle(self):
            with suppress(OSError):
                self.wfile.write(start)
                for _ in range(500):
                    time.sleep(0.02)
                    self.wfile.write(b" ")
                finished.set()

    with serving(Trickle) as url, pytest.raises(cvgen.ServiceError, match="timed out"):
        ask(url, **{limit: 0.2})
    assert not finished.is_set()


def test_a_pickled_client_keeps_its_settings():
    with (
        scripted(GOOD, (503, {}, ""), GOOD) as (url, paths),
        cvgen.Client(f"{url}/under", retries=0) as client,
    ):
        client.distribution("adf", nobs=57)
        with pickle.loads(pickle.dumps(client)) as copy:
            with pytest.raises(cvgen.ServiceError, match="503"):
                copy.distribution("adf", nobs=57)
            assert copy.pvalue("adf", -3, nobs=57) == EXPECTED
    assert paths == paths[:1] * 3


def test_a_child_forked_during_a_fetch_can_fetch():
    fetching, forked = threading.Event(), threading.Event()

    def hold_the_first(handler):
        if not fetching.is_set():
            fetching.set()
            forked.wait()

    with scripted(GOOD, greet=hold_the_first) as (url, _), cvgen.Client(url) as client:
        thread = threading.Thread(target=client.distribution, args=["adf"], kwargs={"nobs": 57})
        thread.start()
        fetching.wait()
        try:
            assert in_a_fork(lambda: client.pvalue("adf", -3, nobs=57)) == EXPECTED
        finally:
            forked.set()
            thread.join()
