"""Exhibits as a Word document, in the ruled style that journals print."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt

from cvgen.core.text import printable
from cvgen.core.text_layout import Ruler, column_widths, panels
from cvgen.core.text_tables import Table, display_width
from cvgen.results.exhibits.model import Exhibit

# In points: the line of the default page, and the size of a table's letters.
_LINE, _SMALL = 432, 9
_LONG = 35
_RULER = Ruler(lambda text: int(0.6 * _SMALL * display_width(text)) + 2, gap=12, narrowest_words=66)


class WordFile:
    """Users' text goes in as runs of text, which Word never interprets."""

    def __init__(self) -> None:
        self._document = docx.Document()
        self._document.core_properties.author = "cvgen"
        self._document.core_properties.comments = ""

    def heading(self, text: str, level: int) -> None:
        self._document.add_heading(printable(text), level)

    def paragraphs(self, texts: Iterable[str], *, small: bool = False) -> None:
        for text in filter(None, texts):
            paragraph = self._document.add_paragraph()
            paragraph.paragraph_format.space_after = Pt(3)
            paragraph.add_run(printable(text)).font.size = Pt(_SMALL) if small else None

    def table(self, table: Table) -> None:
        """Columns that do not fit the page continue in further panels."""
        if table.title:
            title = self._document.add_paragraph()
            title.add_run(printable(table.title)).italic = title.paragraph_format.keep_with_next = True
        numeric, lines = table.numeric_columns(), [table.header, *table.rows]
        widths = column_widths(list(zip(*lines, strict=True)), numeric, _LINE - _RULER.gap, _RULER)
        for panel in panels(widths, _LINE - _RULER.gap, _RULER):
            grid = self._document.add_table(rows=0, cols=len(panel))
            grid.autofit = False
            for column, at in zip(grid.columns, panel, strict=True):
                column.width = Pt(widths[at] + _RULER.gap)
            for number, line in enumerate(lines):
                sides = ["top"] * (number == 0) + ["bottom"] * (number in (0, len(table.rows)))
                for cell, at in zip(grid.add_row().cells, panel, strict=True):
                    _fill(cell, line[at], numeric[at], sides)
                    # A short table is not split between pages.
                    cell.paragraphs[0].paragraph_format.keep_with_next = number < len(table.rows) < _LONG
            self._document.add_paragraph().paragraph_format.space_after = Pt(0)
        self.paragraphs(table.notes, small=True)

    def content(self) -> bytes:
        self._document.save(buffer := io.BytesIO())
        return buffer.getvalue()


def _fill(cell: Any, text: str, right: bool, ruled: Sequence[str]) -> None:
    paragraph = cell.paragraphs[0]
    paragraph.add_run(printable(text)).font.size = Pt(_SMALL)
    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if right else WD_ALIGN_PARAGRAPH.LEFT
    paragraph.paragraph_format.space_after = Pt(1)
    if ruled:  # python-docx has no interface for borders
        rules = "".join(f'<w:{side} w:val="single" w:sz="6"/>' for side in ruled)
        cell._tc.get_or_add_tcPr().append(parse_xml(f"<w:tcBorders {nsdecls('w')}>{rules}</w:tcBorders>"))


def as_word(exhibits: Sequence[Exhibit]) -> bytes:
    file = WordFile()
    for exhibit in exhibits:
        file.heading(exhibit.title, 2)
        for table in exhibit.tables:
            file.table(table)
        file.paragraphs(exhibit.footnotes, small=True)
        if exhibit.method:
            file.heading("Method", 3)
            file.paragraphs([exhibit.method])
            file.paragraphs(exhibit.references, small=True)
    return file.content()
