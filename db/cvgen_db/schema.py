"""Which schema a store has, and bringing it up to date through alembic."""

from __future__ import annotations

import threading
from importlib import resources
from pathlib import Path

from sqlalchemy import Connection, text

# Oldest first. Listed here so that opening a current store need not import alembic.
REVISIONS = ("0001", "0002")

# Alembic keeps the migration under way in module globals.
_one_migration = threading.Lock()


def migrations_folder() -> Path:
    return Path(str(resources.files("cvgen_migrations") / "env.py")).parent


def table_names(connection: Connection) -> list[str]:
    return list(connection.scalars(text("SELECT name FROM sqlite_master WHERE type = 'table'")))


def revision_of(connection: Connection) -> str | None:
    if not {"alembic_version", "families"} <= set(table_names(connection)):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return revision


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Migrate inside the caller's transaction, so that an interrupted migration leaves no trace."""
    with _one_migration:
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(migrations_folder()).replace("%", "%%"))
        config.attributes["connection"] = connection
        command.upgrade(config, revision)
