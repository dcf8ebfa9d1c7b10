"""Read and write the studies' data files under docs/data."""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from typing import Any

from benchmarks.pages import DOCS


def read_rows(name: str) -> list[dict[str, Any]]:
    path = DOCS / "data" / name
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []


def write_rows(name: str, rows: Sequence[Mapping[str, object]]) -> None:
    (DOCS / "data").mkdir(exist_ok=True)
    with (DOCS / "data" / name).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
