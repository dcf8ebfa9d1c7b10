"""One table of text in each output format. Whatever a cell holds stays text there."""

from __future__ import annotations

import csv
import io
import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from cvgen.core.parsing import choice
from cvgen.core.text import format_pvalue, printable


def _greek_name(letter: str) -> str:
    return unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")


_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_LATEX = {
    **{special: "\\" + special for special in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"},
    # After a row's \\, a bracket or a star would be read as its argument.
    **{"[": "{[}", "]": "{]}", "*": "{*}"},
    # pdfLaTeX has no Greek or mathematics in text.
    **{"Δ": r"$\Delta$", "Σ": r"$\Sigma$", "Φ": r"$\Phi$", "−": "$-$", "≤": r"$\le$", "≥": r"$\ge$"},
    **{"∞": r"$\infty$", "±": r"$\pm$", "×": r"$\times$", "≈": r"$\approx$"},
    **{letter: f"$\\{_greek_name(letter)}$" for letter in "αβγδεζηθικλμνξπρστυφχψω"},
    **{raised: f"$^{digit}$" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}


class Figure(str):
    """A value as it is shown. CSV and pandas get the value itself."""

    value: Any

    def __new__(cls, text: str, value: Any = None) -> Self:
        cell = super().__new__(cls, text)
        cell.value = value
        return cell

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.value


def figure(value: float | None, form: str = ".4f") -> Figure:
    """Blank for None, and for what is not finite."""
    if value is None or not math.isfinite(value):
        return Figure("")
    return Figure(format(value, form), int(value) if form == "d" else float(value))


def p_figure(pvalue: float | None) -> Figure:
    return (
        Figure("") if pvalue is None or math.isnan(pvalue) else Figure(format_pvalue(pvalue), float(pvalue))
    )


def exact_value(cell: str) -> Any:
    return cell.value if isinstance(cell, Figure) else str(cell) or None


@dataclass(frozen=True)
class Table:
    """Cells are already formatted. CSV has no place for the title and the notes."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""
    notes: Sequence[str] = ()
    # The columns' names for programs, where they are not the headings in snake case.
    keys: Sequence[str] = ()

    def column_keys(self) -> list[str]:
        keys = list(self.keys) or [re.sub(r"\W+", "_", text.lower()).strip("_") for text in self.header]
        return [f"{key}_{at + 1}" if key in keys[:at] else key for at, key in enumerate(keys)]

    def without_blank_columns(self) -> Table:
        kept = [at for at in range(len(self.header)) if any(row[at] for row in self.rows)]
        header, keys, *rows = (
            [line[at] for at in kept] for line in (self.header, self.column_keys(), *self.rows)
        )
        return replace(self, header=header, keys=keys, rows=rows)

    def numeric_columns(self) -> list[bool]:
        """Which columns are set flush right."""
        return [all(_is_number(row[column]) for row in self.rows) for column in range(len(self.header))]


def _is_number(cell: str) -> bool:
    if isinstance(cell, Figure):
        return not isinstance(cell.value, str | bool)
    return cell in ("", "inf") or bool(_NUMBER.match(cell.lstrip("<>")))


def render(table: Table, format: str) -> str:
    return FORMATS[choice("format", format, FORMATS)](table)


def spreadsheet_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    risky = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
    return "'" + cell if risky and not _NUMBER.fullmatch(cell) else cell


def latex_text(text: str) -> str:
    if _NUMBER.fullmatch(text.rstrip("* ")) and text.startswith("-"):
        return f"$-${latex_text(text[1:])}"
    escaped = "".join(_LATEX.get(character, character) for character in printable(text))
    return re.sub(r"(?<=-)(?=-)|(?<=[!?])(?=`)", "{}", escaped)  # these pairs would become other signs


def markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~#$!])", r"\\\1", printable(text))


def display_width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _aligned(table: Table, escape: Callable[[str], str]) -> list[list[str]]:
    lines = [[escape(cell) for cell in row] for row in (table.header, *table.rows)]
    for column, numeric in enumerate(table.numeric_columns()):
        width = max(display_width(line[column]) for line in lines)
        for line in lines:
            padding = " " * (width - display_width(line[column]))
            line[column] = padding + line[column] if numeric else line[column] + padding
    return lines


def _text(table: Table) -> str:
    body = ["  ".join(line).rstrip() for line in _aligned(table, printable)]
    return "\n".join(
        [*([printable(table.title)] if table.title else []), *body, *map(printable, table.notes)]
    )


def _csv(table: Table) -> str:
    rows = ([spreadsheet_text(cell) for cell in row] for row in (table.header, *table.rows))
    # Written with the default line ending, which makes the writer quote both \r and \n inside a cell.
    lines = []
    for row in rows:
        buffer = io.StringIO()
        csv.writer(buffer).writerow(row)
        lines.append(buffer.getvalue().removesuffix("\r\n"))
    return "\n".join(lines)


def _markdown(table: Table) -> str:
    header, *rows = _aligned(table, markdown_text)
    rule = [
        "-" * max(display_width(cell) - 1, 2) + "-:"[right]
        for cell, right in zip(header, table.numeric_columns(), strict=True)
    ]
    body = "\n".join(f"| {' | '.join(line)} |" for line in (header, rule, *rows))
    title = [f"**{markdown_text(table.title)}**"] if table.title else []
    return "\n\n".join([*title, body, *map(markdown_text, table.notes)])


def latex_tabular(table: Table) -> str:
    header, *rows = (" & ".join(line) + r" \\" for line in _aligned(table, latex_text))
    alignment = "".join("lr"[right] for right in table.numeric_columns())
    body = [r"\hline", header, r"\hline", *rows, r"\hline"]
    return "\n".join([rf"\begin{{tabular}}{{{alignment}}}", *body, r"\end{tabular}"])


def _latex(table: Table) -> str:
    lines = [r"\begin{table}[ht]", r"\centering"]
    lines += [rf"\caption{{{latex_text(table.title)}}}"] if table.title else []
    lines += [latex_tabular(table)]
    lines += [rf"\par\smallskip{{\footnotesize {latex_text(note)}}}" for note in table.notes]
    return "\n".join([*lines, r"\end{table}"])


FORMATS: dict[str, Callable[[Table], str]] = {
    "text": _text,
    "csv": _csv,
    "markdown": _markdown,
    "latex": _latex,
}
