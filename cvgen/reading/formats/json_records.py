"""Read the largest table in a JSON document, such as the observations from FRED or the World Bank."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from cvgen.core.errors import FileError
from cvgen.core.notes import Note
from cvgen.reading.dates.spellings import parse_date
from cvgen.reading.grid import Grid, Stored, check_cells, damage_reported
from cvgen.reading.options import Options

_NUMBER = re.compile(r"-?\d+\.\d+([eE][-+]?\d+)?")
_ALLOWED = "a list of records, or an object of columns or of dates"


def read_json(text: str, options: Options, notes: tuple[str, ...]) -> Grid:
    check_cells(text.count(",") // 2, options.max_cells)
    with damage_reported("JSON", " or not written as the standard asks"):
        # One document, or one on each line.
        lines = re.split(r"(?<=\})[ \t\r]*\n\s*(?=\{)", text)
        documents = json.loads(
            f"[{','.join(lines)}]", parse_float=Stored, parse_int=Stored, parse_constant=str
        )
        records = max(_tables(documents), key=len, default=[])
        rows = [dict(_flattened(record, "")) for record in records]
    if not rows:
        raise FileError("file", text[:20], _ALLOWED, problem="the JSON holds no table")
    names = list(dict.fromkeys(name for row in rows for name in row))
    check_cells(len(names) * len(rows), options.max_cells)
    headings = names
    if "value" in names:
        # Whatever is the same in every record describes the series, as its name or its decimals do.
        fixed = {name: rows[0].get(name) for name in names if len({row.get(name) for row in rows}) == 1}
        names = [name for name in names if name == "value" or name not in fixed or name in options.names]
        headings = [
            (name == "value" not in options.names and fixed.get("indicator")) or name for name in names
        ]
    cells = [[row.get(name, "") for name in names] for row in rows]
    return Grid(cells, range(1, len(rows) + 1), (*notes, *_partial(documents[0], len(rows))), names=headings)


def _tables(node: Any) -> Iterator[list[dict[str, Any]]]:
    """Every part of the document that can be read as records."""
    items = list(node.values()) if isinstance(node, dict) else node if isinstance(node, list) else []
    kinds = {type(item) for item in items if item is not None}
    if len(items) > 2 and isinstance(node, dict) and all(key[:1].isdigit() for key in node):
        key = "date" if parse_date(next(iter(node))) or len(next(iter(node))) > 8 else "index"
        yield [{key: date} | (item if kinds == {dict} else {"value": item}) for date, item in node.items()]
    elif len(items) > 2 and isinstance(node, list) and kinds in ({dict}, {list}):
        yield [
            item if kinds == {dict} else {f"column {at}": one for at, one in enumerate(item, 1)}
            for item in filter(None, items)
        ]
    elif isinstance(node, dict) and (columns := _columns(node)):
        yield columns
    for item in items if len(items) < 100 else ():
        yield from _tables(item) if isinstance(item, dict | list) else ()


def _columns(node: dict[str, Any]) -> list[dict[str, Any]]:
    """Lists of one length side by side, or pandas' objects with the same keys."""
    lists = {
        name: own
        for name, own in node.items()
        if isinstance(own, list) and own and not isinstance(own[0], dict | list)
    }
    if longest := max(map(len, lists.values()), default=0):
        return [
            {name: own[at] for name, own in lists.items() if len(own) == longest} for at in range(longest)
        ]
    first = next(iter(node.values()), None)
    if not isinstance(first, dict) or not all(
        isinstance(own, dict) and own.keys() == first.keys() for own in node.values()
    ):
        return []
    keyed = all(key[:1].isdigit() and not isinstance(item, dict | list) for key, item in first.items())
    return [{"index": key} | {name: own[key] for name, own in node.items()} for key in first] if keyed else []


def _flattened(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    """In {"country": {"id": …, "value": …}} the value goes first, under the outer name."""
    for name, item in sorted(record.items(), key=lambda pair: not prefix or pair[0] != "value"):
        heading = prefix if prefix and name == "value" else f"{prefix} {name}".strip()
        if isinstance(item, dict):
            yield from _flattened(item, heading)
        elif isinstance(item, str):
            yield heading, Stored(item) if _NUMBER.fullmatch(item) else item
        elif isinstance(item, bool):
            yield heading, str(item)


def _partial(document: Any, count: int) -> list[str]:
    """These services answer a page at a time, and say how many records there are in all."""
    about = document[0] if isinstance(document, list) and document else document
    total = (about.get("total") or about.get("count")) if isinstance(about, dict) else None
    if not (isinstance(total, Stored) and float(total) > count):
        return []
    text = f"The file holds only {count:,} of the source's {total} records; download them all as one page."
    return [Note("partial-download", text, warns=True)]
