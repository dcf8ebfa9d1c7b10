"""A real `cvgen serve` process on loopback, for tests and benchmarks.

with running_server(tmp_path, max_queue=1) as server:
    answer = server.follow(server.http.get("/v1/pvalue", params=...))
"""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import httpx

PATIENCE = 150


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, what):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


class Server:
    """Keeps its cache and its log in `folder`. Settings become CVGEN_* variables."""

    def __init__(self, folder, *arguments, **settings):
        folder, port = Path(folder), free_port()
        folder.mkdir(parents=True, exist_ok=True)
        settings = {"cache_dir": folder / "cache", "precompile": False, **settings}
        self.url, self.log_path = f"http://127.0.0.1:{port}", folder / f"server-{port}.log"
        self.http = httpx.Client(base_url=self.url, timeout=PATIENCE, trust_env=False)
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [
                    sys.executable,
                    "-m",
                    "cvgen",
                    "serve",
                    "--host",
                    "127.0.0.1",
                    "--port",
                    str(port),
                    *arguments,
                ],
                env=os.environ | {f"CVGEN_{name.upper()}": str(value) for name, value in settings.items()},
                stdout=log,
                stderr=log,
            )

    def is_up(self):
        assert self.process.poll() is None, self.log_path.read_text()
        try:
            return self.http.get("/healthz").is_success
        except httpx.TransportError:
            return False

    def follow(self, response):
        """Poll until a 202 has become the answer."""
        if response.status_code != 202:
            return response
        location = response.headers["location"]

        def answer():
            polled = self.http.get(location)
            return polled.status_code != 202 and polled

        return wait_for(answer, location)

    def log(self):
        return [json.loads(line) for line in self.log_path.read_text().split("\n")[:-1]]

    def stop(self):
        """The exit status, after a graceful shutdown."""
        self.http.close()
        self.process.terminate()
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()


@contextmanager
def running_server(folder, *arguments, **settings):
    server = Server(folder, *arguments, **settings)
    try:
        wait_for(server.is_up, "the server to start")
        yield server
    finally:
        server.stop()
