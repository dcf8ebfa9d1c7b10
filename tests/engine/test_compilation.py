"""`cvgen compile` leaves nothing to wait for."""

import os
import subprocess
import sys

NOTHING_LEFT_TO_COMPILE = """
import numpy as np, cvgen
from cvgen.core.registry import TESTS
from cvgen.engine.compilation import compile_kernels
from cvgen.lanes.compiled.cache import KernelCache
from tests.samples import data_for, required_options, walk

compile_kernels()
KernelCache.load_overload = lambda cache, *_: exit(f"{cache._function} was left out")
cvgen.pvalue("adf", -3, nobs=8, trend="n")
for test in TESTS.values():
    for options in (required_options(test.id, 60), test.about.example):
        data = data_for(test.id, walk(60))
        getattr(cvgen, test.function_name)(*data, errors="fitted", replications=99, **options)
"""


def test_compiling_ahead_leaves_no_kernel_for_a_test_to_wait_for():
    command, environment = (
        [sys.executable, "-c", NOTHING_LEFT_TO_COMPILE],
        os.environ | {"CVGEN_ENGINE": "numba"},
    )
    finished = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr


def test_compiling_is_refused_where_numpy_is_the_engine(cli, monkeypatch):
    monkeypatch.setenv("CVGEN_ENGINE", "numpy")
    status, _, error = cli("compile")
    assert status == 2 and "CVGEN_ENGINE" in error
