"""Tests never touch the user's cache or settings, and share compiled kernels between runs."""

import gc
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
# For the workers and the processes that tests start. Idle threads of linear algebra spin on the other core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# At Python's default of 700, much time goes into walking the objects of every imported package.
gc.set_threshold(20_000)

# Left out of `make quick`, as is any test that is marked `slow`. They run first, in this order, so that
# neither core is left with a long file at the end.
SLOW = (
    "tests/page/",
    "tests/tables/test_shipped.py",
    "tests/tables/generation/",
    "tests/test_docs.py",
    "tests/service/test_schema.py",
    "tests/service/test_unwanted_jobs.py",
    "tests/service/test_jobs.py",
    "tests/service/test_first_use.py",
    "tests/service/test_other_software.py",
    "tests/service/test_operations.py",
    "tests/service/test_limits.py",
    "tests/workflows/report/",
    "tests/nulls/test_fitted_surfaces.py",
    "tests/workflows/screen/test_screen.py",
    "tests/service/test_plain_lookups.py",
    "tests/tables/test_on_the_spot.py",
    "tests/workflows/power/",
    "tests/families/breaks/test_each_date.py",
    "tests/test_packaging.py",
    "tests/engine/test_compilation.py",
    "tests/api/test_signatures.py",
    "tests/tables/test_random_verification.py",
    "tests/store/test_sharing.py",
    "tests/families/test_common.py::test_the_kernel_equals_the_statistic_at_every_word_of_every_option",
    "tests/families/panel/test_whole_panel.py",
    "tests/families/panel/test_fitted_panels.py",
    "tests/families/test_seams.py",
    "tests/service/test_client.py",
)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    def place(item):
        return next((at for at, path in enumerate(SLOW) if item.nodeid.startswith(path)), len(SLOW))

    items.sort(key=place)
    for item in items:
        if place(item) < len(SLOW):
            item.add_marker("slow")
        if (function := getattr(item, "function", None)) and "assert_twins" in unwrapped(
            function
        ).__code__.co_names:
            item.add_marker("twins")


def unwrapped(function):
    return function.hypothesis.inner_test if hasattr(function, "hypothesis") else function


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
