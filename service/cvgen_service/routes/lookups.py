"""`GET /v1/pvalue`, `/v1/critical-values` and `/v1/distribution`.

An untabulated look-up is polled at its own URL. That says all there is to the job, so any replica
can answer it, whatever the replicas share.
"""

from __future__ import annotations

import asyncio
from collections import OrderedDict
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any
from urllib.parse import urlencode

from fastapi import FastAPI, Request, Response
from pydantic_core import from_json, to_json

from cvgen.answers import critical_values_answer, pvalue_context, pvalue_fields
from cvgen.cache import Cache
from cvgen.catalogue import Catalogue
from cvgen.errors import InputError
from cvgen.null_distribution import DEFAULT_LEVELS, Distribution, from_dict
from cvgen.parsing import between
from cvgen.specification import Specification
from cvgen.validation import specify
from cvgen_service.costs import simulation_seconds
from cvgen_service.coverage import not_tabulated
from cvgen_service.inputs import flag, once_each, query_pairs
from cvgen_service.jobs.runner import Pending
from cvgen_service.responses import accepted, cacheable, response
from cvgen_service.schema import operations
from cvgen_service.state import Service
from cvgen_service.tasks.batch import statistic_of
from cvgen_service.tasks.task import Task

_REMEMBERED = 512
_MOST_LEVELS = 100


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


class _Lookups:
    def __init__(self, service: Service) -> None:
        self._service, self._settings = service, service.settings
        self._cache = Cache(self._settings.cache_dir)
        self._simulated: OrderedDict[tuple[str, Specification], _Null] = OrderedDict()

    async def answer(
        self, request: Request, query: dict[str, Any], render: Callable[[_Null], bytes]
    ) -> Response:
        simulate = flag("simulate", query.pop("simulate", None), default=True) and self._settings.simulate
        catalogue = self._service.catalogue()
        spec, null = _tabulated(catalogue, *query.items())
        if null is None:
            if not simulate:
                raise not_tabulated(catalogue, spec)
            found = await self._simulation(request, catalogue, spec)
            if isinstance(found, Response):
                return found
            null = found
        return cacheable(request, render(null), catalogue.version, self._settings.max_age)

    async def _simulation(
        self, request: Request, catalogue: Catalogue, spec: Specification
    ) -> _Null | Response:
        key = catalogue.version, spec
        if key not in self._simulated:
            found = await self._find_or_simulate(request, catalogue, spec)
            if isinstance(found, Response):
                return found
            self._simulated[key] = _Null(found)
            if len(self._simulated) > _REMEMBERED:
                self._simulated.popitem(last=False)
        return self._simulated[key]

    async def _find_or_simulate(
        self, request: Request, catalogue: Catalogue, spec: Specification
    ) -> Distribution | Response:
        runner = self._service.runner
        task = Task("distribution", {"test": spec.test, "options": spec.options()})
        name = runner.name(task, catalogue.version)
        if not runner.is_running(name):
            if cached := await asyncio.to_thread(catalogue.cached, spec, self._cache):
                return cached
            await asyncio.to_thread(simulation_seconds, spec, self._settings)
        outcome = await runner.ask(name, task)
        if isinstance(outcome, Pending):
            query = urlencode(query_pairs(request.scope["query_string"]))
            return accepted(outcome, f"{self._settings.root_path}{request.scope['route'].path}?{query}")
        return from_dict(spec, from_json(outcome.body)) if outcome.status == 200 else response(outcome)


@lru_cache(maxsize=_REMEMBERED)
def _tabulated(catalogue: Catalogue, *pairs: tuple[str, str]) -> tuple[Specification, _Null | None]:
    options = dict(pairs)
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


def add_routes(app: FastAPI, service: Service) -> None:
    lookups = _Lookups(service)

    @app.get("/v1/pvalue", **operations.PVALUE)
    async def pvalue(request: Request) -> Response:
        """The p-value of a statistic, with its Monte Carlo standard error and the usual critical values."""
        query = _query(request)
        statistic = statistic_of(query.pop("statistic", None))
        return await lookups.answer(request, query, lambda null: null.pvalue(statistic))

    @app.get("/v1/critical-values", **operations.CRITICAL_VALUES)
    async def critical_values(request: Request) -> Response:
        """Critical values at chosen levels, with their standard errors."""
        query = _query(request)
        levels = _levels(query.pop("levels", None))
        return await lookups.answer(request, query, lambda null: null.critical_values(levels))

    @app.get("/v1/distribution", **operations.DISTRIBUTION)
    async def distribution(request: Request) -> Response:
        """The whole null distribution, as quantiles."""
        return await lookups.answer(request, _query(request), lambda null: null.whole)
