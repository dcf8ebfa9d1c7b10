"""One store among threads, forked processes and machines."""

import shutil
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import cached_property
from pathlib import Path, PureWindowsPath

import numba
import pytest
from sqlalchemy import NullPool, create_engine

import cvgen
from cvgen_db import schema
from cvgen_db.records import Cell
from cvgen_db.store import Store
from tests.forks import in_a_fork
from tests.samples import ROOT


@pytest.fixture
def path(tmp_path):
    return Path(shutil.copy(ROOT / "tests" / "store" / "release_1_0.sqlite", tmp_path))


def families(path, **options):
    with closing(Store(path, error=cvgen.StoreError, **options)) as store:
        return store.families()


@pytest.mark.parametrize("writable", [False, True])
def test_threads_open_older_stores_at_once(tmp_path, writable):
    with create_engine(f"sqlite:///{tmp_path}/old", poolclass=NullPool).begin() as connection:
        schema.upgrade(connection, "0001")
    paths = [Path(shutil.copy(tmp_path / "old", tmp_path / str(number))) for number in range(8)]
    with ThreadPoolExecutor(4) as threads:
        assert (
            list(threads.map(lambda path: families(path, writable=writable), sorted(paths * 2))) == [{}] * 16
        )


@contextmanager
def lingering(monkeypatch, owner, name, work):
    """Another thread does `work`, and is inside this function when the block begins."""
    function, inside = getattr(owner, name), threading.Event()

    def slowly(*arguments, **options):
        if not inside.is_set():
            inside.set()
            time.sleep(0.3)
        return function(*arguments, **options)

    monkeypatch.setattr(owner, name, slowly)
    thread = threading.Thread(target=work)
    thread.start()
    assert inside.wait(60)
    yield
    thread.join()


def test_a_fork_while_another_thread_reads_the_store(path, monkeypatch):
    def look_up():
        return cvgen.pvalue("adf", -3, nobs=20, trend="ct", db=path)

    with lingering(monkeypatch, Cell, "from_row", look_up):
        assert in_a_fork(look_up) == look_up()


def test_a_fork_while_another_thread_fills_a_cached_property(path, monkeypatch):
    null = cvgen.distribution("adf", nobs=20, trend="ct", db=path)
    name, member = next(item for item in vars(type(null)).items() if isinstance(item[1], cached_property))
    vars(null).pop(name, None)
    with lingering(monkeypatch, member, "func", lambda: getattr(null, name)):
        assert in_a_fork(lambda: getattr(null, name) is not None)


def test_a_fork_while_another_thread_compiles(monkeypatch):
    def compile_and_run():
        return numba.njit(lambda: 7)()

    with lingering(monkeypatch, numba.core.compiler, "compile_extra", compile_and_run):
        assert in_a_fork(compile_and_run) == 7


def test_a_store_on_a_network_drive(path, monkeypatch):
    r"""Windows resolves a mapped drive to \\server\share; here //folder/file is the same as /folder/file."""
    expected, on_the_network = families(path), PureWindowsPath(f"/{path}")
    assert on_the_network.drive.startswith("\\\\")
    monkeypatch.setattr(Path, "resolve", lambda _: on_the_network)
    assert families(path) == expected


def test_only_damage_earns_the_advice_to_delete(path, monkeypatch):
    store = Store(path, error=cvgen.StoreError)
    store.close()
    with pytest.raises(cvgen.StoreError, match=r"cannot use the store.*closed database.$"):
        store.families()

    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda *_, **__: connect(f"file:{path}?vfs=none", uri=True))
    with pytest.raises(cvgen.StoreError, match=r"cannot use the store.*no such vfs: none$"):
        families(path)
