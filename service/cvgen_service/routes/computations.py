"""The POST routes, and the polling of their jobs. Bodies are parsed by the workers, not here."""

from __future__ import annotations

import asyncio
import re
from typing import Any

from fastapi import APIRouter, Request, Response

from cvgen.core.errors import InputError
from cvgen.core.parsing import choice
from cvgen.core.registry import find_routine
from cvgen.reading.options import HELP, REPEATED
from cvgen_service.inputs import once_each, only, query_pairs
from cvgen_service.jobs.job import Pending
from cvgen_service.problems import HttpError
from cvgen_service.reply import MEDIA_TYPES, Reply
from cvgen_service.responses import accepted, response
from cvgen_service.schema import operations
from cvgen_service.schema.requests import JOB_PATTERN
from cvgen_service.state import Service
from cvgen_service.tasks.task import Kind, Task


def query_of(request: Request, *names: str) -> dict[str, Any]:
    query = once_each(query_pairs(request.scope["query_string"]))
    only(names, query, "this route's query string")
    return query


def _reader_options(request: Request) -> dict[str, Any]:
    pairs = query_pairs(request.scope["query_string"])
    options = once_each(pair for pair in pairs if pair[0] not in REPEATED)
    only(HELP, options, "this route's query string")
    for repeated in REPEATED:
        options[repeated] = [value for name, value in pairs if name == repeated] or None
    return options


def _job_name(request: Request) -> str:
    query_of(request)
    name: str = request.path_params["id"]
    if not re.fullmatch(JOB_PATTERN, name):
        allowed = "the `job` of a 202 answer"
        raise HttpError(404, "id", name, allowed, problem="there is no such job", kind="no-such-job")
    return name


def add_routes(router: APIRouter, service: Service) -> None:
    def respond(outcome: Reply | Pending) -> Response:
        if isinstance(outcome, Pending):
            return accepted(outcome, f"{service.settings.root_path}/v1/jobs/{outcome.job}")
        return response(outcome)

    async def compute(request: Request, kind: Kind, arguments: dict[str, Any]) -> Response:
        version = service.catalogue().version
        async with service.buffers.body_of(request) as body:
            task = Task(kind, arguments, body)
            name = await asyncio.to_thread(service.scheduler.name, task, version)
            return respond(await service.scheduler.ask(name, task))

    @router.post("/v1/pvalues", **operations.PVALUES)
    async def pvalues(request: Request) -> Response:
        """Many p-values: items, each answered or refused in its place; or one test's `statistics`."""
        return await compute(request, "pvalues", query_of(request))

    @router.post("/v1/tests/{id}", **operations.RUN_TEST)
    async def run_test(request: Request) -> Response:
        """Run a test on a series, or on several for cointegration or a panel."""
        try:
            test = find_routine(request.path_params["id"]).id
        except InputError as unknown:
            problem = "there is no such test"
            raise HttpError(404, "test", unknown.value, unknown.allowed, problem=problem) from None
        return await compute(request, "test", query_of(request) | {"test": test})

    @router.post("/v1/order", **operations.ORDER)
    async def order(request: Request) -> Response:
        """The order of integration of a series: how often to difference it."""
        return await compute(request, "order", query_of(request))

    @router.post("/v1/panel-order", **operations.PANEL_ORDER)
    async def panel_order(request: Request) -> Response:
        """The order of integration of each variable in a panel."""
        return await compute(request, "panel-order", query_of(request))

    @router.post("/v1/breaks", **operations.BREAKS)
    async def breaks(request: Request) -> Response:
        """Whether a series changed, and when: its breaks, their intervals and its regimes."""
        return await compute(request, "breaks", query_of(request))

    @router.post("/v1/series", **operations.READ_SERIES)
    async def read_series(request: Request) -> Response:
        """Read the series in a text file, workbook or data set, whose bytes are the body."""
        return await compute(request, "series", _reader_options(request))

    @router.post("/v1/report", **operations.REPORT)
    async def report(request: Request) -> Response:
        """Stationarity tests, unit-root tests and breaks for each series."""
        format = choice("format", query_of(request, "format").get("format", "json"), MEDIA_TYPES)
        return await compute(request, "report", {"format": format})

    @router.get("/v1/jobs/{id}", **operations.POLL)
    async def poll(request: Request) -> Response:
        """A job's progress; once it is done, the answer to the request that started it."""
        return respond(await asyncio.to_thread(service.scheduler.poll, _job_name(request)))

    @router.delete("/v1/jobs/{id}", **operations.CANCEL)
    async def cancel(request: Request) -> Response:
        """Stop a job, and forget its request and any answer."""
        await asyncio.to_thread(service.scheduler.cancel, _job_name(request))
        return Response(status_code=204)
