"""What the server offers, and how it is doing."""

from __future__ import annotations

import asyncio
from functools import lru_cache

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST

from cvgen.tables.catalogue import Catalogue
from cvgen.version import VERSION
from cvgen_service.listing import list_tests
from cvgen_service.reply import Reply, json_reply
from cvgen_service.responses import cacheable, response
from cvgen_service.routes.computations import query_of
from cvgen_service.schema import operations
from cvgen_service.state import Service


def add_routes(router: APIRouter, service: Service) -> None:
    one_at_a_time = asyncio.Lock()

    @lru_cache(maxsize=1)
    def listing(catalogue: Catalogue) -> bytes:
        return json_reply(list_tests(catalogue, service.settings)).body

    @router.get("/v1/tests", **operations.LIST_TESTS)
    async def tests(request: Request) -> Response:
        """Every test with its options and what is tabulated, and the limits in force."""
        query_of(request)
        catalogue = service.catalogue()
        async with one_at_a_time:
            body = await asyncio.to_thread(listing, catalogue)
        return cacheable(request, body, catalogue.version, service.settings.max_age)

    @router.get("/healthz", **operations.HEALTH)
    async def health(request: Request) -> Response:
        """Whether the tables can be opened."""
        query_of(request)
        version = service.catalogue().version
        return response(json_reply({"status": "ok", "version": VERSION, "table_version": version}))

    @router.get("/metrics", **operations.METRICS)
    async def metrics(request: Request) -> Response:
        """Prometheus metrics."""
        query_of(request)
        return response(Reply(await asyncio.to_thread(service.metrics.exposition), 200, CONTENT_TYPE_LATEST))
