"""One function a test, such as `cvgen.adf`, made from its registry entry."""

from __future__ import annotations

import inspect
import os
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Protocol

from cvgen.core.definition import Definition
from cvgen.core.errors import InputError
from cvgen.core.options import OPTIONS
from cvgen.families.registry import TESTS
from cvgen.inference.analysis import Nulls, analyse
from cvgen.inference.lookup import StorePath
from cvgen.inference.result import Result
from cvgen.reading.inputs import as_series
from cvgen.tables.catalogue import open_catalogue

if TYPE_CHECKING:
    from cvgen.inference.client import Client


class Routine(Protocol):
    def __call__(
        self, y: object, *, client: Client | None = None, db: StorePath = None, **options: Any
    ) -> Result: ...


def nulls_from(client: Client | None, db: StorePath) -> Nulls:
    """A server if one is named, here or by CVGEN_URL; else the embedded tables. Never one for the other."""
    if client is not None and db is not None:
        raise InputError("db", db, "client or db, not both")
    if client is None and db is None and (url := os.environ.get("CVGEN_URL")):
        client = _client_for(url)
    if client is None:
        return open_catalogue(db).distribution
    if not callable(getattr(client, "distribution", None)):
        raise InputError("client", client, "a cvgen.Client")
    return lambda spec: client.distribution(spec.test, **spec.options())


@lru_cache(maxsize=4)
def _client_for(url: str) -> Client:
    from cvgen.inference.client import Client

    return Client(url)


def _routine(definition: Definition) -> Routine:
    def routine(y: object, *, client: Client | None = None, db: StorePath = None, **options: Any) -> Result:
        return analyse(definition.id, as_series(y), options, nulls_from(client, db))

    defaults = {
        "trend": definition.default_trend,
        "lags": 0,
        **definition.options,
        **definition.series_defaults,
    }
    parameters = [inspect.Parameter("y", inspect.Parameter.POSITIONAL_OR_KEYWORD)]
    for name in (*definition.option_names, "client", "db"):
        default = None if callable(defaults.get(name)) else defaults.get(name)
        parameters.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default))
    routine.__signature__ = inspect.Signature(parameters, return_annotation=Result)  # type: ignore[attr-defined]
    routine.__name__ = routine.__qualname__ = definition.function_name
    routine.__module__ = "cvgen"
    routine.__doc__ = "\n".join(
        [
            f"{definition.title} on y: a list, an array or a pandas Series, oldest value first.\n",
            f"Null: {definition.null_hypothesis}. Rejects for {definition.tail} values.",
            f"Trends: {', '.join(definition.trends)}.",
            f"Lag rules: {', '.join(definition.lag_rules) or 'none'}.\n",
            *(f"{name}: {OPTIONS[name].help}" for name in definition.option_names),
            "client: A cvgen.Client, to take distributions from a server.",
            "db: Another store of tables.",
        ]
    )
    return routine


ROUTINES = {definition.function_name: _routine(definition) for definition in TESTS.values()}
