"""A store under construction. Readers see the old file or the finished one, never a mix."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from cvgen.errors import StoreError
from cvgen.locations import draft_path
from cvgen_db.store import Store


@contextmanager
def drafting(path: Path) -> Iterator[Store]:
    """A writable copy of the store, or the one an interrupted run left. A clean exit publishes it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.with_name(path.name + ".lock"), timeout=0):
            draft = draft_path(path)
            if path.exists() and not draft.exists():
                _copy(path, draft)
            with closing(Store(draft, error=StoreError, writable=True)) as store:
                yield store
                store.compact()
            draft.replace(path)
    except Timeout:
        raise StoreError(
            f"another generator is writing {path}; wait for it, or choose another store"
        ) from None
    except OSError as failure:
        raise StoreError(f"cannot write the store at {path}: {failure.strerror or failure}") from failure


def _copy(source: Path, target: Path) -> None:
    Store(source, error=StoreError).close()  # refuses what is not a store that this release can read
    unfinished = target.with_name(target.name + ".copy")
    try:
        with source.open("rb") as reader, unfinished.open("wb") as writer:
            shutil.copyfileobj(reader, writer)
            writer.flush()
            os.fsync(writer.fileno())
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
