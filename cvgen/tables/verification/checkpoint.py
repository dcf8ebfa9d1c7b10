"""The counts that a long check has simulated so far, kept in a file so that it can resume."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from cvgen.core.errors import InputError

_HEADING = b"cvgen verify checkpoint\n"
# A line without this last word was cut short by a kill.
_END = b"end"


class Checkpoint:
    """A line holds a digest of all that some counts depend on, and the counts. No path keeps nothing."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._known: dict[bytes, list[int]] = {}
        if path is None:
            return
        with self._explained(), path.open("a+b") as file:
            file.seek(0)
            if (heading := file.read(len(_HEADING))) not in (b"", _HEADING):
                raise InputError("checkpoint", str(path), "a new file, or one that `cvgen verify` wrote")
            for words in map(bytes.split, file):
                if words[-1:] == [_END]:
                    self._known[words[0]] = [int(word) for word in words[1:-1]]
            file.write(b"\n" if heading else _HEADING)

    def counts(self, inputs: object, simulate: Callable[[], list[int]]) -> list[int]:
        key = hashlib.sha256(repr(inputs).encode()).hexdigest().encode()
        if key not in self._known:
            self._known[key] = simulate()
            if self._path:
                with self._explained(), self._path.open("ab") as file:
                    file.write(b" ".join([key, *(b"%d" % count for count in self._known[key]), _END]) + b"\n")
        return self._known[key]

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (OSError, ValueError) as failure:
            problem = f"cannot use the checkpoint at {self._path}: {failure}"
            raise InputError("checkpoint", str(self._path), "a writable file", problem=problem) from None
