"""Finished cells are never lost or half written, and a resumed run equals an uninterrupted one."""

import json
import os
import resource
import signal
from contextlib import ExitStack
from functools import partial

import pytest

import cvgen
from cvgen.families.validation import specify
from cvgen.tables.cache import Cache
from cvgen.tables.generation.draft import drafting
from tests.tables.generation.commands import SLOW, SMALL, contents, drafted_cells, process, wait_for


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_the_generator_killed_mid_run(cli, tmp_path, uninterrupted, ending):
    path = tmp_path / "tables.sqlite"
    # A test run in the background inherits an ignored SIGINT.
    interruptible = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with process("generate", "--db", path, *SLOW, "--workers", 1, preexec_fn=interruptible) as generator:
        wait_for(lambda: drafted_cells(path))
        generator.send_signal(ending)
        assert "Traceback" not in generator.communicate()[1]
    with pytest.raises(cvgen.StoreError, match="unfinished"):
        cvgen.pvalue("adf", -3.0, nobs=30, db=path)
    summary = json.loads(cli("generate", "--db", path, *SLOW, "--json")[1])
    assert 0 < summary["simulated"] < summary["planned"]
    assert contents(path) == uninterrupted


def test_a_full_disk(cli, tmp_path):
    arguments = ("--test", "kpss", "--nobs", "20,21,22,23,24,25,26,27,28,29,30,31", "--replications", 10_000)
    path = tmp_path / "tables.sqlite"
    cli("generate", "--db", tmp_path / "whole", *arguments)
    cli("generate", "--db", path, *arguments[:3], 20, *arguments[4:])
    published = path.read_bytes()

    def fill_disk():
        limit = (len(published) + (tmp_path / "whole").stat().st_size) // 2
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    with process("generate", "--db", path, *arguments, preexec_fn=fill_disk) as generator:
        err = generator.communicate()[1]
    assert (generator.returncode, err.count("\n")) == (2, 1)
    assert "free space" in err
    assert path.read_bytes() == published
    assert drafted_cells(path) > len(contents(path)[0])
    assert cli("generate", "--db", path, *arguments)[0] == 0
    assert contents(path) == contents(tmp_path / "whole")


def test_two_generators_on_one_store(cli, tmp_path):
    path = tmp_path / "tables.sqlite"
    with drafting(path), process("generate", "--db", path, *SMALL) as second:
        assert "another generator" in second.communicate()[1]
        assert second.returncode == 2
    assert cli("generate", "--db", path, *SMALL)[0] == 0


def test_processes_filling_one_cache(tmp_path):
    environment = os.environ | {"CVGEN_CACHE_DIR": str(tmp_path)}
    with ExitStack() as stack:
        running = [
            stack.enter_context(process("table", "adf", "--nobs", sizes, "--json", env=environment))
            for sizes in ("10,11,12,13", "10,13,14,12", "14,11,10,15")
        ]
        outputs = [process.communicate() for process in running]
    assert [process.returncode for process in running] == [0, 0, 0], outputs
    assert not any("not cached" in err for _, err in outputs)
    answers = [answer for out, _ in outputs for answer in json.loads(out)]
    assert len({json.dumps(answer) for answer in answers}) == 6
    assert all(Cache(tmp_path).find(specify("adf", {"nobs": nobs})) for nobs in range(10, 16))
