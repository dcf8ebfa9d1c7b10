"""`cvgen generate`: build or extend a store of tables."""

from __future__ import annotations

import os
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli.arguments import Json, Workers, split, split_options, with_test_options
from cvgen.cli.plain_pvalue import print_json
from cvgen.core.errors import InputError
from cvgen.core.parsing import between, seed_value, whole
from cvgen.core.progress import duration
from cvgen.core.text_tables import Table, render
from cvgen.simulation.null_statistics import simulable, worker_count
from cvgen.tables.generation.plan import SHIPPED_SEED, Selection, planned_cells

# Fewer would leave the outermost quantiles without a single observation.
_FEWEST_REPLICATIONS = 10_000


def register(app: typer.Typer) -> None:
    app.command()(generate)


@with_test_options(without=["break_fraction"], lists=True)
def generate(
    db: Annotated[Path | None, typer.Option(help="The store to write. Also CVGEN_DB.")] = None,
    test: Annotated[
        list[str] | None, typer.Option(help="Only these tests; repeat, or separate by commas.")
    ] = None,
    replications: Annotated[
        str | None, typer.Option(help="For every cell, in place of the shipped numbers.")
    ] = None,
    scale: Annotated[float, typer.Option(help="Multiply every cell's replications by this.")] = 1.0,
    seed: Annotated[int, typer.Option(help="The default gives the shipped tables.")] = SHIPPED_SEED,
    workers: Workers = None,
    scheduler: Annotated[str | None, typer.Option(help="Run on the Dask scheduler at this address.")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print cells, time and size, and write nothing.")
    ] = False,
    json: Json = False,
    **options: Any,
) -> None:
    """Simulate the tables, or a chosen part, into a store. Running it again resumes or adds."""
    from dataclasses import asdict

    from cvgen.tables.generation.coverage import uncovered
    from cvgen.tables.generation.forecast import forecast
    from cvgen.tables.generation.generate import generate as run

    path = db or (Path(named) if (named := os.environ.get("CVGEN_DB")) else None)
    if path is None and not dry_run:
        raise InputError("db", None, "--db PATH or CVGEN_DB", problem="generate needs a store to write")
    if scheduler is not None and workers is not None:
        raise InputError("workers", workers, "--workers or --scheduler, not both")
    if scheduler is not None and not scheduler.strip():
        raise InputError("scheduler", scheduler, "an address such as tcp://scheduler:8786")
    selection = Selection(
        [name for text in test or () for name in split("test", text)],
        split_options(options),
        None if replications is None else whole("replications", replications, _FEWEST_REPLICATIONS),
        between("scale", scale, 0, 10**6),
    )
    cells = {simulable(spec): count for spec, count in planned_cells(selection).items()}
    if min(cells.values()) < _FEWEST_REPLICATIONS:
        raise InputError("scale", scale, f"one that leaves every cell {_FEWEST_REPLICATIONS} replications")
    threads, seed = worker_count(workers), seed_value(seed)

    if dry_run or path is None:
        estimate = forecast(path, cells, seed)
        if json:
            print_json([asdict(part) for part in estimate])
            return
        rows = [
            (
                *(part.kernel, str(part.cells), str(part.to_simulate)),
                *map(duration, (part.core_seconds, part.fitting_seconds)),
            )
            for part in estimate
        ]
        seconds, megabytes = (
            sum(part.core_seconds for part in estimate),
            sum(part.bytes for part in estimate) / 1e6,
        )
        total = (
            f"{len(cells)} cells; estimated time {duration(seconds)} on one core, "
            f"{duration(seconds / threads)} on {threads}; estimated size {megabytes:.1f} MB."
        )
        header = ("kernel", "cells", "to simulate", "one core", "of which fitting")
        print(render(Table(header, rows, notes=[total]), "text"))
        return

    summary = run(path, cells, seed=seed, workers=threads, scheduler=scheduler)
    if json:
        print_json(asdict(summary))
        return
    print(
        f"{path}: {summary.simulated} of {summary.planned} cells simulated, {summary.surfaces} surfaces, "
        f"tables {summary.table_version}."
    )
    for name, reason in summary.unfitted.items():
        print(f"No surface for {name}: {reason}. Lengths without a cell are left to simulation.")
    if summary.outdated:
        print(f"{summary.outdated} families from an earlier revision of their kernel were removed.")
    if not selection.options:
        gaps = uncovered(path, {spec.test for spec in cells})
        for name, count in Counter(spec.test for spec in gaps).items():
            example = next(spec for spec in gaps if spec.test == name)
            print(f"{count} probed queries are left to simulation on the spot, such as {example}.")
