"""Read series from data files as people download them, and from frames."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cvgen.reading.reader import read_series

__all__ = ["read_series"]


def __getattr__(name: str) -> Any:
    """The reader loads on first use, since a test on an array needs none of it."""
    if name != "read_series":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from cvgen.reading.reader import read_series

    return read_series
