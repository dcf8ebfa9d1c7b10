"""Cancelled, abandoned and overtaken jobs, against real server processes."""

import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pytest

from cvgen.families.validation import specify
from cvgen.tables.cache import Cache
from tests.service.applications import problem
from tests.service.servers import running_server, wait_for
from tests.service.watching import is_gone, metric, short, workers

SETTINGS = {"wait_seconds": 0, "quick_workers": 1, "max_simulation_seconds": 10**6}
TYPE = "urn:cvgen:problem:"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("unwanted")


@pytest.fixture(scope="module")
def server(folder):
    with running_server(folder, **SETTINGS) as running:
        yield running


def dear(lags):
    """Minutes of simulation, which no test waits for."""
    return {"test": "adf", "nobs": 4000, "lags": lags}


def begun(server, accepted):
    def progress():
        job = server.http.get(accepted.headers["location"]).json()
        return job["step"].startswith("simulating") and job

    return wait_for(progress, "the start")


def jobs(server):
    return metric(server, "cvgen_jobs{")


def test_a_cheap_job_passes_dear_ones_which_can_then_be_cancelled(server, folder):
    running = begun(server, server.http.get("/v1/distribution", params=dear(400)))
    worker = max(workers(server), key=lambda worker: worker.nice())
    worker.suspend()
    queued = server.http.get("/v1/distribution", params=dear(402)).json()
    assert queued["state"] == "queued" and queued["estimated_seconds"] > 60

    for cheap in (
        server.http.get("/v1/pvalue", params=short(13, statistic=-3)),
        server.http.post("/v1/pvalues", json=short(12, statistics=[-3])),
    ):
        assert server.follow(cheap).json()["source"] == "simulation"
    assert jobs(server) == 2

    for job in (queued, running):
        address = f"/v1/jobs/{job['job']}"
        assert server.http.delete(address).status_code == 204
        for again in (server.http.get(address), server.http.delete(address)):
            assert problem(again, 404, "id")["type"] == TYPE + "no-such-job"
    assert is_gone(worker) and jobs(server) == metric(server, "cvgen_lost_workers_total") == 0
    assert Cache(folder / "cache").find(specify("adf", {"nobs": 4000, "lags": 400})) is None
    assert server.http.put(address).headers["allow"] == "GET, DELETE"


def test_a_job_is_cancelled_through_another_server_and_dropped_when_nobody_polls(server, folder):
    with running_server(folder, abandoned_job_seconds=1, **SETTINGS) as other:
        body = dear(404) | {"statistics": [-3]}
        job = begun(server, server.http.post("/v1/pvalues", json=body))
        assert other.http.delete(job["location"]).status_code == 204
        wait_for(lambda: jobs(server) == 0, "the first server to notice")

        # Polls keep a job alive, whichever server they reach.
        location = other.http.post("/v1/pvalues", json=body).headers["location"]
        for _ in range(25):
            assert server.http.get(location).status_code == 202
            time.sleep(0.1)
        assert (jobs(other), jobs(server)) == (1, 0)
        wait_for(lambda: jobs(other) == 0, "the job to be dropped")

        # A caller who comes back late starts it again, and is then waited for that long.
        (task,) = (folder / "cache" / "jobs").glob(f"{job['job']}.task")
        os.utime(task, (time.time() - 60,) * 2)
        assert other.http.get(location).status_code == 202
        time.sleep(2)
        assert metric(other, 'cvgen_jobs{lane="slow"}') + metric(other, 'cvgen_jobs{lane="quick"}') == 1


KILLED_WHILE_CACHING = """
import os, pathlib, signal, sys
from dataclasses import replace
from cvgen.families.validation import specify
from cvgen.tables.cache import Cache
from cvgen_db import store

cache, insert = Cache(pathlib.Path(sys.argv[1])), store._insert_cells
cell = cache.find(specify("adf", {"nobs": 11}))

def insert_and_die(connection, cells, cached_at):
    connection.execute("PRAGMA cache_size = 1")  # so that the file itself is changed
    insert(connection, [replace(cell, place=cell.place._replace(nobs=n)) for n in range(11, 900)])
    os.kill(os.getpid(), signal.SIGKILL)

store._insert_cells = insert_and_die
cache.add(cell)
"""


def test_a_worker_killed_while_it_writes_leaves_the_cache_whole(server, folder):
    before = server.follow(server.http.post("/v1/pvalues", json=short(11, statistics=[-3]))).json()
    path = folder / "cache" / "simulations.sqlite"
    size = path.stat().st_size
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_CACHING, path.parent]).returncode == -9
    assert path.stat().st_size > size

    after = server.http.get("/v1/pvalue", params=short(11, statistic=-3, simulate=False)).json()
    assert [after["pvalue"]] == pytest.approx(before["pvalue"], abs=1e-12)
    with closing(sqlite3.connect(path)) as cache:
        assert cache.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert cache.execute("SELECT max(nobs) < 20 FROM cells").fetchone() == (1,)


def test_workers_do_not_run_the_main_script_again_or_read_its_input(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text(
        "import sys, psutil, pathlib\n"
        "from tests.service.applications import application\n"
        "with application(pathlib.Path(sys.argv[1])) as http:\n"
        "    print(http.post('/v1/pvalues', json=[]).status_code)\n"
        "    for child in psutil.Process().children():\n"
        "        print(pathlib.Path(f'/proc/{child.pid}/fd/0').readlink())\n"
    )
    paths = os.pathsep.join([os.curdir, os.environ.get("PYTHONPATH", "")])
    status, *inputs = subprocess.check_output(
        [sys.executable, script, tmp_path],
        stdin=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": paths},
        text=True,
    ).split()
    assert (status, set(inputs)) == ("200", {os.devnull})
