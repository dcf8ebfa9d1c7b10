"""Where the tables and the user's cache live."""

from __future__ import annotations

import os
from pathlib import Path

StorePath = str | os.PathLike[str] | None
SHIPPED_TABLES = Path(__file__).parents[1] / "data" / "tables.sqlite"


def tables_path(db: StorePath = None) -> Path:
    return Path(db or os.environ.get("CVGEN_DB") or SHIPPED_TABLES)


def draft_path(path: Path) -> Path:
    """Where a store is built until it is finished."""
    return path.with_name(path.name + ".partial")


def cache_directory() -> Path:
    if chosen := os.environ.get("CVGEN_CACHE_DIR"):
        return Path(chosen)
    from platformdirs import user_cache_path  # not needed by a look-up that the tables answer

    return user_cache_path("cvgen")
