"""Run the main commands of the installed cvgen, and hold their answers equal to another installation's.

    python tools/main_commands.py --write answers.json      # here
    python tools/main_commands.py --compare answers.json    # on another platform, or with other versions

It needs only the standard library, and starts from an empty cache.
"""

from __future__ import annotations

import argparse
import http.client
import json
import math
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

DATA = str(Path(__file__).resolve().parents[1] / "examples" / "us_macro.csv")
CVGEN = [sys.executable, "-P", "-m", "cvgen"]
GDP = [DATA, "--column", "realgdp", "--log", "--json"]
GENERATE = ["generate", "--db", "made.sqlite", "--test", "kpss", "--trend", "c", "--lags", "0,2"]
GENERATE += ["--nobs", "30,45,60,90,150"]
# Processors and libraries round differently.
TOLERANCE = 1e-6
_PATIENCE_SECONDS = 900


def run(*arguments: str, engine: str = "auto") -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [*CVGEN, *arguments],
        env=os.environ | {"CVGEN_ENGINE": engine},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )


def printed(*arguments: str, engine: str = "auto") -> str:
    finished = run(*arguments, engine=engine)
    if finished.returncode:
        sys.exit(f"cvgen {' '.join(arguments)} failed:\n{finished.stderr}")
    return finished.stdout


def numbers(*arguments: str, engine: str = "auto") -> list[float]:
    answer = json.loads(printed(*arguments, engine=engine))
    return [answer["statistic"], answer["pvalue"], *answer.get("critical_values", {}).values()]


def look_up() -> list[Any]:
    return numbers("pvalue", "adf", "-3", "--nobs", "57", "--json")


def order() -> list[Any]:
    return printed("order", *GDP[:-1]).splitlines()


def both_engines() -> list[Any]:
    on_numpy, compiled = (
        numbers("test", "kpss", *GDP, "--errors", "fitted", engine=engine) for engine in ("numpy", "numba")
    )
    if not agree(on_numpy, compiled):
        sys.exit(f"the engines differ: {on_numpy} on numpy, {compiled} compiled")
    return compiled


def report() -> list[Any]:
    printed("report", *GDP[:-1], "--errors", "gaussian", "--output", "report.html")
    return [Path("report.html").read_text("utf-8").count("<svg")]


def generate() -> list[Any]:
    """The same cells must give the same version of the tables."""
    printed(*GENERATE, "--replications", "30000")
    answer = json.loads(
        printed("pvalue", "kpss", "0.4", "--nobs", "50", "--lags", "2", "--db", "made.sqlite", "--json")
    )
    return [answer["pvalue"], answer["table_version"]]


def serve() -> list[Any]:
    """Identical requests at once share a job's files, which Windows will not replace while they are open."""
    found = set()
    with _server() as port, ThreadPoolExecutor(4) as threads:
        for seed in range(8):
            series = [(7 * t * t) % 11 + t / 9 + t**3 % 7 for t in range(60)]
            body = json.dumps({"series": series, "errors": "fitted", "seed": seed})
            answers = threads.map(_answer, [port] * 4, ["/v1/tests/kpss"] * 4, [body] * 4)
            found |= {(seed, answer["pvalue"]) for answer in answers}
    return [pvalue for _, pvalue in sorted(found)]


def generate_while_served() -> list[Any]:
    """Only Windows refuses, and must then say why. Either way a second run ends the work."""
    more = [*GENERATE, "--replications", "40000"]
    with _server("--db", "made.sqlite") as port:
        _answer(port, "/v1/pvalue?test=kpss&statistic=0.4&nobs=60&lags=2")
        finished = run(*more)
    if finished.returncode and "another program has it open" not in finished.stderr:
        sys.exit(f"generating onto a store that is being served failed:\n{finished.stderr}")
    print(finished.stderr.strip() if finished.returncode else "The store was replaced while it was open.")
    printed(*more)
    return numbers("pvalue", "kpss", "0.4", "--nobs", "60", "--lags", "2", "--db", "made.sqlite", "--json")


@contextmanager
def _server(*options: str) -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    command, quiet = [*CVGEN, "serve", "--port", str(port), *options], subprocess.DEVNULL
    environment = os.environ | {"CVGEN_PRECOMPILE": "false"}
    with (
        Path("server.log").open("w") as log,
        subprocess.Popen(command, env=environment, stdin=quiet, stdout=log, stderr=log) as server,
    ):
        try:
            deadline = time.monotonic() + _PATIENCE_SECONDS
            while not _is_listening(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    sys.exit(f"the server did not start:\n{Path('server.log').read_text('utf-8')}")
                time.sleep(0.5)
            yield port
        finally:
            server.terminate()


def _is_listening(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=5):
        return True
    return False


def _answer(port: int, path: str, body: str | None = None) -> Any:
    while True:
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=_PATIENCE_SECONDS)
        connection.request("POST" if body else "GET", path, body, {"content-type": "application/json"})
        response = connection.getresponse()
        content = response.read()
        connection.close()
        if response.status == 200:
            return json.loads(content)
        if response.status != 202:
            sys.exit(f"{path} gave {response.status}: {content!r}")
        path, body = response.headers["location"], None
        time.sleep(0.5)


def agree(ours: list[Any], theirs: list[Any]) -> bool:
    return len(ours) == len(theirs) and all(
        math.isclose(one, other, rel_tol=TOLERANCE) if isinstance(one, float) else one == other
        for one, other in zip(ours, theirs, strict=True)
    )


STEPS: dict[str, Callable[[], list[Any]]] = {
    step.__name__: step
    for step in (look_up, order, both_engines, report, generate, serve, generate_while_served)
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("steps", nargs="*", help=f"of {', '.join(STEPS)}; all by default")
    parser.add_argument("--write", type=Path, help="a file to keep the answers in")
    parser.add_argument("--compare", type=Path, help="such a file, whose answers these must equal")
    arguments = parser.parse_args()
    if unknown := set(arguments.steps) - set(STEPS):
        parser.error(f"unknown steps {sorted(unknown)}; choose from {', '.join(STEPS)}")
    expected = json.loads(arguments.compare.read_text("utf-8")) if arguments.compare else None
    answers, home = {}, Path.cwd()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ.update(CVGEN_CACHE_DIR=folder, NUMBA_CACHE_DIR=folder)
        os.chdir(folder)
        for name in arguments.steps or STEPS:
            answers[name] = STEPS[name]()
            if expected and not agree(answers[name], expected[name]):
                sys.exit(f"{name} gave {answers[name]!a}, not {expected[name]!a}")
            print(f"{name}: {'the same' if expected else 'ran'}: {answers[name]!a:.150}", flush=True)
        os.chdir(home)
    if arguments.write:
        arguments.write.write_text(json.dumps(answers), "utf-8")


if __name__ == "__main__":
    main()
