"""A report as LaTeX that compiles by itself, and also as a fragment to \\input."""

from __future__ import annotations

from collections.abc import Sequence

from cvgen.core.text_tables import Table, latex_text
from cvgen.results.exhibits.latex import blocks_of
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.sections import Section, joint_sections, sections
from cvgen.workflows.report.summary_table import summary_table
from cvgen.workflows.report.wording import REFERENCES, TITLE, heading, legend, remarks, warnings

# LaTeX sets \@nodocument to \relax once a document has begun.
_OPENING = r"""% Compile this file, or include it in a document of your own. It needs no package.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\cvgenbegin{}\def\cvgenend{}
\else
  \def\cvgenbegin{\documentclass{article}\begin{document}}\def\cvgenend{\end{document}}
\fi
\cvgenbegin"""


def as_latex(report: Contents) -> str:
    blocks = [_OPENING, rf"\section*{{{TITLE}}}", *map(latex_text, warnings(report))]
    blocks += _pieces(summary_table(report))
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


def _pieces(table: Table) -> list[str]:
    """Not floats, which would drift from their series."""
    return [rf"{{\footnotesize\setlength{{\tabcolsep}}{{4pt}}{block}}}" for _, block in blocks_of(table)]
