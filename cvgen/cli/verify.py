"""`cvgen verify`: check the tables against independent references."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from cvgen.cli.arguments import Db, Json, Workers, split
from cvgen.cli.plain_pvalue import print_json
from cvgen.core.errors import InputError
from cvgen.core.parsing import choice, seed_value, whole
from cvgen.core.registry import TESTS, find_test
from cvgen.core.text_tables import FORMATS, Table, render
from cvgen.simulation.null_statistics import LONGEST_SIMULATED_SERIES, worker_count
from cvgen.tables.catalogue import open_catalogue

FAILED = 1
_CHECKS = ("integrity", "reach", "mackinnon", "exact", "published", "held-out")
_RANDOM_SEED = 1
_MOST_RANDOM_CASES = 100_000


def register(app: typer.Typer) -> None:
    app.command()(verify)


def verify(
    test: Annotated[str | None, typer.Option(help="Only these tests, separated by commas.")] = None,
    check: Annotated[
        str | None, typer.Option(help=f"Of {', '.join(_CHECKS)}; by default all, or none with --random.")
    ] = None,
    random: Annotated[
        str | None, typer.Option(metavar="N", help="Check N random specifications against fresh simulations.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help=f"For --random. Default: {_RANDOM_SEED}.")] = None,
    checkpoint: Annotated[
        Path | None, typer.Option(help="For --random: keep finished simulations here, and resume from them.")
    ] = None,
    nobs: Annotated[
        str | None, typer.Option(help="Lengths for the held-out check, separated by commas.")
    ] = None,
    every_family: Annotated[
        bool, typer.Option("--every-family", help="Simulate all families; slow.")
    ] = False,
    format: Annotated[str, typer.Option(help=f"One of {', '.join(FORMATS)}.")] = "text",
    workers: Workers = None,
    json: Json = False,
    db: Db = None,
) -> None:
    """Check the tables against exact theory, published values and fresh simulations. Exits 1 on failure."""
    from cvgen.tables.verification import (
        exact,
        extrapolation,
        held_out,
        integrity,
        mackinnon,
        published,
        sequential,
    )

    catalogue, format, threads = open_catalogue(db), choice("format", format, FORMATS), worker_count(workers)
    checks = list(_CHECKS if random is None else ())
    if check is not None:
        checks = [choice("check", name, _CHECKS) for name in split("check", check)]
    for name, value in (("seed", seed), ("checkpoint", checkpoint and str(checkpoint))):
        if value is not None and random is None:
            raise InputError(name, value, "it only with --random")
    tests = [find_test(name).id for name in split("test", test)] if test else list(TESTS)
    sizes = (
        [whole("nobs", n, 1, LONGEST_SIMULATED_SERIES) for n in split("nobs", nobs)]
        if nobs
        else held_out.SIZES
    )
    runs = {
        "integrity": integrity.check_integrity(catalogue, tests),
        "reach": extrapolation.check_reach(catalogue, tests),
        "mackinnon": mackinnon.check_mackinnon(catalogue, tests),
        "exact": exact.check_exact(catalogue, tests),
        "published": published.check_published(catalogue, tests),
        "held-out": held_out.check_held_out(
            catalogue, tests, sizes=sizes, every_family=every_family, workers=threads
        ),
    }
    if random is not None:
        count = whole("random", random, 1, _MOST_RANDOM_CASES)
        draws = _RANDOM_SEED if seed is None else seed_value(seed)
        runs["random"] = sequential.check_random(
            catalogue, tests, count=count, seed=draws, workers=threads, checkpoint=checkpoint
        )
        checks.append("random")
    findings = [finding for name in checks for finding in runs[name]]
    if not findings:
        problem = f"{catalogue.store.path} holds nothing that these checks apply to"
        raise InputError("check", ",".join(checks), "other checks or tests", problem=problem)
    failures = [finding for finding in findings if not finding.passed]
    if json:
        print_json([asdict(finding) | {"passed": finding.passed} for finding in findings])
    else:
        header = ("check", "subject", "cases", "error, p <= 0.1", "error above", "share of bound", "result")
        rows = [
            (
                *(finding.check, finding.subject, str(finding.cases)),
                *(
                    "" if error is None else f"{error:.4f}"
                    for error in (finding.tail_error, finding.body_error)
                ),
                *(f"{finding.share:.2f}", "ok" if finding.passed else "FAILED"),
            )
            for finding in findings
        ]
        notes = [f"{finding.subject}: {finding.note}" for finding in findings if finding.note]
        notes += [f"FAILED {finding.check}, worst at {finding.worst}" for finding in failures]
        notes.append(
            f"{len(findings) - len(failures)} of {len(findings)} checks passed on tables {catalogue.version}."
        )
        print(render(Table(header, rows, notes=notes), format))
    if failures:
        raise typer.Exit(FAILED)
