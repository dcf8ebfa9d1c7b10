"""Exhibits as LaTeX tables that need no package and fit the page of a plain article."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cvgen.core.text_layout import Ruler, column_widths, panels
from cvgen.core.text_tables import Table, display_width, latex_text
from cvgen.results.exhibits.model import Exhibit

# In points: an article's line, and the space between two columns.
_LINE, _GAP = 345, 8
_LINES_ON_A_PAGE, _LETTERS_IN_A_LINE = 44, 85
# Words up to the first length are never broken. Longer ones may be, after each so many letters.
_LONGEST_WORD, _PIECE = 16, 6


def _points(text: str) -> int:
    """An upper bound for Computer Modern at \\footnotesize."""
    widths = (
        2.9 if c in " .,:;'()[]!|ijlft" else 4.8 if c.isascii() and c.islower() and c not in "mw" else
        4.3 if c.isdigit() and c.isascii() else 8.8 if c in "MW" else 7.2 * max(display_width(c), 1)
        for c in text
    )  # fmt: skip
    return int(sum(widths)) + 1


_RULER = Ruler(_points, _GAP, narrowest_words=60)


def as_latex(exhibit: Exhibit) -> str:
    """One float, or several where the tables are too long for a page."""
    blocks = [block for table in exhibit.tables for block in blocks_of(table)]
    blocks += [_paragraph(note) for note in exhibit.footnotes]
    pages: list[list[str]] = [[]]
    used = 0
    for lines, block in blocks:
        if used and used + lines > _LINES_ON_A_PAGE:
            pages, used = [*pages, []], 0
        pages[-1].append(block)
        used += lines
    return "\n\n".join(_float(exhibit.title, page, first=not at) for at, page in enumerate(pages))


def _float(title: str, blocks: Sequence[str], *, first: bool) -> str:
    # \clearpage sets the floats so far, since LaTeX can hold only so many.
    opening = r"\begin{table}[htp]" if first else r"\clearpage\begin{table}[htp]\addtocounter{table}{-1}"
    caption = rf"\caption{{{_breakable(title)}{' (continued)' * (not first)}}}"
    return "\n".join([opening, caption, r"\footnotesize\setlength{\tabcolsep}{4pt}", *blocks, r"\end{table}"])


def blocks_of(table: Table) -> Iterator[tuple[int, str]]:
    """Pieces that each fit a page at \\footnotesize, with their heights in lines."""
    numeric = table.numeric_columns()
    columns = list(zip(table.header, *table.rows, strict=True))
    widths = column_widths(columns, numeric, _LINE - _GAP, _RULER)
    if table.title:
        yield _paragraph(table.title, r"\medskip\itshape ")
    for panel in panels(widths, _LINE - _GAP, _RULER):
        wraps = {at: widths[at] for at in panel if max(map(_points, columns[at])) > widths[at]}
        layout = "".join(f"p{{{wraps[at]}pt}}" if at in wraps else "lr"[numeric[at]] for at in panel)
        header, *rows = (
            (
                max([1, *(_points(row[at]) // width + 1 for at, width in wraps.items() if row[at])]),
                " & ".join(_cell(row[at], at in wraps, numeric[at]) for at in panel) + r" \tabularnewline",
            )
            for row in (table.header, *table.rows)
        )
        for piece in _within_a_page(rows):
            body = [r"\hline", header[1], r"\hline", *(text for _, text in piece), r"\hline"]
            opening = rf"\smallskip{{\centering\begin{{tabular}}{{{layout}}}"
            text = "\n".join([opening, *body, r"\end{tabular}\par}\smallskip"])
            yield header[0] + sum(lines for lines, _ in piece) + 1, text
    yield from map(_paragraph, table.notes)


def _within_a_page(rows: Sequence[tuple[int, str]]) -> Iterator[Sequence[tuple[int, str]]]:
    start = used = 0
    for at, (lines, _) in enumerate(rows):
        if used and used + lines > _LINES_ON_A_PAGE - 6:
            yield rows[start:at]
            start, used = at, 0
        used += lines
    yield rows[start:]


def _cell(text: str, wraps: bool, right: bool) -> str:
    return ("\\raggedleft " if right else "\\raggedright ") + _breakable(text) if wraps else latex_text(text)


def _paragraph(text: str, style: str = "") -> tuple[int, str]:
    return len(text) // _LETTERS_IN_A_LINE + 1, rf"{{\raggedright {style}{_breakable(text)}\par}}"


def _breakable(text: str) -> str:
    """A long name, unlike a word, gives LaTeX nowhere to break a line."""

    def broken(word: str) -> str:
        if max(map(len, word.split("-"))) <= _LONGEST_WORD:
            return latex_text(word)
        return r"\allowbreak{}".join(latex_text(word[at : at + _PIECE]) for at in range(0, len(word), _PIECE))

    return " ".join(map(broken, text.split(" ")))
