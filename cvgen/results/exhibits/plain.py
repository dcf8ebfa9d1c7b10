"""An exhibit for a terminal, as Markdown, as HTML, and as records for CSV and pandas."""

from __future__ import annotations

import html
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from cvgen.core.text import printable
from cvgen.core.text_layout import fitted_table
from cvgen.core.text_tables import Table, exact_value, markdown_text, render
from cvgen.results.exhibits.model import Exhibit

_TERMINAL_WIDTH, _INDENT = 108, "  "
_STYLE = (
    "body{font:16px/1.45 Georgia,serif;max-width:52em;margin:2em auto;padding:0 1em}"
    "table{border-collapse:collapse;margin:1em 0;border-block:2px solid}"
    "thead{border-bottom:1px solid}th,td{padding:.2em .6em}"
)


def _on_screen(exhibit: Exhibit) -> Sequence[Table]:
    return exhibit.further if any(fact.in_table for fact in exhibit.facts) else exhibit.tables


def as_text(exhibit: Exhibit) -> str:
    """The specification comes first, so that the numbers stand next to their conclusion."""
    width = max((len(fact.label) for fact in exhibit.facts), default=0)
    lines = [*exhibit.warnings, exhibit.title]
    lines += [f"{_INDENT}{label:<{width}}  {value}" for label, value, _ in exhibit.facts]
    lines = list(map(printable, lines))
    for table in _on_screen(exhibit):
        body = fitted_table(replace(table, title=""), _TERMINAL_WIDTH).split("\n")
        titled = [*filter(None, [printable(table.title)]), *body]
        lines += ["", *((_INDENT + line).rstrip() for line in titled)]
    lines += [""] * bool(_on_screen(exhibit) and (exhibit.conclusion or exhibit.remarks))
    return "\n".join([*lines, *map(printable, filter(None, [exhibit.conclusion, *exhibit.remarks]))])


def as_markdown(exhibit: Exhibit) -> str:
    tables = (render(table, "markdown") for table in exhibit.tables)
    return "\n\n".join(
        [f"**{markdown_text(exhibit.title)}**", *tables, *map(markdown_text, exhibit.footnotes)]
    )


def as_html(exhibit: Exhibit) -> str:
    """A fragment with no style sheet, for a notebook."""
    left = ' style="text-align:left"'
    facts = "".join(
        f"<tr><th{left}>{_escaped(label)}</th><td{left}>{_escaped(value)}</td></tr>"
        for label, value, _ in exhibit.facts
    )
    parts = [
        *_paragraphs(exhibit.warnings, "<p><strong>{}</strong></p>"),
        f"<p><strong>{_escaped(exhibit.title)}</strong></p>",
        f"<table>{facts}</table>" * bool(facts),
        *map(html_table, _on_screen(exhibit)),
        *_paragraphs([exhibit.conclusion, *exhibit.remarks]),
    ]
    return f"<div>{''.join(parts)}</div>"


def as_html_page(exhibits: Sequence[Exhibit]) -> str:
    head = f'<meta charset="utf-8"><title>{_escaped(exhibits[0].title)}</title><style>{_STYLE}</style>'
    body = [
        part
        for exhibit in exhibits
        for part in (
            f"<h2>{_escaped(exhibit.title)}</h2>",
            *map(html_table, exhibit.tables),
            *_paragraphs([*exhibit.footnotes, exhibit.method, *exhibit.references]),
        )
    ]
    return "\n".join(
        ["<!doctype html>", f'<html lang="en"><head>{head}</head><body>', *body, "</body></html>"]
    )


def html_table(table: Table) -> str:
    sides = [("left", "right")[numeric] for numeric in table.numeric_columns()]

    def line(tag: str, cells: Sequence[str]) -> str:
        pairs = zip(sides, map(_escaped, cells), strict=True)
        inner = "".join(f'<{tag} style="text-align:{side}">{cell}</{tag}>' for side, cell in pairs)
        return f"<tr>{inner}</tr>"

    caption = f'<caption style="text-align:left">{_escaped(table.title)}</caption>' * bool(table.title)
    body = "".join(line("td", row) for row in table.rows)
    whole = f"<table>{caption}<thead>{line('th', table.header)}</thead><tbody>{body}</tbody></table>"
    return f'<div style="overflow-x:auto">{whole}</div>{"".join(_paragraphs(table.notes))}'


def _escaped(text: str) -> str:
    return html.escape(printable(text))


def _paragraphs(texts: Sequence[str], form: str = "<p>{}</p>") -> Iterator[str]:
    return (form.format(_escaped(text)) for text in texts if text)


def records(exhibit: Exhibit) -> list[dict[str, Any]]:
    """The main table's exact values. Each row repeats the specification and the notes, so none loses them."""
    shared = {
        "specification": "; ".join(filter(None, [exhibit.title, exhibit.specification])),
        "notes": " ".join([*exhibit.table.notes, *exhibit.notes]) or None,
    }
    keys = exhibit.table.column_keys()
    own = (dict(zip(keys, map(exact_value, row), strict=True)) for row in exhibit.table.rows)
    return [row | {key: value for key, value in shared.items() if key not in row} for row in own]


def as_csv(exhibits: Sequence[Exhibit]) -> str:
    rows = [row for exhibit in exhibits for row in records(exhibit)]
    header = list(dict.fromkeys(key for row in rows for key in row))
    return render(Table(header, [[csv_text(row.get(key)) for key in header] for row in rows]), "csv")


def csv_text(value: object) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
