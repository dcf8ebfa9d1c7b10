"""Reading and writing one SQLite store, in plain SQL: SQLAlchemy's import would double a look-up's time."""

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
from sqlite3 import Connection
from typing import Any
from urllib.parse import quote

from cvgen_db import schema
from cvgen_db.extents import Extent, extents
from cvgen_db.forking import no_fork
from cvgen_db.records import Cell, DamagedRecordError, Family, Place, SurfaceRecord

_BUSY_SECONDS = 60
# What SQLite says, without a code of its own, of a file whose contents are wrong.
_SIGNS_OF_DAMAGE = ("no such table", "no such column", "has no column", "unsupported file format", "decode")
_SIGNS_OF_NO_ACCESS = ("FULL", "IOERR", "CANTOPEN", "READONLY", "PERM")
_FAMILY_ID = "(SELECT id FROM families WHERE name = ? AND generator = ?)"
_OF_FAMILY = "JOIN families ON families.id = family_id WHERE name = ? AND generator = ?"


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
            with no_fork(), self._lock, self._explained():
                schema.migrate(self._sqlite)

    def close(self) -> None:
        with no_fork():
            self._close()

    def cell(self, family: Family, place: Place) -> Cell | None:
        query = f"SELECT cells.*, seed FROM cells {_OF_FAMILY} AND nobs = ? AND lags = ? AND break_at = ?"
        with self._transaction() as connection:
            row = connection.execute(query, (*family, *place)).fetchone()
            return None if row is None else Cell.from_row(family, row)

    def cells(self, family: Family) -> list[Cell]:
        with self._transaction() as connection:
            rows = connection.execute(f"SELECT cells.*, seed FROM cells {_OF_FAMILY}", family)
            return [Cell.from_row(family, row) for row in rows]

    def surfaces(self, family: Family) -> list[SurfaceRecord]:
        with self._transaction() as connection:
            rows = connection.execute(f"SELECT * FROM surfaces {_OF_FAMILY} ORDER BY position", family)
            return [SurfaceRecord.from_row(family, row) for row in rows]

    def families(self) -> dict[Family, int]:
        """Each family, and its seed."""
        with self._transaction() as connection:
            rows = connection.execute("SELECT name, generator, seed FROM families ORDER BY name")
            return {Family(name, generator): seed for name, generator, seed in rows}

    def replications(self, family: Family) -> dict[Place, int]:
        """What is stored, without the cost of decoding it."""
        query = f"SELECT nobs, lags, break_at, replications FROM cells {_OF_FAMILY}"
        with self._transaction() as connection:
            return {Place(*row[:3]): row[3] for row in connection.execute(query, family)}

    def extents(self) -> dict[Family, Extent]:
        """Of every family that has cells, in one pass."""
        with self._transaction() as connection:
            return extents(connection)

    def properties(self) -> dict[str, str]:
        with self._transaction() as connection:
            return dict(map(tuple, connection.execute("SELECT name, value FROM properties")))

    def fingerprint(self) -> str:
        """A digest of every cell and surface, whatever order they were written in."""
        digest = hashlib.sha256()
        with self._transaction() as connection:
            for table in ("cells", "surfaces"):
                rows = connection.execute(f"SELECT checksum FROM {table} ORDER BY checksum")
                digest.update(str([checksum for (checksum,) in rows]).encode())
        return digest.hexdigest()[:12]

    def put_cells(self, cells: Iterable[Cell]) -> None:
        """Store all of these or none. Surfaces fitted without them are removed."""
        with self._transaction(write=True) as connection:
            _insert_cells(connection, cells)

    def cache_cell(self, cell: Cell, *, keep: int) -> None:
        """Store a cell, and forget the oldest so that at most `keep` remain."""
        with self._transaction(write=True) as connection:
            _insert_cells(connection, [cell], cached_at=time.time())
            newest_first = "SELECT coalesce(cached_at, 0) AS age FROM cells ORDER BY age DESC"
            if cutoff := connection.execute(f"{newest_first} LIMIT 1 OFFSET ?", (keep,)).fetchone():
                connection.execute("DELETE FROM cells WHERE coalesce(cached_at, 0) <= ?", tuple(cutoff))
                connection.execute("DELETE FROM families WHERE id NOT IN (SELECT family_id FROM cells)")

    def put_surfaces(self, family: Family, surfaces: Sequence[SurfaceRecord]) -> None:
        """Replace a family's surfaces."""
        with self._transaction(write=True) as connection:
            connection.execute(f"DELETE FROM surfaces WHERE family_id = {_FAMILY_ID}", family)
            for position, surface in enumerate(surfaces):
                _insert(connection, "surfaces", family, {"position": position, **surface.row(family)})

    def put_properties(self, values: Mapping[str, str]) -> None:
        with self._transaction(write=True) as connection:
            connection.executemany(
                "INSERT OR REPLACE INTO properties (name, value) VALUES (?, ?)", values.items()
            )

    def remove(self, family: Family) -> None:
        with self._transaction(write=True) as connection:
            for table, key in (("cells", "family_id"), ("surfaces", "family_id"), ("families", "id")):
                connection.execute(f"DELETE FROM {table} WHERE {key} = {_FAMILY_ID}", family)

    def compact(self) -> None:
        with no_fork(), self._lock, self._explained():
            self._sqlite.execute("VACUUM")

    def _connect(self, uri: str) -> None:
        # Transactions are begun by hand: the driver would leave schema changes outside them.
        sqlite = sqlite3.connect(uri, _BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True)
        self._sqlite = sqlite
        self._close = weakref.finalize(self, sqlite.close)
        sqlite.row_factory = sqlite3.Row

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
        with no_fork(), self._lock, self._explained(), self._sqlite as connection:
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, DamagedRecordError, UnicodeDecodeError, IndexError) as failure:
            raise self._error(_explanation(self.path, failure)) from failure


