"""`cvgen compile`: every kernel, ahead of its first use."""

from __future__ import annotations

import typer

from cvgen.core.errors import InputError

# Each takes some hundreds of megabytes.
_MOST_WORKERS = 4


def register(app: typer.Typer) -> None:
    app.command("compile")(compile_ahead)


def compile_ahead() -> None:
    """Compile the simulation kernels for this processor now, so that no later call waits for one."""
    from cvgen.engine.compilation import compile_kernels
    from cvgen.lanes.engines import announce_compiling, setting
    from cvgen.simulation.workload import available_cores

    if setting() == "numpy":
        raise InputError("CVGEN_ENGINE", "numpy", "auto or numba, since numpy compiles nothing")
    announce_compiling()
    compile_kernels(min(available_cores(), _MOST_WORKERS))
    print("The kernels are compiled.")
