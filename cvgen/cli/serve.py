"""`cvgen serve`: the HTTP service and its web page."""

from __future__ import annotations

from typing import Annotated

import typer

from cvgen.cli.arguments import Db


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    host: Annotated[str | None, typer.Option(help="Address to listen on; 127.0.0.1 by default.")] = None,
    port: Annotated[int | None, typer.Option(help="8000 by default.")] = None,
    workers: Annotated[int | None, typer.Option(help="Server processes; 1 by default.")] = None,
    simulate: Annotated[
        bool | None,
        typer.Option("--simulate/--no-simulate", help="Simulate what the tables lack; the default."),
    ] = None,
    db: Db = None,
) -> None:
    """Serve look-ups, tests and the web page over HTTP. CVGEN_* variables set limits and the rest."""
    from cvgen_service import server, settings

    server.serve(settings.load_settings(host=host, port=port, workers=workers, simulate=simulate, db=db))
