"""The series of several files as one list, under names that tell them apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from cvgen.core.errors import FileError, brief
from cvgen.core.series import FailedSeries, Series
from cvgen.reading.grid import folded
from cvgen.reading.options import Options
from cvgen.reading.strands import Found

Reader = Callable[[object, Options], Found]


def read_several(sources: Sequence[Any] | Mapping[Any, Any], options: Options, read: Reader) -> Found:
    """A name given to --column or --exclude need only be in one file, and may start with that file's."""
    if isinstance(sources, Mapping):
        titles, contents = list(map(str, sources)), list(sources.values())
    else:
        contents = list(sources)
        titles = [
            str(one) if isinstance(one, str | PurePath) else f"file {at}" for at, one in enumerate(sources, 1)
        ]
    if not contents or any(isinstance(one, list | tuple | Mapping) for one in contents):
        raise FileError("file", sources, "a path, a file's content as bytes, or a frame; or a list of them")
    if len(contents) == 1:
        return read(contents[0], options)
    stems = [PurePath(title).stem for title in titles]
    stems = stems if len(set(stems)) == len(stems) else titles
    options = replace(options, max_cells=options.max_cells and max(1, options.max_cells // len(contents)))
    files, used = [], set()
    for title, stem, content in zip(titles, stems, contents, strict=True):
        try:
            found, names = _read_its_share(content, stem, options, read)
        except FileError as refusal:
            problem = f"in {brief(title)}, {refusal.problem or f'{refusal.field} cannot be used'}"
            raise FileError(refusal.field, refusal.value, refusal.allowed, problem=problem) from None
        files.append(found)
        used |= names
    for field in ("columns", "exclude"):
        for name in getattr(options, field) or ():
            if name not in used:
                raise FileError(
                    field, name, "a name from one of the files", problem=f"no series is named {brief(name)}"
                )
    wanted = list(map(folded, options.columns or ()))

    def place(item: Series | FailedSeries) -> int:
        own = [folded(name) for name in (item.name, item.variable, item.unit) if name]
        return min((wanted.index(name) for name in own if name in wanted), default=len(wanted))

    return sorted(_told_apart(stems, files), key=place)


def _read_its_share(content: object, stem: str, options: Options, read: Reader) -> tuple[Found, set[str]]:
    """Also returns the user's names that the file has."""
    own: dict[str, dict[str, str]] = {
        field: {name: name.removeprefix(f"{stem} ") for name in getattr(options, field) or ()}
        for field in ("columns", "exclude")
    }
    while True:
        chosen: dict[str, Any] = {field: list(names.values()) or None for field, names in own.items()}
        try:
            return read(content, replace(options, **chosen)), {*own["columns"], *own["exclude"]}
        except FileError as refusal:
            names = own.get(refusal.field, {})
            rest = {given: name for given, name in names.items() if name != refusal.value}
            if len(rest) == len(names) or (refusal.field == "columns" and not rest):
                raise
            own[refusal.field] = rest


def _told_apart(stems: Sequence[str], files: Sequence[Found]) -> Found:
    """Where the files have the same columns, the more numerous of files and columns are a panel's units."""
    names = Counter(item.name for found in files for item in found)
    variables = Counter(name for found in files for name in {item.variable for item in found})
    alike = len(names) > 1 and min(names.values()) > 1
    told: Found = []
    for stem, found in zip(stems, files, strict=True):
        # Files of one variable each may all call it value; files of different units keep their variable.
        clash = any(names[item.name] > 1 for item in found)
        for item in found:
            unit, variable = item.unit, item.variable
            if unit is None and alike:
                unit, variable = (item.name, stem) if len(names) > len(files) else (stem, item.name)
            elif unit is not None and clash and (variable is None or variables[variable] > 1):
                variable = f"{stem} {variable or ''}".strip()
            name = f"{stem} {item.name}" if names[item.name] > 1 else item.name
            told.append(replace(item, name=name, unit=unit, variable=variable))
    return told
