"""Get a file's bytes, tell its format from them, and hand them to that format's reader."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import chain
from pathlib import Path

from cvgen.core.errors import FileError, brief
from cvgen.reading.formats.archives import is_packed, unpack, workbook_kind
from cvgen.reading.formats.decoding import decode
from cvgen.reading.formats.delimited import read_delimited
from cvgen.reading.formats.gretl import read_gretl
from cvgen.reading.formats.json_records import read_json
from cvgen.reading.formats.other_workbooks import read_other_workbook, read_xls
from cvgen.reading.formats.parquet import read_parquet
from cvgen.reading.formats.r_data import read_r_data
from cvgen.reading.formats.statistical import read_spss, read_stata
from cvgen.reading.formats.xlsx import read_xlsx
from cvgen.reading.grid import SUPPORTED, Grid, byte_allowance, check_bytes
from cvgen.reading.options import Options

_READERS = {
    # Before release 117 a Stata file opens with its release, its byte order and a 1.
    re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01"): read_stata,
    re.compile(rb"\$FL[23]"): read_spss,
    re.compile(rb"PAR1[\x00-\x08\x15\x16\x18\x19]"): read_parquet,
    re.compile(
        rb"(RD[ABX][23]\r?\n)?(X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n)"
    ): read_r_data,
    re.compile(rb"(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*){0,3}<gretldata"): read_gretl,
}
_FROM_EVIEWS = "its series saved from EViews as an Excel or text file, as with: pagesave(type=text) data.csv"
_UNSUPPORTED = {
    re.compile(rb"%PDF-"): ("a PDF document", SUPPORTED),
    re.compile(rb"New MicroTSP Workfile|EViews File V"): ("an EViews workfile", _FROM_EVIEWS),
    re.compile(rb"gretl-purebin"): ("a binary gretl data set", "it saved from gretl as .gdt or .csv"),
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
    if grid.delimiter is None:
        # A format that stores a text once may repeat it in a million cells, and the reader would copy each.
        letters = sum(map(len, chain.from_iterable(grid.rows)))
        if letters > 2**26 + byte_allowance(sum(map(len, grid.rows))):
            problem = f"the file is too large: its cells hold {letters:,} characters"
            raise FileError("file", letters, "the data without their columns of long texts", problem=problem)
    return replace(grid, notes=(*notes, *grid.notes))


def _read_content(content: bytes, options: Options) -> Grid:
    for signature, (description, allowed) in _UNSUPPORTED.items():
        if signature.match(content):
            raise FileError("file", description, allowed, problem=f"the file is {description}")
    kind = workbook_kind(content)
    read = next((read for pattern, read in _READERS.items() if pattern.match(content)), None)
    if kind == "xlsx":
        return read_xlsx(content, options.sheet, options.max_cells)
    if kind == "xls":
        return read_xls(content, options)
    if kind is not None:
        return read_other_workbook(content, kind, options.sheet, options.max_cells)
    if options.sheet is not None and not (read is read_r_data and content.startswith(b"RD")):
        problem = f"the file is not a workbook, so it has no sheet {brief(options.sheet)}"
        allowed = "--sheet only with a workbook, a zip archive or an R workspace"
        raise FileError("sheet", options.sheet, allowed, problem=problem)
    if read is not None:
        return read(content, options)
    text, notes = decode(content, options.encoding, options.names)
    if re.match(r"\s*(<[!?]|<html|<table)", text, re.IGNORECASE):
        raise FileError("file", text[:20], SUPPORTED, problem="the file is HTML or XML")
    if re.match(r'\s*(\{\s*"|\[\s*[\[{])', document := _without_fence(text)):
        return read_json(document, options, notes)
    return read_delimited(text, options, notes)


def _without_fence(text: str) -> str:
    """What lies between Markdown's code fences, where they enclose the whole text."""
    opening, _, rest = text.strip().partition("\n")
    return rest.removesuffix("```") if re.fullmatch(r"```\w*\s*", opening) and rest.endswith("```") else text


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
