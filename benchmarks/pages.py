"""Put measured figures into a page of the docs."""

from __future__ import annotations

from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"


def rewrite(page: str, block: str, text: str) -> None:
    """Replace what stands between a block's two marker comments."""
    path = DOCS / page
    start, end = f"<!-- {block}: start -->", f"<!-- {block}: end -->"
    before, rest = path.read_text(encoding="utf-8").split(start)
    path.write_text(f"{before}{start}\n{text}\n{end}{rest.split(end)[1]}", encoding="utf-8")
