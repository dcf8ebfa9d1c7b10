"""Generation on a real Dask scheduler and worker processes, on loopback."""

import socket
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from distributed import Client

from cvgen.families.unit_root.dickey_fuller import kernel
from cvgen.families.validation import specify
from cvgen.simulation.batches import Batch
from cvgen.simulation.kernel_identity import KernelIdentity
from cvgen.simulation.sources import GaussianSeries
from tests.tables.generation.commands import (
    SLOW,
    SMALL,
    contents,
    drafted_cells,
    process,
    simulate_differently,
    wait_for,
)

# The files and revisions stay the same, as in a worker that was running when they were replaced.
OTHER_SERIES = "from cvgen.simulation import sources; sources._ROOTS['random-walk'] = 0.99"


@pytest.fixture
def cluster(tmp_path):
    file = tmp_path / "scheduler.json"
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
    ]
    with ExitStack() as stack:

        def start(role, *arguments):
            return stack.enter_context(process(role, *local, file, *arguments, module="dask"))

        def add_worker(*arguments):
            return start("worker", "--nthreads", 1, "--no-nanny", *arguments)

        scheduler, worker = start("scheduler", "--port", 0), add_worker()
        client = stack.enter_context(Client(scheduler_file=str(file), timeout=120, set_as_default=False))
        client.wait_for_workers(1, timeout=120)
        yield SimpleNamespace(
            client=client,
            flag=("--scheduler", client.scheduler.address),
            scheduler=scheduler,
            worker=worker,
            add_worker=add_worker,
        )


def test_dask_gives_the_same_tables_even_when_a_worker_is_killed(cli, tmp_path, cluster, uninterrupted):
    cluster.add_worker()
    cluster.client.wait_for_workers(2, timeout=120)
    assert cli("generate", "--db", tmp_path / "whole", *SLOW, *cluster.flag)[0] == 0
    assert contents(tmp_path / "whole") == uninterrupted

    with process("generate", "--db", tmp_path / "killed", *SLOW, *cluster.flag) as generator:
        wait_for(lambda: all(cluster.client.processing().values()))
        cluster.worker.kill()
        err = generator.communicate()[1]
    assert generator.returncode == 0, err
    assert contents(tmp_path / "killed") == uninterrupted


def test_a_worker_that_joins_late_with_another_kernel_stops_the_run(cli, tmp_path, cluster, uninterrupted):
    path = tmp_path / "tables.sqlite"
    with process("generate", "--db", path, *SLOW, *cluster.flag) as generator:
        wait_for(lambda: drafted_cells(path))
        cluster.worker.kill()
        cluster.add_worker("--preload", OTHER_SERIES)
        err = generator.communicate(timeout=180)[1]
    assert generator.returncode == 2 and not path.exists()
    assert "has other kernels" in err.splitlines()[-1] and "Traceback" not in err
    assert cli("generate", "--db", path, *SLOW)[0] == 0
    assert contents(path) == uninterrupted


def test_a_kernel_is_known_by_its_revision_and_its_code(monkeypatch):
    batch = Batch((specify("adf", {"nobs": 30}),), GaussianSeries("random-walk", 1, 30), 0, 0)
    original = KernelIdentity.of(batch)
    assert KernelIdentity.of(batch).difference_from(original) is None
    monkeypatch.setattr(kernel, "A_CONSTANT", 1.5, raising=False)
    assert KernelIdentity.of(batch).difference_from(original) == "other code"
    simulate_differently(monkeypatch, "adf", revision=99)
    assert KernelIdentity.of(batch).difference_from(original) == "another revision"


def test_a_lost_scheduler_is_one_line_and_finished_cells_are_kept(tmp_path, cluster):
    path = tmp_path / "tables.sqlite"
    with process("generate", "--db", path, *SLOW, *cluster.flag) as generator:
        wait_for(lambda: drafted_cells(path))
        cluster.client.close()
        cluster.scheduler.kill()
        err = generator.communicate(timeout=180)[1]
    assert generator.returncode == 2 and "Traceback" not in err, err
    assert f"scheduler at {cluster.flag[1]!r} was lost" in err.splitlines()[-1]
    assert drafted_cells(path) and not path.exists()


def test_a_scheduler_that_is_not_there(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("cvgen.simulation.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        status, _, err = cli("generate", "--db", tmp_path / "t", *SMALL, "--scheduler", address)
    assert (status, err.count("\n")) == (2, 1)
    assert address in err
