"""A compiled kernel is never stale, and a damaged one is replaced."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest

from cvgen.core.registry import TESTS
from cvgen.families import kernels
from cvgen.families.validation import specify
from cvgen.lanes.digests import digest_of

KERNEL = """
from cvgen.lanes.jit import kernel
from constants import FACTOR

@kernel
def scaled(x):
    return FACTOR * x
"""
SCRIPT = """
from cvgen.lanes.compiled.compiler import compiled
from module import scaled
print(scaled(1), sum(compiled(scaled).stats.cache_hits.values()))
"""


@pytest.fixture
def run_kernel(tmp_path):
    """The kernel's value at 1 in a new process, and whether it was loaded from the cache."""
    (tmp_path / "module.py").write_text(KERNEL)

    def run(factor, cache=tmp_path / "cache"):
        (tmp_path / "constants.py").write_text(f"FACTOR = {factor}")
        environment = os.environ | {
            "CVGEN_ENGINE": "numba",
            "NUMBA_CACHE_DIR": str(cache),
            "PYTHONDONTWRITEBYTECODE": "1",
        }
        printed = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=tmp_path, env=environment)
        return tuple(map(int, printed.split()))

    return run


def test_a_constant_from_another_module_is_part_of_the_kernel(run_kernel):
    assert [run_kernel(factor) for factor in (2, 3, 2)] == [(2, 0), (3, 0), (2, 1)]


@pytest.mark.parametrize(("pattern", "kept"), [("*.nbi", 0), ("*.nbc", 100)])
def test_a_damaged_file_is_replaced(run_kernel, tmp_path, pattern, kept):
    run_kernel(2)
    (file,) = (tmp_path / "cache").rglob(pattern)
    file.write_bytes(file.read_bytes()[:kept])
    assert [run_kernel(2), run_kernel(2)] == [(2, 0), (2, 1)]


def test_an_unwritable_cache_costs_only_time(run_kernel, tmp_path):
    assert run_kernel(2, cache=tmp_path / "module.py" / "inside a file") == (2, 0)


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
