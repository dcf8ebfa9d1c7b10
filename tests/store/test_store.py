"""The store's format, its migrations, and what it says when it cannot be used."""

import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from scipy import stats
from sqlalchemy import NullPool, create_engine

import cvgen
from cvgen.numerics.curve import LEVELS
from cvgen_db import models, schema
from cvgen_db.records import Cell, Family, Place
from cvgen_db.store import Store
from tests.samples import ROOT

FAMILY = Family("adf lags=fixed trend=c", "1.1")


def cell(nobs=30, quantiles=None, family=FAMILY):
    quantiles = stats.norm.ppf(LEVELS) if quantiles is None else quantiles
    return Cell(family, Place(nobs, 0, 0), 7, 10_000, None, quantiles, np.full(len(LEVELS), 0.01))


def store_at(path, **options):
    return closing(Store(path, error=cvgen.StoreError, **options))


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "a store?#%20é.sqlite"
    with store_at(path, writable=True) as store:
        store.put_cells([cell()])
    return path


@pytest.mark.parametrize("known", [stats.norm(-3), stats.t(1), stats.f(2, 1), stats.norm(0.5, 1e-4)])
def test_packing_moves_no_probability_by_more_than_a_twentieth_of_the_promised_error(path, known):
    with store_at(path, writable=True) as store:
        store.put_cells([cell(31, known.ppf(LEVELS))])
        stored = store.cell(FAMILY, Place(31, 0, 0))
    np.testing.assert_allclose(known.cdf(stored.quantiles), LEVELS, atol=5e-5, rtol=0)
    np.testing.assert_allclose(stored.errors, 0.01, rtol=2 ** (1 / 16) - 1)
    assert (stored.seed, stored.replications) == (7, 10_000)


def test_the_migrations_build_the_models(tmp_path):
    with store_at(tmp_path / "new.sqlite", writable=True):
        pass
    with create_engine(f"sqlite:///{tmp_path}/new.sqlite", poolclass=NullPool).connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), models.metadata) == []
    scripts = ScriptDirectory(str(ROOT / "alembic")).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == schema.REVISIONS


def test_an_older_schema_is_read_untouched_and_migrated_whole_by_a_writer(tmp_path):
    path = tmp_path / "old.sqlite"
    with create_engine(f"sqlite:///{path}", poolclass=NullPool).begin() as connection:
        schema.upgrade(connection, "0001")
        connection.execute(models.families.insert(), {"id": 1, "seed": 7, **FAMILY._asdict()})
        connection.execute(models.cells.insert(), [{"family_id": 1, **cell(n).row()} for n in (30, 31)])
    before, rows = path.read_bytes(), run_sql(path, "SELECT * FROM cells")

    assert cvgen.pvalue("adf", -1.0, nobs=31, db=path) == pytest.approx(stats.norm.cdf(-1), abs=1e-4)
    assert path.read_bytes() == before
    with store_at(path, writable=True):
        pass
    assert run_sql(path, "SELECT * FROM alembic_version") == [(schema.REVISIONS[-1],)]
    assert run_sql(path, "SELECT * FROM cells") == [(*row, None) for row in rows]


def test_a_store_of_the_first_release_gives_the_same_answers(tmp_path):
    """The fixture was written by cvgen 1.0.0. Never regenerate it: migrate it."""
    path = shutil.copy(ROOT / "tests" / "store" / "release_1_0.sqlite", tmp_path)
    for nobs, source in ((20, "table"), (57, "surface")):
        null = cvgen.distribution("adf", nobs=nobs, trend="ct", db=path)
        shipped = cvgen.distribution("adf", nobs=nobs, trend="ct")
        assert null.source == source
        assert null.pvalue(-3.5) == pytest.approx(shipped.pvalue(-3.5), abs=4 * null.pvalue_se(-3.5))


@pytest.mark.parametrize("writable", [False, True])
def test_a_newer_schema_is_refused(path, writable):
    run_sql(path, "UPDATE alembic_version SET version_num = '0099'")
    before = path.read_bytes()
    with pytest.raises(cvgen.StoreError, match=r"newer cvgen .*0099.* upgrade"):
        store_at(path, writable=writable)
    assert path.read_bytes() == before


DAMAGE = {
    "missing": (lambda path: path.unlink(), "no store at"),
    "empty": (lambda path: path.write_bytes(b""), "not a cvgen store"),
    "text": (lambda path: path.write_text("nobs,p\n" * 200), "damaged"),
    "truncated": (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
    "another database": (lambda path: run_sql(path, "DROP TABLE alembic_version"), "not a cvgen store"),
    "a table gone": (lambda path: run_sql(path, "DROP TABLE surfaces"), "damaged"),
    "changed bytes": (lambda path: run_sql(path, "UPDATE cells SET quantiles = errors"), "checksum"),
    "a changed number": (lambda path: run_sql(path, "UPDATE cells SET replications = 5"), "checksum"),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_damage_is_one_clear_line(path, cli, kind):
    damage, message = DAMAGE[kind]
    damage(path)
    status, out, err = cli("pvalue", "adf", "-3", "--nobs", 30, "--db", path)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_reader_cannot_write(path):
    with store_at(path) as store, pytest.raises(cvgen.StoreError, match="readonly"):
        store.put_cells([cell(31)])


def test_cells_are_stored_all_or_none(path):
    def failing():
        yield cell(31, family=Family("adf lags=fixed trend=n", "1.1"))
        raise KeyboardInterrupt

    with store_at(path, writable=True) as store:
        with pytest.raises(KeyboardInterrupt):
            store.put_cells(failing())
        assert list(store.families()) == [FAMILY]


def test_a_bounded_cache_forgets_the_oldest(tmp_path):
    with store_at(tmp_path / "cache.sqlite", writable=True) as store:
        for nobs in (35, 31, 34, 32):
            store.cache_cell(cell(nobs), keep=2)
        assert {place.nobs for place in store.replications(FAMILY)} == {34, 32}
