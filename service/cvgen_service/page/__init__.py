"""The web page at /: static files, which get everything that they show from the API."""

from __future__ import annotations

import hashlib
from importlib.resources import files

from fastapi import FastAPI, HTTPException, Request, Response

# Not left to `mimetypes`, which on some machines gives scripts a type that browsers will not run.
_MEDIA_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
    "csv": "text/csv",
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; "
    "frame-src blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'; "
    "require-trusted-types-for 'script'"
)


def mount(app: FastAPI) -> None:
    contents = {file.name: file.read_bytes() for file in (files(__name__) / "static").iterdir()}
    digests = {name: hashlib.sha256(content).hexdigest()[:16] for name, content in contents.items()}

    def serve(request: Request, name: str) -> Response:
        if name not in contents:
            raise HTTPException(404)
        tag = f'"{digests[name]}"'
        headers = {"ETag": tag, "Cache-Control": "no-cache", "Content-Security-Policy": _POLICY}
        if tag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=headers)
        return Response(contents[name], 200, headers, _MEDIA_TYPES[name.rpartition(".")[2]])

    @app.get("/", include_in_schema=False)
    async def page(request: Request) -> Response:
        return serve(request, "index.html")

    @app.get("/page/{name}", include_in_schema=False)
    async def page_file(request: Request) -> Response:
        return serve(request, request.path_params["name"])
