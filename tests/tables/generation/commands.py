"""Small generations, run in this process or in another."""

import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from dataclasses import replace

from cvgen.core.locations import draft_path
from cvgen.core.registry import TESTS

SMALL = (
    "--test",
    "adf,kpss",
    "--trend",
    "c",
    "--nobs",
    "30,45,60,90,150",
    "--lags",
    "0,2",
    "--replications",
    30_000,
)
# Long enough to be interrupted part of the way through.
SLOW = ("--test", "adf", "--nobs", "30,400,500,600", "--lags", "0,3", "--replications", 400_000)


def simulate_differently(monkeypatch, test, **changes):
    monkeypatch.setitem(
        TESTS, test, replace(TESTS[test], simulation=replace(TESTS[test].simulation, **changes))
    )


def contents(path):
    """Every cell and surface, byte for byte, whatever order they were written in."""
    with closing(sqlite3.connect(path)) as connection:
        return [
            sorted(
                (row[:3], row[4:])
                for row in connection.execute(
                    f"SELECT name, generator, seed, t.* FROM {table} t JOIN families ON id = family_id"
                )
            )
            for table in ("cells", "surfaces")
        ]


@contextmanager
def process(*arguments, module="cvgen", **options):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    ) as running:
        try:
            yield running
        finally:
            running.kill()


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)


def drafted_cells(path):
    try:
        with closing(sqlite3.connect(f"{draft_path(path).as_uri()}?mode=ro", uri=True)) as connection:
            return connection.execute("SELECT count(*) FROM cells").fetchone()[0]
    except sqlite3.OperationalError:
        return 0
