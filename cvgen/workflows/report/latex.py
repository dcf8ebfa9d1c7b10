"""A report as LaTeX that compiles by itself, and also as a fragment to \\input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cvgen.core.text_tables import Table, latex_tabular, latex_text
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.sections import Section, joint_sections, sections
from cvgen.workflows.report.summary_table import summary_table
from cvgen.workflows.report.wording import REFERENCES, TITLE, heading, legend, remarks

_ROWS_ON_A_PAGE = 35
# LaTeX sets \@nodocument to \relax once a document has begun.
_OPENING = r"""% Compile this file, or include it in a document of your own. It needs no package.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\cvgenbegin{}\def\cvgenend{}
\else
  \def\cvgenbegin{\documentclass{article}\begin{document}}\def\cvgenend{\end{document}}
\fi
\cvgenbegin"""


def as_latex(report: Contents) -> str:
    blocks = [_OPENING, rf"\section*{{{TITLE}}}", *_pieces(summary_table(report))]
    blocks += [_section(each, "subsection") for each in joint_sections(report)]
    for findings in report.findings:
        blocks.append(rf"\subsection*{{{latex_text(heading(findings))}}}")
        blocks += [_section(each, "subsubsection") for each in sections(findings, report.settings)]
        if notes := remarks(findings):
            blocks += [r"\subsubsection*{Notes}", _items(notes)]
    blocks += [r"\subsection*{Method and sources}", _items([*legend(report), *REFERENCES])]
    return "\n\n".join([*blocks, r"\cvgenend"])


def _section(section: Section, level: str) -> str:
    tables = (piece for table in section.tables for piece in _pieces(table))
    return "\n\n".join([rf"\{level}*{{{section.title}}}", latex_text(" ".join(section.sentences)), *tables])


def _items(sentences: Sequence[str]) -> str:
    items = (rf"\item {latex_text(sentence)}" for sentence in sentences)
    return "\n".join([r"{\footnotesize\begin{itemize}", *items, r"\end{itemize}}"])


def _pieces(table: Table) -> Iterator[str]:
    """Not floats, which would drift from their series. A wide one spreads into both margins."""
    for first in range(0, len(table.rows), _ROWS_ON_A_PAGE):
        tabular = latex_tabular(replace(table, rows=table.rows[first : first + _ROWS_ON_A_PAGE]))
        opening = r"\begin{center}\footnotesize\setlength{\tabcolsep}{4pt}\makebox[\linewidth]{%"
        yield "\n".join([opening, tabular + r"}\end{center}"])
    if table.notes:
        yield rf"{{\footnotesize\noindent {latex_text(' '.join(table.notes))}\par}}"
