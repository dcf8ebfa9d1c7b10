"""Labelled rows, a conclusion and notes, for a terminal or a notebook."""

from __future__ import annotations

import html
from collections.abc import Sequence

from cvgen.core.text import printable

Rows = Sequence[tuple[str, str]]


def as_text(heading: str, rows: Rows, conclusion: str, notes: Sequence[str]) -> str:
    width = max(len(label) for label, _ in rows)
    lines = [heading, *(f"  {label:<{width}}  {value}" for label, value in rows), conclusion]
    return "\n".join(printable(line) for line in [*lines, *(f"Note: {note}" for note in notes)])


def as_html(heading: str, rows: Rows, conclusion: str, notes: Sequence[str]) -> str:
    cell = '<tr><th style="text-align:left">{}</th><td style="text-align:left">{}</td></tr>'
    every = [*rows, ("Decision", conclusion), *(("Note", note) for note in notes)]
    body = "".join(cell.format(html.escape(label), html.escape(value)) for label, value in every)
    return f"<table><caption>{html.escape(heading)}</caption>{body}</table>"
