"""The one model behind a printout, a notebook's display, a frame, every export and the web page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from cvgen.core.notes import Note, as_note, merged
from cvgen.core.text_tables import Figure, Table


class Fact(NamedTuple):
    """A labelled line. One that is `in_table` repeats the main table, and takes its place on a screen."""

    label: str
    value: str
    in_table: bool = False


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """`table` holds the findings, and is what pandas and CSV get. `facts` are the specification."""

    title: str
    table: Table
    facts: Sequence[Fact] = ()
    further: Sequence[Table] = ()
    conclusion: str = ""
    notes: Sequence[str] = ()
    # A sentence or two for a paper, and the works that they cite.
    method: str = ""
    references: Sequence[str] = ()

    @property
    def tables(self) -> list[Table]:
        return [self.table, *self.further]

    @property
    def warnings(self) -> list[str]:
        return [f"Warning: {note}" for note in self.notes if as_note(note).warns]

    @property
    def remarks(self) -> list[str]:
        return [f"Note: {note}" for note in self.notes if not as_note(note).warns]

    @property
    def specification(self) -> str:
        """The facts as one line."""
        lines = (f"{label}: {value}" if label else value for label, value, again in self.facts if not again)
        return "; ".join(" ".join(line.split()) for line in lines)

    @property
    def footnotes(self) -> list[str]:
        """What stands under the tables in a document."""
        specification = [f"{self.specification}."] * bool(self.specification)
        return [*self.warnings, *filter(None, [self.conclusion]), *specification, *self.remarks]

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry."""
        return {
            "title": self.title,
            "tables": [_plain(table) for table in self.tables],
            "facts": [fact._asdict() for fact in self.facts],
            "conclusion": self.conclusion,
            "notes": [
                {"code": note.code, "text": str(note), "warns": note.warns}
                for note in map(as_note, self.notes)
            ],
            "method": self.method,
            "references": list(self.references),
        }


def stacked(exhibits: Mapping[str, Exhibit], problems: Mapping[str, str]) -> Exhibit:
    """Answers of one kind, by name, as one table. `problems` say why other names have none."""
    notes: list[str] = [
        Note("not-tested", f"{name}: not tested: {why}.", True) for name, why in problems.items()
    ]
    if not exhibits:
        return Exhibit(title="No results", table=Table(["name"], [[name] for name in problems]), notes=notes)
    first, *others = exhibits.values()
    shared = [fact for fact in first.facts if not fact.in_table and all(fact in one.facts for one in others)]
    headings = {
        key: heading
        for one in exhibits.values()
        for key, heading in zip(one.table.column_keys(), one.table.header, strict=True)
    }
    rows = [
        [name, *(dict(zip(one.table.column_keys(), row, strict=True)).get(key, "") for key in headings)]
        for name, one in exhibits.items()
        for row in one.table.rows
    ]
    for name, one in exhibits.items():
        own = replace(one, facts=[fact for fact in one.facts if fact not in shared]).specification
        notes += [f"{name}: {own}."] * bool(own)
    notes += merged(list(exhibits), [one.notes for one in exhibits.values()])
    titles = [one.title.partition(":")[0] for one in exhibits.values()]
    return Exhibit(
        title="; ".join(dict.fromkeys(titles)),
        table=Table(["name", *headings.values()], rows, notes=first.table.notes, keys=["name", *headings]),
        facts=shared,
        notes=notes,
        method=first.method + " The others are treated alike." * bool(others and first.method),
        references=first.references,
    )


def _plain(table: Table) -> dict[str, Any]:
    return {
        "title": table.title,
        "header": list(table.header),
        "keys": table.column_keys(),
        "numeric": table.numeric_columns(),
        "rows": [list(map(str, row)) for row in table.rows],
        "values": [[cell.value if isinstance(cell, Figure) else None for cell in row] for row in table.rows],
        "notes": list(map(str, table.notes)),
    }