def _uri(path: PurePath) -> str:
    """SQLite takes no host in a URI, so a network drive's `//server/share` goes after an empty one."""
    text = path.as_posix()
    return f"file://{'' if text.startswith('/') else '/'}{quote(os.fsencode(text), safe='/:')}"


def _explanation(path: Path, cause: BaseException) -> str:
    """Only evidence of damage earns the advice to delete a store."""
    code = getattr(cause, "sqlite_errorname", "").removeprefix("SQLITE_")
    reason = " ".join(str(cause).split())
    if (
        isinstance(cause, DamagedRecordError | UnicodeDecodeError | IndexError)  # the last: a lost column
        or code.startswith(("CORRUPT", "NOTADB"))
        or (isinstance(cause, sqlite3.Error) and any(sign in reason for sign in _SIGNS_OF_DAMAGE))
    ):
        return f"the store at {path} is damaged ({reason}); restore or delete it"
    if code.startswith(("BUSY", "LOCKED")):
        reason += "; another process is writing it, so try again"
    elif isinstance(cause, OSError) or code.startswith(_SIGNS_OF_NO_ACCESS):
        reason += "; check free space and permissions"
    return f"cannot use the store at {path}: {reason}"


def _insert(connection: Connection, table: str, family: Family, row: Mapping[str, Any]) -> None:
    columns, marks = ", ".join(row), ", ?" * len(row)
    statement = f"INSERT OR REPLACE INTO {table} (family_id, {columns}) VALUES ({_FAMILY_ID}{marks})"
    connection.execute(statement, (*family, *row.values()))


def _insert_cells(connection: Connection, cells: Iterable[Cell], cached_at: float | None = None) -> None:
    seen = set()
    for cell in cells:
        if cell.family not in seen:
            seen.add(cell.family)
            new_family = "INSERT OR IGNORE INTO families (name, generator, seed) VALUES (?, ?, ?)"
            connection.execute(new_family, (*cell.family, cell.seed))
            connection.execute(f"DELETE FROM surfaces WHERE family_id = {_FAMILY_ID}", cell.family)
        _insert(connection, "cells", cell.family, {"cached_at": cached_at, **cell.row()})
