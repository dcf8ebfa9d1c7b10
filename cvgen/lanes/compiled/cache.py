"""Compiled kernels kept between processes, in the folders that `lanes.digests` names."""

from __future__ import annotations

import hashlib
import logging
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core import caching

from cvgen.lanes.digests import folder_of

_log = logging.getLogger("cvgen")


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """Stands in for a dispatcher's cache. A damaged or unwritable cache costs time, never an answer."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        folder = self._folder(signature)
        try:
            return _cache_in(folder, self._function).load_overload(signature, context)
        except Exception as failure:  # unpickling a cut-off file can raise almost anything
            _log.warning("cvgen: the compiled kernel in %s is damaged (%r); replacing it", folder, failure)
            shutil.rmtree(folder, ignore_errors=True)
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        folder = self._folder(signature)
        try:
            _cache_in(folder, self._function).save_overload(signature, compiled)
        except (OSError, EOFError) as failure:
            _log.info("%s is not writable (%s); the kernel will be compiled on every run", folder, failure)

    def _folder(self, signature: Any) -> Path:
        """One for each signature, since two processes that share an index can swap each other's entries."""
        call = f"{self._function.__qualname__}{signature}"
        return folder_of(self._function.__module__) / hashlib.sha256(call.encode()).hexdigest()[:12]


def _cache_in(folder: Path, function: Callable[..., Any]) -> Any:
    class Locator(caching.InTreeCacheLocator):  # type: ignore[misc]
        def get_cache_path(self) -> str:
            return str(folder)

        def get_source_stamp(self) -> str:
            return ""  # the folder's name is the stamp, and does not depend on where cvgen is installed

        @classmethod
        def from_function(cls, function: Callable[..., Any], file: str) -> Any:
            return cls(function, file)

    class Implementation(caching.CompileResultCacheImpl):  # type: ignore[misc]
        _locator_classes = (Locator,)

    class Cache(caching.FunctionCache):  # type: ignore[misc]
        _impl_class = Implementation

    return Cache(function)
