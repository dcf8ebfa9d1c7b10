"""`GET /v1/pvalue`, `/v1/critical-values` and `/v1/distribution`.

An untabulated look-up is polled at its own URL. That says all there is to the job, so any replica
can answer it, whatever the replicas share.
"""

from __future__ import annotations

import asyncio
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, Generic, TypeVar
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from pydantic_core import from_json, to_json

from cvgen.core.errors import InputError
from cvgen.core.parsing import between
from cvgen.core.specification import Specification
from cvgen.families.validation import specify
from cvgen.results.distribution import DEFAULT_LEVELS, Distribution, from_dict
from cvgen.results.lookup_json import critical_values_answer, pvalue_context, pvalue_fields
from cvgen.tables.cache import Cache
from cvgen.tables.catalogue import Catalogue
from cvgen_service.costs import simulation_seconds
from cvgen_service.coverage import not_tabulated
from cvgen_service.inputs import flag, once_each, query_pairs
from cvgen_service.jobs.job import Pending
from cvgen_service.responses import accepted, cacheable, response
from cvgen_service.schema import operations
from cvgen_service.state import Service
from cvgen_service.tasks.batch import statistic_of
from cvgen_service.tasks.task import Task

_REMEMBERED = 512
_MOST_LEVELS = 100

_Value = TypeVar("_Value")


class _Null:
    """A distribution, with the parts of its answers that never change already in JSON."""

    def __init__(self, distribution: Distribution) -> None:
        self._distribution = distribution

    def pvalue(self, statistic: float) -> bytes:
        return to_json(pvalue_fields(self._distribution, statistic))[:-1] + self._context

    def critical_values(self, levels: list[float]) -> bytes:
        return to_json(critical_values_answer(self._distribution, levels), inf_nan_mode="null")

    @cached_property
    def whole(self) -> bytes:
        return to_json(self._distribution.to_dict(), inf_nan_mode="null")

    @cached_property
    def _context(self) -> bytes:
        return b"," + to_json(pvalue_context(self._distribution))[1:]


class _Recent(Generic[_Value]):
    """Keeps the values that were used last."""

    def __init__(self) -> None:
        self._values: OrderedDict[Hashable, _Value] = OrderedDict()

    def get(self, key: Hashable) -> _Value | None:
        if (value := self._values.get(key)) is not None:
            self._values.move_to_end(key)
        return value

    def put(self, key: Hashable, value: _Value) -> _Value:
        self._values[key] = value
        if len(self._values) > _REMEMBERED:
            self._values.popitem(last=False)
        return value


class _Lookups:
    """The event loop answers only from memory. A query that is new to it is looked up in a thread."""

    def __init__(self, service: Service) -> None:
        self._service, self._settings = service, service.settings
        self._cache = Cache(self._settings.cache_dir)
        self._tabulated: _Recent[tuple[Specification, _Null | None]] = _Recent()
        self._simulated: _Recent[_Null] = _Recent()

    async def answer(
        self, request: Request, query: dict[str, Any], render: Callable[[_Null], bytes]
    ) -> Response:
        simulate = flag("simulate", query.pop("simulate", None), default=True) and self._settings.simulate
        catalogue = self._service.catalogue()
        key = (catalogue, *query.items())
        spec, null = self._tabulated.get(key) or self._tabulated.put(
            key, await asyncio.to_thread(_look_up, catalogue, query)
        )
        null = null or self._simulated.get((catalogue, spec))
        if null is None:
            found = await (
                self._simulation(request, catalogue, spec)
                if simulate
                else asyncio.to_thread(self._cached, catalogue, spec)
            )
            if isinstance(found, Response):
                return found
            null = self._simulated.put((catalogue, spec), _Null(found))
        return cacheable(request, render(null), catalogue.version, self._settings.max_age)

    def _cached(self, catalogue: Catalogue, spec: Specification) -> Distribution:
        if self._settings.simulate and (cached := catalogue.cached(spec, self._cache)):
            return cached
        raise not_tabulated(catalogue, spec, self._settings)

    async def _simulation(
        self, request: Request, catalogue: Catalogue, spec: Specification
    ) -> Distribution | Response:
        scheduler = self._service.scheduler
        task = Task("distribution", {"test": spec.test, "options": spec.options()})
        name = scheduler.name(task, catalogue.version)
        running = scheduler.is_running(name)
        if not running and (cached := await asyncio.to_thread(catalogue.cached, spec, self._cache)):
            return cached
        seconds = await asyncio.to_thread(simulation_seconds, spec, self._settings)
        outcome = await scheduler.ask(name, task, seconds / self._settings.simulation_threads)
        if isinstance(outcome, Pending):
            query = urlencode(query_pairs(request.scope["query_string"]))
            return accepted(outcome, f"{self._settings.root_path}{request.scope['route'].path}?{query}")
        return from_dict(spec, from_json(outcome.body)) if outcome.status == 200 else response(outcome)


def _look_up(catalogue: Catalogue, options: dict[str, Any]) -> tuple[Specification, _Null | None]:
    spec = specify(options.pop("test", None), options)
    found = catalogue.tabulated(spec)
    return spec, None if found is None else _Null(found)


def _query(request: Request) -> dict[str, Any]:
    return once_each(query_pairs(request.scope["query_string"]))


def _levels(text: str | None) -> list[float]:
    if text is None:
        return list(DEFAULT_LEVELS)
    if text.count(",") >= _MOST_LEVELS:
        raise InputError(
            "levels", text, f"at most {_MOST_LEVELS} levels; /v1/distribution has the whole curve"
        )
    return [between("levels", item, 0, 1) for item in text.split(",")]


def add_routes(router: APIRouter, service: Service) -> None:
    lookups = _Lookups(service)

    @router.get("/v1/pvalue", **operations.PVALUE)
    async def pvalue(request: Request) -> Response:
        """The p-value of a statistic, with its Monte Carlo standard error and the usual critical values."""
        query = _query(request)
        statistic = statistic_of(query.pop("statistic", None))
        return await lookups.answer(request, query, lambda null: null.pvalue(statistic))

    @router.get("/v1/critical-values", **operations.CRITICAL_VALUES)
    async def critical_values(request: Request) -> Response:
        """Critical values at chosen levels, with their standard errors."""
        query = _query(request)
        levels = _levels(query.pop("levels", None))
        return await lookups.answer(request, query, lambda null: null.critical_values(levels))

    @router.get("/v1/distribution", **operations.DISTRIBUTION)
    async def distribution(request: Request) -> Response:
        """The whole null distribution, as quantiles."""
        return await lookups.answer(request, _query(request), lambda null: null.whole)
