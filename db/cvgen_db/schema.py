"""Which schema a store has, and bringing it up to date through alembic."""

from __future__ import annotations

import sqlite3
import threading
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sqlalchemy import Connection

# Oldest first. Listed here so that opening a current store need not import alembic.
REVISIONS = ("0001", "0002")

# Alembic keeps the migration under way in module globals.
_one_migration = threading.Lock()


def migrations_folder() -> Path:
    from importlib import resources

    return Path(str(resources.files("cvgen_migrations") / "env.py")).parent


def table_names(sqlite: sqlite3.Connection) -> list[str]:
    return [name for (name,) in sqlite.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]


def revision_of(sqlite: sqlite3.Connection) -> str | None:
    if not {"alembic_version", "families"} <= set(table_names(sqlite)):
        return None
    return next(
        (str(number) for (number,) in sqlite.execute("SELECT version_num FROM alembic_version")), None
    )


def migrate(sqlite: sqlite3.Connection) -> None:
    """To the newest schema, in one transaction. The connection must leave transactions to its user."""
    from sqlalchemy import StaticPool, create_engine
    from sqlalchemy.exc import DBAPIError

    try:
        with create_engine("sqlite://", creator=lambda: sqlite, poolclass=StaticPool).begin() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            upgrade(connection)
    except DBAPIError as failure:
        raise failure.orig or failure from None


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Migrate inside the caller's transaction, so that an interrupted migration leaves no trace."""
    with _one_migration:
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(migrations_folder()).replace("%", "%%"))
        config.attributes["connection"] = connection
        command.upgrade(config, revision)
