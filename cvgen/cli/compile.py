"""`cvgen compile`: every kernel, ahead of its first use."""

from __future__ import annotations

import typer


def register(app: typer.Typer) -> None:
    app.command("compile")(compile_ahead)


def compile_ahead() -> None:
    """Compile the simulation kernels for this processor now, so that no later call waits for one."""
    from cvgen.engine.compilation import compile_kernels

    compile_kernels()
    print("The kernels are compiled.")
