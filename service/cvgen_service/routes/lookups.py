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

from cvgen.api.lookup_text import critical_values_text, distribution_csv, pvalues_text
from cvgen.core.specification import Specification
from cvgen.families.rows import specify_lookup
from cvgen.results.distribution import Distribution, from_dict
from cvgen.results.lookup_json import critical_values_answer, pvalue_context, pvalue_fields
from cvgen.tables.cache import Cache
from cvgen.tables.catalogue import Catalogue
from cvgen_service.costs import simulation_seconds
from cvgen_service.coverage import not_tabulated
from cvgen_service.inputs import query_pairs
from cvgen_service.jobs.job import Pending
from cvgen_service.lookup_queries import Delivery, delivery_of, levels_of, parse_query, statistics_of
from cvgen_service.reply import LOOKUP_MEDIA_TYPES
from cvgen_service.responses import accepted, cacheable, response
from cvgen_service.schema import operations
from cvgen_service.state import Service
from cvgen_service.tasks.batch import pvalue_columns
from cvgen_service.tasks.task import Task

_REMEMBERED = 512

_Value = TypeVar("_Value")


class _Null:
    """A distribution, with the parts of its answers that never change already in JSON."""

    def __init__(self, distribution: Distribution) -> None:
        self._distribution = distribution

    def pvalues(self, statistics: float | list[float], format: str) -> bytes:
        if format != "json":
            listed = statistics if isinstance(statistics, list) else [statistics]
            return _encoded(pvalues_text(self._distribution, listed, format), format)
        if isinstance(statistics, list):
            return to_json(pvalue_columns(self._distribution, statistics))
        return to_json(pvalue_fields(self._distribution, statistics))[:-1] + self._context

    def critical_values(self, levels: list[float], format: str) -> bytes:
        if format != "json":
            return _encoded(critical_values_text(self._distribution, levels, format), format)
        return to_json(critical_values_answer(self._distribution, levels), inf_nan_mode="null")

    def whole(self, format: str) -> bytes:
        return self._whole if format == "json" else _encoded(distribution_csv(self._distribution), format)

    @cached_property
    def _whole(self) -> bytes:
        return to_json(self._distribution.to_dict(), inf_nan_mode="null")

    @cached_property
    def _context(self) -> bytes:
        return b"," + to_json(pvalue_context(self._distribution))[1:]


def _encoded(text: str, format: str) -> bytes:
    """A spreadsheet would keep a line's end as part of a bare number."""
    return (text if format == "value" else f"{text}\n").encode()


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
        self, request: Request, query: dict[str, Any], how: Delivery, render: Callable[[_Null], bytes]
    ) -> Response:
        catalogue = self._service.catalogue()
        key = (catalogue, *query.items())
        spec, null = self._tabulated.get(key) or self._tabulated.put(
            key, await asyncio.to_thread(_look_up, catalogue, query)
        )
        null = null or self._simulated.get((catalogue, spec))
        if null is None:
            found = await (
                self._simulation(request, catalogue, spec, how.wait)
                if how.simulate
                else asyncio.to_thread(self._cached, catalogue, spec)
            )
            if isinstance(found, Response):
                return found
            null = self._simulated.put((catalogue, spec), _Null(found))
        media_type = LOOKUP_MEDIA_TYPES[how.format]
        return cacheable(request, render(null), catalogue.version, self._settings.max_age, media_type)

    def _cached(self, catalogue: Catalogue, spec: Specification) -> Distribution:
        if self._settings.simulate and (cached := catalogue.cached(spec, self._cache)):
            return cached
        raise not_tabulated(catalogue, spec, self._settings)

    async def _simulation(
        self, request: Request, catalogue: Catalogue, spec: Specification, wait: float | None
    ) -> Distribution | Response:
        scheduler = self._service.scheduler
        task = Task("distribution", {"test": spec.test, "options": spec.options()})
        name = scheduler.name(task, catalogue.version)
        running = scheduler.is_running(name)
        if not running and (cached := await asyncio.to_thread(catalogue.cached, spec, self._cache)):
            return cached
        seconds = await asyncio.to_thread(simulation_seconds, spec, self._settings)
        outcome = await scheduler.ask(name, task, seconds / self._settings.simulation_threads, wait)
        if isinstance(outcome, Pending):
            query = urlencode(query_pairs(request.scope["query_string"]))
            return accepted(outcome, f"{self._settings.root_path}{request.scope['route'].path}?{query}")
        return from_dict(spec, from_json(outcome.body)) if outcome.status == 200 else response(outcome)


def _look_up(catalogue: Catalogue, options: dict[str, Any]) -> tuple[Specification, _Null | None]:
    spec = specify_lookup(options.pop("test", None), options)
    found = catalogue.tabulated(spec)
    return spec, None if found is None else _Null(found)


def add_routes(router: APIRouter, service: Service) -> None:
    lookups, settings = _Lookups(service), service.settings

    @router.get("/v1/pvalue", **operations.PVALUE)
    async def pvalue(request: Request) -> Response:
        """Each statistic's p-value, with its Monte Carlo standard error and the usual critical values."""
        query = parse_query(request.scope["query_string"], "statistic", "statistics")
        statistics, how = statistics_of(query), delivery_of(query, settings)
        return await lookups.answer(request, query, how, lambda null: null.pvalues(statistics, how.format))

    @router.get("/v1/critical-values", **operations.CRITICAL_VALUES)
    async def critical_values(request: Request) -> Response:
        """Critical values at chosen levels, with their standard errors."""
        query = parse_query(request.scope["query_string"])
        levels, how = levels_of(query), delivery_of(query, settings)
        return await lookups.answer(
            request, query, how, lambda null: null.critical_values(levels, how.format)
        )

    @router.get("/v1/distribution", **operations.DISTRIBUTION)
    async def distribution(request: Request) -> Response:
        """The whole null distribution, as quantiles."""
        query = parse_query(request.scope["query_string"])
        how = delivery_of(query, settings, ("json", "csv"))
        return await lookups.answer(request, query, how, lambda null: null.whole(how.format))
