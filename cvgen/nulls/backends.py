"""What a test on a series draws on: the embedded tables, a server, or the service's own limits."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from cvgen.core.errors import InputError
from cvgen.core.further_terms import Columns
from cvgen.core.locations import StorePath
from cvgen.core.specification import Specification
from cvgen.results.distribution import Distribution
from cvgen.tables.cache import Cache
from cvgen.tables.catalogue import Catalogue, open_catalogue

if TYPE_CHECKING:
    from cvgen.nulls.client import Client


class Effort(NamedTuple):
    """How a bootstrap may run. None means a thread a core, and the usual notice and bar."""

    workers: int | None = None
    progress: Callable[[float], None] | None = None


class Work(NamedTuple):
    """What a procedure is about to do."""

    # Core-seconds on its statistics, and on its draws.
    computing: float
    drawing: float
    lookups: Sequence[Specification]
    # Stand-ins for the further look-ups that will depend on what the data choose.
    likely_lookups: Sequence[Specification] = ()
    # Bytes that are held only during one step, and those that the results keep.
    passing_bytes: float = 0.0
    kept_bytes: float = 0.0

    @classmethod
    def together(cls, works: Sequence[Work]) -> Work:
        """Done one after another."""
        return cls(
            sum(work.computing for work in works),
            sum(work.drawing for work in works),
            list(dict.fromkeys(spec for work in works for spec in work.lookups)),
            list(dict.fromkeys(spec for work in works for spec in work.likely_lookups)),
            max((work.passing_bytes for work in works), default=0.0),
            sum(work.kept_bytes for work in works),
        )


class Backend(Protocol):
    def admit(self, work: Work) -> None:
        """Asked before anything is computed. It may refuse."""

    def distribution(self, spec: Specification) -> Distribution:
        """The null under Gaussian errors, simulated if it has to be."""

    def ready(self, spec: Specification) -> Distribution | None:
        """The same, if that needs no simulation."""

    def effort(self, spec: Specification, seconds: float) -> Effort:
        """Asked before a bootstrap of so many core-seconds. It may refuse."""


@dataclass(frozen=True)
class EmbeddedTables:
    catalogue: Catalogue

    def admit(self, work: Work) -> None:
        """The user's own machine has no limits."""

    def distribution(self, spec: Specification) -> Distribution:
        return self.catalogue.distribution(spec)

    def ready(self, spec: Specification) -> Distribution | None:
        return self.catalogue.tabulated(spec) or self.catalogue.cached(spec, Cache())

    def effort(self, spec: Specification, seconds: float) -> Effort:
        return Effort()


@dataclass(frozen=True)
class Server:
    """Only specifications are sent. A bootstrap runs here, as does a null with the user's own columns."""

    client: Any

    def admit(self, work: Work) -> None:
        """The server sees only look-ups, and judges each as it comes."""

    def distribution(self, spec: Specification) -> Distribution:
        if _holds_data(spec):
            return open_catalogue().distribution(spec)
        found: Distribution = self.client.distribution(spec.test, **spec.options())
        return found

    def ready(self, spec: Specification) -> Distribution | None:
        if _holds_data(spec):
            return EmbeddedTables(open_catalogue()).ready(spec)
        # A stand-in for a Client may offer only its public methods.
        ask = getattr(self.client, "_ready", None)
        return None if ask is None else ask(spec)

    def effort(self, spec: Specification, seconds: float) -> Effort:
        return Effort()


def _holds_data(spec: Specification) -> bool:
    return any(isinstance(value, Columns) for _, value in spec.family_options)


def backend_from(client: Client | None, db: StorePath) -> Backend:
    """A server if one is named, here or by CVGEN_URL; else the embedded tables. Never one for the other."""
    if client is not None and db is not None:
        raise InputError("db", db, "client or db, not both")
    if client is None and db is None and (url := os.environ.get("CVGEN_URL")):
        client = _client_for(url)
    if client is None:
        return EmbeddedTables(open_catalogue(db))
    if not callable(getattr(client, "distribution", None)):
        raise InputError("client", client, "a cvgen.Client")
    return Server(client)


@lru_cache(maxsize=4)
def _client_for(url: str) -> Client:
    from cvgen.nulls.client import Client

    return Client(url)
