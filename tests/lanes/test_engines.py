"""The numpy engine's own rules, and the choice between the engines."""

import os
import subprocess
import sys
from collections import defaultdict

import numpy as np
import pytest

import cvgen
from cvgen.core.processes import Autoregression, SystemProcess, VectorAutoregression
from cvgen.families.validation import specify
from cvgen.lanes import engines
from cvgen.lanes.arrays import aligned_empty, as_lanes, load_run, matrix, vector
from cvgen.lanes.vector import splat
from cvgen.simulation.batches import Batch
from cvgen.simulation.histogram import Binning, count
from cvgen.simulation.recipes import Recipes
from cvgen.simulation.resampling import ResampledSeries
from cvgen.simulation.sources import GaussianSeries, GaussianSystem, SeasonalWalk
from cvgen.simulation.system_resampling import ResampledSystem
from cvgen.workflows.power.process import Process
from cvgen.workflows.power.process_series import ProcessSeries
from tests.families.twins import on_each_engine
from tests.samples import US_MACRO, walk

NOBS = 70
SHOCKS = np.random.default_rng(0).normal(size=(NOBS, 2))
MODULE = "cvgen.lanes.random"
WALKS = GaussianSeries("random-walk", 1, NOBS)


def three_recipes():
    one = Recipes.of(Autoregression(np.array([0.5, 0.2]), SHOCKS[:, 0], np.zeros(NOBS)))
    scales = np.array([1.0, 0.5, -0.7])
    rows = {name: (value.T * scales).T for name, value in vars(one).items() if name != "integrated"}
    return Recipes(integrated=True, **rows)


def drawn(source):
    source.fill(3, out := aligned_empty(9, *source.shape))
    return out


@pytest.mark.parametrize(
    "source", [WALKS, SeasonalWalk(4, 1, NOBS), GaussianSystem(SystemProcess(2, 1), 1, NOBS)], ids=type
)
def test_the_engines_draw_the_same_normals_to_the_last_bit(source):
    np.testing.assert_array_equal(*on_each_engine(lambda: drawn(source)))


@pytest.mark.parametrize(
    "source",
    [
        ResampledSeries(three_recipes(), 4, seed=1, first_series=2),
        ResampledSystem(VectorAutoregression(0.9 * np.eye(2)[None], np.ones((NOBS, 2)), SHOCKS), 1),
        ProcessSeries(Process(nobs=NOBS, ar=0.9, error_ma=0.4), 1),
    ],
    ids=type,
)
def test_the_engines_filter_the_same_shocks(source):
    np.testing.assert_allclose(*on_each_engine(lambda: drawn(source)), rtol=0, atol=1e-12)


def test_the_engines_count_the_same_histogram():
    batch = Batch((specify("kpss", {"nobs": NOBS}),), WALKS, 5, 6000)
    on_numpy, compiled = on_each_engine(lambda: count(batch, Binning.from_pilot(batch)))
    assert on_numpy.sum() == len(batch)
    np.testing.assert_array_equal(on_numpy, compiled)


def test_a_seeded_answer_does_not_show_which_engine_ran():
    on_numpy, compiled = on_each_engine(lambda: cvgen.adf(walk(NOBS), errors="fitted").to_dict())
    assert on_numpy == compiled


@pytest.mark.parametrize("index", [-1, 3, (0, -1), (-1, 0), (0, 3)])
@pytest.mark.parametrize("array", [matrix(3, 3), as_lanes(np.zeros((3, 3, 16)))], ids=["workspace", "view"])
def test_numpy_refuses_an_index_that_compiled_code_would_follow_out_of_the_array(array, index):
    with pytest.raises(IndexError):
        array[index]
    with pytest.raises(IndexError):
        array[index] = splat(0.0)


