"""`cvgen pvalue` without typer, which takes longer to load than all that a look-up needs."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cvgen.api.lookup import distribution
from cvgen.api.lookup_text import LOOKUP_FORMATS, pvalues_text
from cvgen.core.parsing import choice
from cvgen.core.registry import OPTIONS, TESTS
from cvgen.core.text import describe_critical_values, describe_decision, describe_pvalue
from cvgen.families.rows import ROW_OPTIONS
from cvgen.results.distribution import Distribution, finite_numbers
from cvgen.results.lookup_json import pvalue_answer


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


_NAMES = {f"--{name.replace('_', '-')}": name for name in (*OPTIONS, *ROW_OPTIONS, "db", "json", "format")}


def run_if_plain(arguments: Sequence[str]) -> bool:
    """Answer `pvalue TEST STATISTIC... --option value ...`. Help and every mistake are left to typer."""
    words: list[str] = []
    options: dict[str, str] = {}
    rest = iter(arguments)
    for argument in rest:
        if not argument.startswith("--"):
            words.append(argument)
            continue
        name = _NAMES.get(argument)
        value = "" if name == "json" else next(rest, "--")
        if name is None or name in options or value.startswith("--"):
            return False
        options[name] = value
    if len(words) < 3 or words[0] != arguments[0] or words[0] != "pvalue":
        return False
    format = lookup_format(options.pop("format", None), json=options.pop("json", None) is not None)
    db = options.pop("db", None)
    print_pvalues(words[1], words[2:], options, format=format, db=None if db is None else Path(db))
    return True


def lookup_format(format: str | None, *, json: bool) -> str:
    if json:
        return choice("format", format or "json", ["json"], context=" with --json")
    return "text" if format is None else choice("format", format, ("text", *LOOKUP_FORMATS))


def print_pvalues(
    test: str, statistics: Sequence[str], options: Mapping[str, Any], *, format: str, db: Path | None
) -> None:
    values = [finite_numbers("statistic", text) for text in statistics]
    null = distribution(test, db=db, **options)
    if format in ("csv", "value"):
        print(pvalues_text(null, values, format))
        return
    answers = [pvalue_answer(null, value) for value in values]
    if format == "json":
        print_json(answers[0] if len(answers) == 1 else answers)
        return
    definition = TESTS[null.test]
    print(f"Null: {definition.null_hypothesis}.")
    for answer in answers:
        described = describe_pvalue(answer["pvalue"], answer["pvalue_se"], answer["extrapolated"])
        print(f"p = {described} for {answer['statistic']:g}")
        print(describe_decision(answer["pvalue"], 0.05, definition.alternative))
    print(f"critical values   {describe_critical_values(null.critical_values())}")
    print(*provenance_lines(null), sep="\n")


def provenance_lines(null: Distribution) -> list[str]:
    options = ", ".join(f"{name}={value}" for name, value in null.options.items())
    source = f"source: {null.source}, tables {null.table_version}"
    simulated = [f"simulated on {null.simulated}"] if null.simulated else []
    return [f"{null.test} ({options}) rejects {null.rejects}; {source}", *simulated]
