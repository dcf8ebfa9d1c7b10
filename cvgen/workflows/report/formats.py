"""A report as text or Markdown."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.text_layout import fitted_table, wrapped
from cvgen.core.text_tables import markdown_text, render
from cvgen.workflows.report.contents import Contents
from cvgen.workflows.report.sections import Section, joint_sections, sections
from cvgen.workflows.report.summary_table import summary_table
from cvgen.workflows.report.wording import REFERENCES, TITLE, heading, legend, remarks, warnings

TEXT_WIDTH, LEAST_WIDTH = 80, 40


def as_text(report: Contents, width: int = TEXT_WIDTH) -> str:
    def shown(section: Section) -> list[str]:
        sentences = (wrapped(sentence, width, "- ") for sentence in section.sentences)
        return [
            "\n".join([section.title, *sentences]),
            *(fitted_table(table, width) for table in section.tables),
        ]

    blocks = [wrapped(warning, width) for warning in warnings(report)]
    blocks.append(fitted_table(replace(summary_table(report), title=TITLE), width))
    blocks += [block for section in joint_sections(report) for block in shown(section)]
    for findings in report.findings:
        blocks.append("\n".join(["=" * width, wrapped(heading(findings), width)]))
        blocks += [block for section in sections(findings, report.settings) for block in shown(section)]
        if notes := remarks(findings):
            blocks.append("\n".join(["Notes", *(wrapped(note, width, "- ") for note in notes)]))
    method = (wrapped(line, width, "- ") for line in (*legend(report), *REFERENCES))
    return "\n\n".join([*blocks, "\n".join(["=" * width, "Method and sources", *method])])


def as_markdown(report: Contents) -> str:
    def shown(section: Section, marks: str) -> list[str]:
        tables = (render(table, "markdown") for table in section.tables)
        return [f"{marks} {section.title}", _bullets(section.sentences), *tables]

    blocks = [f"# {TITLE}", *map(markdown_text, warnings(report)), render(summary_table(report), "markdown")]
    blocks += [block for section in joint_sections(report) for block in shown(section, "##")]
    for findings in report.findings:
        blocks.append(f"## {markdown_text(heading(findings))}")
        blocks += [
            block for section in sections(findings, report.settings) for block in shown(section, "###")
        ]
        if notes := remarks(findings):
            blocks += ["### Notes", _bullets(notes)]
    return "\n\n".join([*blocks, "## Method and sources", _bullets([*legend(report), *REFERENCES])])


def _bullets(sentences: list[str]) -> str:
    return "\n".join(f"- {markdown_text(sentence)}" for sentence in sentences)
