"""What an answer says beside its numbers. Programs go by a note's code, and never by its wording."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

from cvgen.core.parsing import listed

BEYOND_ALL_DRAWS = "beyond-all-draws"
ERRORS_DOUBTFUL = "errors-doubtful"
_MOST_NAMES = 4


class Note(str):
    """A sentence with a code. One that `warns` changes what a result means, and is shown before it."""

    code: str
    warns: bool

    def __new__(cls, code: str, text: str, warns: bool = False) -> Self:
        note = super().__new__(cls, text)
        note.code, note.warns = code, warns
        return note

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.code, str(self), self.warns


def as_note(text: str) -> Note:
    """Notes that come with a user's series may be plain text."""
    return text if isinstance(text, Note) else Note("note", text)


def prefixed(prefix: str, text: str) -> Note:
    """The same note, said of one series among several."""
    note = as_note(text)
    return Note(note.code, f"{prefix}: {note}", note.warns)


def merged(names: Sequence[str], notes: Sequence[Iterable[str]]) -> list[str]:
    """Several series' notes, each once, and with the names of those that have it unless all do."""
    holders: dict[str, list[str]] = {}
    for name, own in zip(names, notes, strict=True):
        for note in dict.fromkeys(own):
            holders.setdefault(note, []).append(name)
    return [
        note if len(held) == len(names) else prefixed(_some(held), note) for note, held in holders.items()
    ]


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES
    return listed([*names[:_MOST_NAMES], f"{more} more"] if more > 1 else names, "and")


def caveats(notes: Iterable[str]) -> tuple[str, ...]:
    """For a summary of several tests, where a rejection beyond every draw is no caveat."""
    return tuple(note for note in notes if as_note(note).code != BEYOND_ALL_DRAWS)


def doubt(finding: str, advice: str = "") -> Note:
    """The data contradict the tables' assumptions."""
    return Note(
        ERRORS_DOUBTFUL,
        f"The p-value may be far off: the tables assume independent Gaussian errors, but {finding}. "
        f'Use errors="fitted" (--errors fitted), which allows for that.{advice and " "}{advice}',
        warns=True,
    )
