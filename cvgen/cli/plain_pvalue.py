"""`cvgen pvalue` without typer, which takes longer to load than all that a look-up needs."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cvgen.api.lookup import distribution
from cvgen.core.registry import OPTIONS, TESTS
from cvgen.core.text import describe_critical_values, describe_decision, describe_pvalue
from cvgen.results.distribution import Distribution, finite_numbers
from cvgen.results.lookup_json import pvalue_answer


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


_NAMES = {f"--{name.replace('_', '-')}": name for name in (*OPTIONS, "db", "json")}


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
    json, db = options.pop("json", None) is not None, options.pop("db", None)
    print_pvalues(words[1], words[2:], options, json=json, db=None if db is None else Path(db))
    return True


def print_pvalues(
    test: str, statistics: Sequence[str], options: Mapping[str, Any], *, json: bool, db: Path | None
) -> None:
    values = [finite_numbers("statistic", text) for text in statistics]
    null = distribution(test, db=db, **options)
    answers = [pvalue_answer(null, value) for value in values]
    if json:
        print_json(answers[0] if len(answers) == 1 else answers)
        return
    definition = TESTS[null.test]
    print(f"Null: {definition.null_hypothesis}.")
    for answer in answers:
        described = describe_pvalue(answer["pvalue"], answer["pvalue_se"], answer["extrapolated"])
        print(f"p = {described} for {answer['statistic']:g}")
        print(describe_decision(answer["pvalue"], 0.05, definition.alternative))
    print(f"critical values   {describe_critical_values(null.critical_values())}")
    print(provenance(null))


def provenance(null: Distribution) -> str:
    options = ", ".join(f"{name}={value}" for name, value in null.options.items())
    source = f"source: {null.source}, tables {null.table_version}"
    simulated = f"\nsimulated on {null.simulated}" if null.simulated else ""
    return f"{null.test} ({options}) rejects {null.rejects}; {source}{simulated}"
