"""What statistical offices write in place of a number, or after it."""

from __future__ import annotations

import re
from collections import Counter

from cvgen.core.notes import Note

MISSING = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "---", "–", "—", ":", "na", "n/a", "n.a.", "n.a", "nan", "nd"}
    | {"<na>", "(na)", "null", "none", "missing", "#n/a", "#na", "#n/a n/a", "#nv", "#value!", "#div/0!"}
    | {
        "[x]",
        "[z]",
        "[c]",
        "[u]",
        "[w]",
        "[..]",
        "(x)",
        "(d)",
        "(s)",
        "n.d.",
        "n.v.",
        "－",
        "―",
        "･･･",
        "・・・",
    }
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
_POWERS = {"k": 3, "K": 3, "M": 6, "mn": 6, "B": 9, "bn": 9, "T": 12, "tn": 12, "万": 4, "亿": 8, "億": 8}
_SCALED = re.compile(rf"([-+−$€£]{{0,2}}\d[\d.,]*) ?({'|'.join(_POWERS)})")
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
    text = (
        f"Flags after numbers were dropped: {shown}." + " A 'b' usually marks a break in the series." * breaks
    )
    return [Note("flags", text)]


def is_scaled(cell: str) -> bool:
    """Such as 4.29M. Alone, 3M is a maturity rather than three million."""
    return bool(_SCALED.fullmatch(cell)) and not re.fullmatch(r"\d\d? ?[MBT]", cell)


def without_scales(cells: list[str]) -> tuple[list[str], list[int] | None]:
    """The cells, and the power of ten that each one's suffix stood for; None if they have none."""
    if not _ENDS_IN_FLAG.search("\n".join(cells)) or not any(map(is_scaled, cells)):
        return cells, None
    found = list(map(_SCALED.fullmatch, cells))
    powers = [_POWERS[match[2]] if match else 0 for match in found]
    plain = [cell for cell, match in zip(cells, found, strict=True) if not match and re.search("[1-9]", cell)]
    # Plain numbers lead up to thousands. Among them, a lone B or M is more likely a flag or a slip.
    if plain and sum(power in (3, 4) for power in powers) < 2:
        return cells, None
    return [match[1] if match else cell for cell, match in zip(cells, found, strict=True)], powers
