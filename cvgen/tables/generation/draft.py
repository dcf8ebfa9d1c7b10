"""A store under construction. Readers see the old file or the finished one, never a mix."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from cvgen.core.errors import InputError, StoreError
from cvgen.core.locations import draft_path
from cvgen_db.store import Store

# The property in which a draft records the contents of the store that it was copied from.
_ORIGIN = "drafted_from"


def store_file(path: Path) -> Path:
    """The file to write: through a link, so that readers of its target see the new tables."""
    resolved = Path(os.path.realpath(path))
    with suppress(OSError):  # an impossible name is reported on writing
        if resolved.is_dir():
            raise InputError("db", str(path), "the path of a file, not of a folder")
    return resolved


@contextmanager
def drafting(path: Path) -> Iterator[Store]:
    """A writable copy of the store, or the one an interrupted run left. A clean exit publishes it."""
    path = store_file(path)
    draft = draft_path(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.with_name(path.name + ".lock"), timeout=0):
            origin = _fingerprint(path)
            if origin and not draft.exists():
                _copy(path, draft, origin)
            try:
                with closing(Store(draft, error=StoreError, writable=True)) as store:
                    if origin and store.properties().get(_ORIGIN) != origin:
                        raise StoreError(
                            f"{draft} is an unfinished run on other tables than {path} now holds; "
                            "delete it, or move the store away to finish that run"
                        )
                    yield store
                    store.compact()
            except InputError:
                if _fingerprint(draft) == origin:  # it holds nothing that the store lacks
                    draft.unlink()
                raise
            if origin:
                shutil.copymode(path, draft)
            _publish(draft, path)
    except Timeout:
        raise StoreError(
            f"another generator is writing {path}; wait for it, or choose another store"
        ) from None
    except OSError as failure:
        raise StoreError(f"cannot write the store at {path}: {failure.strerror or failure}") from failure


def _publish(draft: Path, path: Path) -> None:
    try:
        draft.replace(path)
    except PermissionError as failure:
        raise StoreError(
            f"cannot replace the store at {path} ({failure.strerror or failure}). On Windows that means "
            "another program has it open, such as `cvgen serve`: stop it, and run this again. "
            f"The new tables are finished and kept in {draft.name}"
        ) from failure


def _fingerprint(path: Path) -> str | None:
    """Refuses a file that is not a store which this release can read."""
    if not path.exists():
        return None
    with closing(Store(path, error=StoreError)) as store:
        return store.fingerprint()


def _copy(source: Path, target: Path, origin: str) -> None:
    unfinished = target.with_name(target.name + ".copy")
    try:
        with source.open("rb") as reader, unfinished.open("wb") as writer:
            shutil.copyfileobj(reader, writer)
            writer.flush()
            os.fsync(writer.fileno())
        with closing(Store(unfinished, error=StoreError, writable=True)) as store:
            store.put_properties({_ORIGIN: origin})
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
