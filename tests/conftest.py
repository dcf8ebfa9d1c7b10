"""Tests never touch the user's cache or settings, and share compiled kernels between runs."""

import os
import tempfile
from pathlib import Path

import pytest

from cvgen.cli import main
from tests.service.applications import application

os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).parents[1] / ".pytest_cache" / "kernels"))
os.environ.pop("CVGEN_URL", None)
os.environ["CVGEN_PRECOMPILE"] = "false"
if "PYTEST_XDIST_WORKER" not in os.environ:  # workers inherit it, and so share their simulations
    _CACHE = tempfile.TemporaryDirectory(prefix="cvgen-tests-")
    os.environ["CVGEN_CACHE_DIR"] = _CACHE.name


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: (exit status, standard output, standard error)."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return status, captured.out, captured.err

    return run


@pytest.fixture
def no_simulation(monkeypatch):
    monkeypatch.setattr(
        "cvgen.tables.on_the_spot.simulate_cell", lambda spec: pytest.fail(f"{spec} is not tabulated")
    )


@pytest.fixture
def rough_simulation(monkeypatch):
    """For tests that do not look at a p-value's size. It is cached, so use a length of your own."""
    monkeypatch.setattr("cvgen.tables.on_the_spot._replications", lambda spec: 4096)


@pytest.fixture(scope="session")
def http(tmp_path_factory):
    """The application with its default limits, answering from the tables alone."""
    with application(tmp_path_factory.mktemp("service"), simulate=False) as client:
        yield client


@pytest.fixture(scope="session")
def simulating_http(tmp_path_factory):
    with application(tmp_path_factory.mktemp("simulating")) as client:
        yield client


@pytest.fixture(scope="session")
def caching_http():
    """It shares the library's cache, so that nothing is simulated twice."""
    with application(Path(os.environ["CVGEN_CACHE_DIR"])) as client:
        yield client
