"""What statistical offices write in place of a number, or after it."""

from __future__ import annotations

import re
from collections import Counter

MISSING = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "---", "–", "—", ":", "na", "n/a", "n.a.", "n.a", "nan", "nd"}
    | {"<na>", "(na)", "null", "none", "missing", "#n/a", "#na", "#n/a n/a", "#nv", "#value!", "#div/0!"}
    | {"#num!", *("*" * count for count in range(1, 9))}
)
# Letters that scale a number, such as k, m, B and bn, are no flags: dropping them would change it.
_FLAG = re.compile(
    r"(?<=[\d%])(?: ?(?:\*{1,3}|†|\((?![kmKMB]\))[a-zA-Z]\)|\[[a-jln-z]\])"
    r"| (?!bn)(?:[bcdefinprsuz]{1,3}|[EPR])|[pr])$"
    r"|(?<=^:) ?@?[a-zA-Z]{1,3}$",
    re.MULTILINE,
)
_FLAGGED = re.compile(r":|[-+−]?[\d.,' ]*\d%?")
_ENDS_IN_FLAG = re.compile(r"[^\d\n.:](?:\n|$)")


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def unflagged(cell: str) -> str:
    """10.3 for 10.3 b, 10.3* or 10.3 (p)."""
    flag = None if cell[-1:].isdigit() or type(cell) is not str else _FLAG.search(cell)
    return cell[: flag.start()] if flag and _FLAGGED.fullmatch(cell, 0, flag.start()) else cell


def without_flags(cells: list[str]) -> tuple[list[str], Counter[str]]:
    """The cells, and how often each flag followed a number."""
    if not _ENDS_IN_FLAG.search("\n".join(cells)):
        return cells, Counter()
    plain = list(map(unflagged, cells))
    pairs = zip(cells, plain, strict=True)
    return plain, Counter(cell[len(rest) :].strip() for cell, rest in pairs if cell != rest != ":")


def flags_note(flags: Counter[str]) -> list[str]:
    if not flags:
        return []
    shown = ", ".join(f"'{flag}'" for flag in sorted(flags))
    breaks = any("b" in flag for flag in flags)
    return [
        f"Flags after numbers were dropped: {shown}." + " A 'b' usually marks a break in the series." * breaks
    ]
