"""Reading and writing one SQLite store."""

from __future__ import annotations

import hashlib
import os
import sqlite3
import threading
import time
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

from sqlalchemy import Connection, Select, StaticPool, Table, create_engine, delete, func, insert, select
from sqlalchemy.exc import DBAPIError

from cvgen_db import models, schema
from cvgen_db.extents import Extent, extents
from cvgen_db.forking import no_fork
from cvgen_db.records import Cell, DamagedRecordError, Family, Place, SurfaceRecord

_BUSY_SECONDS = 60
# What SQLite says, without a code of its own, of a file whose contents are wrong.
_SIGNS_OF_DAMAGE = ("no such table", "no such column", "has no column", "unsupported file format", "decode")
_SIGNS_OF_NO_ACCESS = ("FULL", "IOERR", "CANTOPEN", "READONLY", "PERM")


class Store:
    """One connection, safe to share among threads. Every failure is raised as `error`, in one line.

    A reader keeps the file that it opened, even when another is moved into its place.
    """

    def __init__(self, path: Path, *, error: type[Exception], writable: bool = False) -> None:
        self.path, self._error, self._lock = path, error, threading.RLock()
        with no_fork(), self._explained():
            if not writable and not path.is_file():
                raise error(f"there is no store at {path}; `cvgen generate --db` makes one")
            self._connect(f"{_uri(path.resolve())}?mode={'rwc' if writable else 'ro'}")
        with self._transaction() as connection:
            current = self._is_current(connection, may_be_empty=writable)
        if not current:
            if not writable:
                self._move_to_memory()
            with self._transaction(write=True) as connection:
                schema.upgrade(connection)

    def close(self) -> None:
        with no_fork():
            self._close()

    def cell(self, family: Family, place: Place) -> Cell | None:
        return next(iter(self.cells(family, **place._asdict())), None)

    def cells(self, family: Family, **where: float) -> list[Cell]:
        """A family's cells, or those with the given nobs, lags or break_at."""
        query = _of_family(models.cells, family).where(*(models.cells.c[k] == v for k, v in where.items()))
        with self._transaction() as connection:
            return [Cell.from_row(family, row) for row in connection.execute(query).mappings()]

    def surfaces(self, family: Family) -> list[SurfaceRecord]:
        query = _of_family(models.surfaces, family).order_by(models.surfaces.c.position)
        with self._transaction() as connection:
            return [SurfaceRecord.from_row(family, row) for row in connection.execute(query).mappings()]

    def families(self) -> dict[Family, int]:
        """Each family, and its seed."""
        with self._transaction() as connection:
            rows = connection.execute(select(models.families).order_by(models.families.c.name))
            return {Family(row.name, row.generator): row.seed for row in rows}

    def replications(self, family: Family) -> dict[Place, int]:
        """What is stored, without the cost of decoding it."""
        columns = models.cells.c["nobs", "lags", "break_at", "replications"]
        query = _of_family(models.cells, family).with_only_columns(*columns)
        with self._transaction() as connection:
            return {Place(*row[:3]): row[3] for row in connection.execute(query)}

    def extents(self) -> dict[Family, Extent]:
        """Of every family that has cells, in one pass."""
        with self._transaction() as connection:
            return extents(connection)

    def properties(self) -> dict[str, str]:
        with self._transaction() as connection:
            return {row.name: row.value for row in connection.execute(select(models.properties))}

    def fingerprint(self) -> str:
        """A digest of every cell and surface, whatever order they were written in."""
        digest = hashlib.sha256()
        with self._transaction() as connection:
            for table in (models.cells, models.surfaces):
                checksums = connection.scalars(select(table.c.checksum).order_by(table.c.checksum))
                digest.update(str(list(checksums)).encode())
        return digest.hexdigest()[:12]

    def put_cells(self, cells: Iterable[Cell]) -> None:
        """Store all of these or none. Surfaces fitted without them are removed."""
        with self._transaction(write=True) as connection:
            _insert_cells(connection, cells)

    def cache_cell(self, cell: Cell, *, keep: int) -> None:
        """Store a cell, and forget the oldest so that at most `keep` remain."""
        cached_at = models.cells.c.cached_at
        with self._transaction(write=True) as connection:
            _insert_cells(connection, [cell], cached_at=time.time())
            age = func.coalesce(cached_at, 0)
            cutoff = connection.scalar(select(age).order_by(age.desc()).offset(keep).limit(1))
            if cutoff is not None:
                connection.execute(delete(models.cells).where(age <= cutoff))
                in_use = select(models.cells.c.family_id)
                connection.execute(delete(models.families).where(models.families.c.id.not_in(in_use)))

    def put_surfaces(self, family: Family, surfaces: Sequence[SurfaceRecord]) -> None:
        """Replace a family's surfaces."""
        with self._transaction(write=True) as connection:
            family_id = _family_id(connection, family)
            connection.execute(delete(models.surfaces).where(models.surfaces.c.family_id == family_id))
            for position, surface in enumerate(surfaces):
                row = {"family_id": family_id, "position": position, **surface.row(family)}
                connection.execute(insert(models.surfaces), row)

    def put_properties(self, values: Mapping[str, str]) -> None:
        rows = [{"name": name, "value": value} for name, value in values.items()]
        with self._transaction(write=True) as connection:
            connection.execute(insert(models.properties).prefix_with("OR REPLACE"), rows)

    def remove(self, family: Family) -> None:
        with self._transaction(write=True) as connection:
            family_id = _family_id(connection, family)
            for table in (models.cells, models.surfaces):
                connection.execute(delete(table).where(table.c.family_id == family_id))
            connection.execute(delete(models.families).where(models.families.c.id == family_id))

    def compact(self) -> None:
        with no_fork(), self._lock, self._explained():
            self._sqlite.execute("VACUUM")

    def _connect(self, uri: str) -> None:
        # Transactions are begun by hand: the driver would leave schema changes outside them.
        sqlite = sqlite3.connect(uri, _BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True)
        self._sqlite = sqlite
        self._close = weakref.finalize(self, sqlite.close)
        self._engine = create_engine("sqlite://", creator=lambda: sqlite, poolclass=StaticPool)

    def _move_to_memory(self) -> None:
        """A reader migrates a private copy, since it may not change the file."""
        with no_fork(), self._explained(), closing(self._sqlite) as on_disk:
            self._connect("file::memory:")
            on_disk.backup(self._sqlite)

    def _is_current(self, connection: Connection, *, may_be_empty: bool) -> bool:
        revision = schema.revision_of(connection)
        if revision is None and (schema.table_names(connection) or not may_be_empty):
            raise self._error(f"{self.path} is not a cvgen store")
        if revision is not None and revision not in schema.REVISIONS:
            raise self._error(
                f"{self.path} was written by a newer cvgen (schema {revision!r}; "
                f"this release reads up to {schema.REVISIONS[-1]}); upgrade cvgen to use it"
            )
        return revision == schema.REVISIONS[-1]

    @contextmanager
    def _transaction(self, *, write: bool = False) -> Iterator[Connection]:
        with no_fork(), self._lock, self._explained(), self._engine.begin() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error, OSError, DamagedRecordError, UnicodeDecodeError) as failure:
            cause = failure.orig if isinstance(failure, DBAPIError) else failure
            raise self._error(_explanation(self.path, cause)) from failure


