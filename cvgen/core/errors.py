"""Everything cvgen raises on purpose."""

from __future__ import annotations

import reprlib
from typing import Any

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 80


class CvgenError(ValueError):
    """Base class; the message is one line, fit to show to a user."""


class InputError(CvgenError):
    """A value that is not allowed. `field`, `value` and `allowed` say which and what would be."""

    def __init__(self, field: str, value: object, allowed: str, *, problem: str | None = None) -> None:
        self.field = field
        self.value = value
        self.allowed = allowed
        self.problem = problem
        super().__init__(f"{problem or f'{field} = {brief(value)} is not allowed'}; expected {allowed}")

    def __reduce__(self) -> tuple[Any, ...]:
        # The default rebuilds from `args`, which would not survive a trip to another process.
        return _restore, (type(self), self.field, self.value, self.allowed, self.problem)


class SeriesError(InputError):
    """A series that cannot be tested: constant, too short, with a gap, fitted perfectly."""


class FileError(InputError):
    """A data file that cannot be read, or can be read in more than one way."""


class StoreError(CvgenError):
    """A store of tables that is missing, damaged, busy, unwritable or from a newer release."""


class ServiceError(CvgenError):
    """A cvgen server that cannot be reached or did not answer as one."""


class SlowSimulationWarning(UserWarning):
    """An answer needs a simulation, or a search, that will take a minute or more."""


def brief(value: object) -> str:
    """A value as it should appear in a one-line message."""
    if type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0:
        value = value.item()  # type: ignore[attr-defined]
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge integer"  # Python refuses to print the largest ones
    return " ".join(_BRIEF.repr(value).splitlines())


def _restore(
    kind: type[InputError], field: str, value: object, allowed: str, problem: str | None
) -> InputError:
    return kind(field, value, allowed, problem=problem)
