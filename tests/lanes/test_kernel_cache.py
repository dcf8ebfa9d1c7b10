"""A compiled kernel is never stale, and a damaged one is replaced."""

import importlib
import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest

from cvgen.core.registry import TESTS
from cvgen.families import kernels
from cvgen.families.validation import specify
from cvgen.lanes.compiled.compiler import compiled
from cvgen.lanes.digests import digest_of

KERNEL = """
from cvgen.lanes.jit import kernel
from constants import FACTOR

@kernel
def scaled(x):
    return FACTOR * x
"""


@pytest.fixture
def run_kernel(tmp_path, monkeypatch):
    """The kernel's value at 1 when it is imported afresh, and whether it was loaded from the cache."""
    (tmp_path / "scaling.py").write_text(KERNEL)
    monkeypatch.syspath_prepend(tmp_path)

    def run(factor, cache=tmp_path / "cache"):
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(cache))
        monkeypatch.setitem(sys.modules, "constants", SimpleNamespace(FACTOR=factor))
        sys.modules.pop("scaling", None)
        scaled = compiled(importlib.import_module("scaling").scaled)
        return scaled(1), sum(scaled.stats.cache_hits.values())

    yield run
    del sys.modules["scaling"]


def test_a_constant_from_another_module_is_part_of_the_kernel(run_kernel):
    assert [run_kernel(factor) for factor in (2, 3, 2)] == [(2, 0), (3, 0), (2, 1)]


@pytest.mark.parametrize(("pattern", "kept"), [("*.nbi", 0), ("*.nbc", 100)])
def test_a_damaged_file_is_replaced(run_kernel, tmp_path, pattern, kept):
    run_kernel(2)
    (file,) = (tmp_path / "cache").rglob(pattern)
    file.write_bytes(file.read_bytes()[:kept])
    assert [run_kernel(2), run_kernel(2)] == [(2, 0), (2, 1)]


def test_an_unwritable_cache_costs_only_time(run_kernel, tmp_path):
    assert run_kernel(2, cache=tmp_path / "scaling.py" / "inside a file") == (2, 0)


def test_a_helpers_constant_and_the_revision_change_the_digest(monkeypatch):
    def digest():
        kernels.prepare([specify("kss", {"nobs": 50})])
        return digest_of("cvgen.families.unit_root.kss.kernel")

    before = digest()
    with monkeypatch.context() as patched:
        patched.setattr("cvgen.lanes.lag_regression.LAG_T_THRESHOLD", 1.96)
        assert digest() != before
    with monkeypatch.context() as patched:
        patched.setitem(
            TESTS, "kss", replace(TESTS["kss"], simulation=replace(TESTS["kss"].simulation, revision=99))
        )
        assert digest() != before
    assert digest() == before


def test_an_end_of_file_in_a_command_is_not_taken_for_an_interrupt(cli, monkeypatch):
    def fail(*arguments, **options):
        raise EOFError("ran out of input")

    monkeypatch.setattr("cvgen.tables.catalogue.Catalogue.distribution", fail)
    with pytest.raises(EOFError, match="ran out"):
        cli("table", "adf")
