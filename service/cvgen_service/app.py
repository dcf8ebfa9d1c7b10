"""The ASGI application."""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.middleware.cors import CORSMiddleware
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException
from starlette.routing import Match

from cvgen.core.errors import InputError, StoreError
from cvgen.version import VERSION
from cvgen_service import page
from cvgen_service.middleware import Envelope, Refusals
from cvgen_service.plain_failures import TRUE_STATUS, PlainFailures
from cvgen_service.problems import HttpError, problem_reply
from cvgen_service.responses import response
from cvgen_service.routes import computations, lookups, status
from cvgen_service.settings import Settings, load_settings
from cvgen_service.state import Service


class _DirectRoute(APIRoute):
    """Hands the request straight to its endpoint, which would otherwise be the second to parse it."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        return self.endpoint


def create_app(settings: Settings | None = None) -> FastAPI:
    """Raises StoreError if the tables cannot be opened."""
    service = Service(settings or load_settings())
    app = FastAPIOffline(
        title="cvgen",
        version=VERSION,
        summary="Critical values and p-values for the unit-root or stationarity test that was actually run.",
        redoc_url=None,
        static_url="/docs/static",
        # Swagger UI would otherwise send the schema's address to an outside validator.
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
        redirect_slashes=False,
        lifespan=lambda _: service.running(),
        exception_handlers={
            InputError: _refuse,
            StoreError: _refuse,
            HTTPException: _refuse_route,
        },
    )
    app.router.route_class = _DirectRoute
    for routes in (lookups, computations, status):
        routes.add_routes(app.router, service)
    app.router.route_class = APIRoute
    page.mount(app)
    app.add_middleware(Refusals, settings=service.settings)
    if origins := service.settings.cors_origins.replace(",", " ").split():
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=["GET", "POST", "DELETE"],
            allow_headers=["Content-Type", "If-None-Match"],
            expose_headers=["ETag", "Location", "Retry-After", TRUE_STATUS],
        )
    app.add_middleware(Envelope, service=service)
    app.add_middleware(PlainFailures)
    return app


async def _refuse(request: Request, refusal: Any) -> Response:
    return response(problem_reply(refusal))


async def _refuse_route(request: Request, refusal: Any) -> Response:
    headers = dict(refusal.headers or {})
    if refusal.status_code == HTTPStatus.METHOD_NOT_ALLOWED:
        # Starlette names the methods of only the first route at a path.
        routes = [route for route in request.app.routes if route.matches(request.scope)[0] is Match.PARTIAL]
        allowed = headers["Allow"] = ", ".join(name for route in routes for name in route.methods) or "GET"
        problem = f"this path does not take {request.method}"
        failure = HttpError(refusal.status_code, "method", request.method, allowed, problem=problem)
    else:
        problem = "there is nothing at this path"
        path = request.scope["path"]
        failure = HttpError(refusal.status_code, "path", path, "a route that /docs lists", problem=problem)
    return response(problem_reply(failure), headers)
