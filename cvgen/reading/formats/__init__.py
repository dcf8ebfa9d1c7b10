"""Get a file's bytes, tell its format from them, and hand them to that format's reader."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from cvgen.core.errors import FileError, brief
from cvgen.reading.formats.archives import is_packed, unpack, workbook_kind
from cvgen.reading.formats.decoding import decode
from cvgen.reading.formats.delimited import read_delimited
from cvgen.reading.formats.other_workbooks import read_other_workbook
from cvgen.reading.formats.parquet import read_parquet
from cvgen.reading.formats.rds import read_rds
from cvgen.reading.formats.statistical import read_spss, read_stata
from cvgen.reading.formats.xlsx import read_xlsx
from cvgen.reading.grid import SUPPORTED, Grid, byte_allowance, check_bytes
from cvgen.reading.options import Options

_READERS = {
    # Before release 117 a Stata file opens with its release, its byte order and a 1.
    re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01"): read_stata,
    re.compile(rb"\$FL[23]"): read_spss,
    re.compile(rb"PAR1[\x00-\x08\x15\x16\x18\x19]"): read_parquet,
    re.compile(rb"X\n\0\0\0[\2\3]"): read_rds,
}
_UNSUPPORTED = {
    b"%PDF-": "a PDF document",
    b"RDX2\n": "an R workspace, not one object from saveRDS",
    b"RDX3\n": "an R workspace, not one object from saveRDS",
}
_MOST_WRAPPINGS = 2  # such as a zip archive around an .rds file, which is itself compressed


def read_grid(source: object, options: Options) -> Grid:
    content = source if isinstance(source, bytes) else _load(source, options.max_cells)
    check_bytes(len(content), options.max_cells)
    notes: tuple[str, ...] = ()
    for _ in range(_MOST_WRAPPINGS):
        if is_packed(content):
            content, sheet, note = unpack(content, options.sheet, options.max_cells)
            options, notes = replace(options, sheet=sheet), (*notes, *note)
    grid = _read_content(content, options)
    return replace(grid, notes=(*notes, *grid.notes))


def _read_content(content: bytes, options: Options) -> Grid:
    for signature, description in _UNSUPPORTED.items():
        if content.startswith(signature):
            raise FileError("file", description, SUPPORTED, problem=f"the file is {description}")
    if (kind := workbook_kind(content)) == "xlsx":
        return read_xlsx(content, options.sheet, options.max_cells)
    if kind is not None:
        return read_other_workbook(content, kind, options.sheet, options.max_cells)
    if options.sheet is not None:
        problem = f"the file is not a workbook, so it has no sheet {brief(options.sheet)}"
        raise FileError(
            "sheet", options.sheet, "--sheet only with a workbook or a zip archive", problem=problem
        )
    for pattern, read in _READERS.items():
        if pattern.match(content):
            return read(content, options.max_cells)
    text, notes = decode(content, options.encoding, options.names)
    if re.match(r'\s*(<[!?]|<html|<table|\{\s*"|\[\s*[\[{])', text, re.IGNORECASE):
        raise FileError("file", text[:20], SUPPORTED, problem="the file is HTML, XML or JSON")
    return read_delimited(text, options, notes)


def _load(source: object, max_cells: int | None) -> bytes:
    if not isinstance(source, str | Path):
        raise FileError("file", source, "a path, a file's content as bytes, or a frame")
    try:
        with Path(source).open("rb") as file:
            return file.read(-1 if max_cells is None else byte_allowance(max_cells) + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        problem = f"cannot read {brief(str(source))}: {reason.lower()}"
        raise FileError("file", str(source), "the path of a data file", problem=problem) from None