def _uri(path: PurePath) -> str:
    """SQLite takes no host in a URI, so a network drive's `//server/share` goes after an empty one."""
    text = path.as_posix()
    return f"file://{'' if text.startswith('/') else '/'}{quote(os.fsencode(text), safe='/:')}"


def _explanation(path: Path, cause: BaseException | None) -> str:
    """Only evidence of damage earns the advice to delete a store."""
    code = getattr(cause, "sqlite_errorname", "").removeprefix("SQLITE_")
    reason = " ".join(str(cause).split())
    if (
        isinstance(cause, DamagedRecordError | UnicodeDecodeError)
        or code.startswith(("CORRUPT", "NOTADB"))
        or (isinstance(cause, sqlite3.Error) and any(sign in reason for sign in _SIGNS_OF_DAMAGE))
    ):
        return f"the store at {path} is damaged ({reason}); restore or delete it"
    if code.startswith(("BUSY", "LOCKED")):
        reason += "; another process is writing it, so try again"
    elif isinstance(cause, OSError) or code.startswith(_SIGNS_OF_NO_ACCESS):
        reason += "; check free space and permissions"
    return f"cannot use the store at {path}: {reason}"


def _is(family: Family) -> Any:
    return (models.families.c.name == family.name) & (models.families.c.generator == family.generator)


def _of_family(table: Table, family: Family) -> Select[Any]:
    return select(table, models.families.c.seed).select_from(table.join(models.families)).where(_is(family))


def _family_id(connection: Connection, family: Family) -> int | None:
    found: int | None = connection.scalar(select(models.families.c.id).where(_is(family)))
    return found


def _insert_cells(connection: Connection, cells: Iterable[Cell], cached_at: float | None = None) -> None:
    ids: dict[Family, int | None] = {}
    rows = []
    for cell in cells:
        if cell.family not in ids:
            values = {**cell.family._asdict(), "seed": cell.seed}
            connection.execute(insert(models.families).prefix_with("OR IGNORE"), values)
            ids[cell.family] = _family_id(connection, cell.family)
            connection.execute(delete(models.surfaces).where(models.surfaces.c.family_id == ids[cell.family]))
        rows.append({"family_id": ids[cell.family], "cached_at": cached_at, **cell.row()})
    connection.execute(insert(models.cells).prefix_with("OR REPLACE"), rows)
