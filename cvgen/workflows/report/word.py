"""A report as a Word document."""

from __future__ import annotations

from cvgen.results.exhibits.word import WordFile
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.sections import Section, joint_sections, sections
from cvgen.workflows.report.summary_table import summary_table
from cvgen.workflows.report.wording import REFERENCES, TITLE, heading, legend, remarks, warnings


def as_word(report: Contents) -> bytes:
    file = WordFile()

    def add(parts: list[Section], level: int) -> None:
        for section in parts:
            file.heading(section.title, level)
            file.paragraphs([" ".join(section.sentences)])
            for table in section.tables:
                file.table(table)

    file.heading(TITLE, 1)
    file.paragraphs(warnings(report))
    file.table(summary_table(report))
    add(joint_sections(report), 2)
    for findings in report.findings:
        file.heading(heading(findings), 2)
        add(sections(findings, report.settings), 3)
        file.paragraphs(remarks(findings), small=True)
    file.heading("Method and sources", 2)
    file.paragraphs([*legend(report), *REFERENCES], small=True)
    return file.content()
