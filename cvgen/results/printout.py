"""Labelled rows, a conclusion and notes, for a terminal or a notebook."""

from __future__ import annotations

import html
from collections.abc import Sequence

from cvgen.core.notes import as_note
from cvgen.core.text import printable

Rows = Sequence[tuple[str, str]]


def as_text(heading: str, rows: Rows, conclusion: str, notes: Sequence[str]) -> str:
    width = max(len(label) for label, _ in rows)
    lines = [f"Warning: {note}" for note in notes if as_note(note).warns]
    lines += [heading, *(f"  {label:<{width}}  {value}" for label, value in rows), conclusion]
    lines += [f"Note: {note}" for note in notes if not as_note(note).warns]
    return "\n".join(map(printable, lines))


def as_html(heading: str, rows: Rows, conclusion: str, notes: Sequence[str]) -> str:
    cell = '<tr><th style="text-align:left">{}</th><td style="text-align:left">{}</td></tr>'
    every = [("Warning", note) for note in notes if as_note(note).warns]
    every += [*rows, ("Decision", conclusion), *(("Note", note) for note in notes if not as_note(note).warns)]
    body = "".join(cell.format(html.escape(label), html.escape(value)) for label, value in every)
    return f"<table><caption>{html.escape(heading)}</caption>{body}</table>"
