"""A request reduced to what a worker needs to answer it, and what the worker says short of an answer."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

Kind = Literal["distribution", "pvalues", "test", "order", "panel-order", "breaks", "series", "report"]


@dataclass(frozen=True)
class Task:
    kind: Kind
    arguments: dict[str, Any]
    body: bytes = b""

    def identity(self, circumstances: str) -> str:
        """The same in every process, for the same request under the same tables and limits."""
        digest = hashlib.sha256(circumstances.encode() + self._heading())
        digest.update(self.body)
        return digest.hexdigest()[:32]

    def to_bytes(self) -> bytes:
        return self._heading() + self.body

    @classmethod
    def from_bytes(cls, stored: bytes) -> Task:
        heading, _, body = stored.partition(b"\n")
        kind, arguments = json.loads(heading)
        return cls(kind, arguments, body)

    def _heading(self) -> bytes:
        return json.dumps([self.kind, self.arguments], sort_keys=True).encode() + b"\n"


class Progress(NamedTuple):
    """The share of a step that is done, and the running time of all the steps foreseen so far."""

    progress: float
    step: str
    estimated_seconds: float | None = None


class NotQuick(NamedTuple):
    """The task belongs in the slow lane, where it will start again and take at least about this long."""

    seconds: float