def test_numpy_shows_other_mistakes_in_a_kernel():
    assert np.isnan(vector(2)[1].values)
    with pytest.raises(IndexError, match="pass the end"):
        load_run(np.zeros((2, 20)), (0, 5))
    with pytest.raises(TypeError, match="any_lane"):
        bool(splat(1.0) > 0.0)


@pytest.fixture
def new_process(monkeypatch, tmp_path):
    """Forget all but the cache, which starts empty. The result spends that many seconds on numpy."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.delenv("CVGEN_ENGINE", raising=False)

    def spend(seconds):
        with monkeypatch.context() as patched:
            patched.setattr(engines.time, "thread_time", iter([0.0, seconds]).__next__)
            with engines.charged_to(MODULE):
                pass

    def start():
        for name, value in {"_loaded": set(), "_spent": defaultdict(float), "_stays_compiled": False}.items():
            monkeypatch.setattr(engines, name, value)
        return spend

    return start


def test_numpy_takes_short_jobs_until_they_add_up_to_a_compilation(new_process):
    spend = new_process()
    assert [engines.prefers_numpy(MODULE, seconds) for seconds in (0.1, 3, 30)] == [True, True, False]
    spend(4)
    assert engines.prefers_numpy(MODULE, 0.1)
    spend(4)
    assert not engines.prefers_numpy(MODULE, 0.1)


def test_a_cached_kernel_takes_all_but_what_ends_before_numba_could_load(new_process):
    new_process()
    engines.note_compiled(MODULE)
    assert not engines.prefers_numpy(MODULE, 0.001)
    new_process()
    assert [engines.prefers_numpy(MODULE, seconds) for seconds in (0.1, 3)] == [True, False]


def test_short_processes_together_repay_a_compilation(new_process):
    choices = []
    for _ in range(4):
        spend = new_process()
        choices.append(engines.prefers_numpy(MODULE, 3))
        spend(3)
    assert choices == [True, True, True, False]


def test_the_setting_overrides_every_other_reason(new_process, monkeypatch):
    new_process()
    engines.stay_compiled()
    batch = Batch((specify("kpss", {"nobs": NOBS}),), WALKS, 0, 99)
    assert batch.on_one_engine().compiled
    monkeypatch.setenv("CVGEN_ENGINE", "numpy")
    assert not batch.on_one_engine().compiled
    monkeypatch.setenv("CVGEN_ENGINE", "gpu")
    with pytest.raises(cvgen.InputError, match=r"CVGEN_ENGINE.*gpu.*numba"):
        batch.statistics()


def in_empty_cache(script, folder):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder), "CVGEN_ENGINE": "auto"}
    finished = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr


FIRST_ANSWERS = f"""
import sys, cvgen
from cvgen.cli import main

assert main(["order", {str(US_MACRO)!r}, "--column", "realgdp", "--log"]) == 0
y, x = cvgen.read_series({str(US_MACRO)!r}, columns=["realgdp", "realcons"])
cvgen.engle_granger(y, x, errors="fitted")
assert "numba" not in sys.modules
"""


@pytest.mark.slow
def test_first_answers_do_without_numba(tmp_path):
    in_empty_cache(FIRST_ANSWERS, tmp_path)


COMPILED_BESIDE = """
from cvgen.families.validation import specify
from cvgen.lanes.compiled.cache import KernelCache
from cvgen.simulation import compiling
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import GaussianSeries

compiling.available_cores = lambda: 2
KernelCache.save_overload = lambda cache, *_: exit(f"{cache._function} was compiled here")
spec = specify("kpss", {"nobs": 50})
with compiling.compiling_beside([(spec, 10**8)]):
    batch = Batch((spec,), GaussianSeries("white-noise", 0, 50), 0, 99).on_one_engine()
    assert batch.compiled and (batch.statistics() > 0).all()
"""


@pytest.mark.slow
def test_a_kernel_that_is_compiled_beside_is_only_loaded(tmp_path):
    in_empty_cache(COMPILED_BESIDE, tmp_path)
