"""Get a file's bytes, tell its format from them, and hand them to that format's reader."""

from __future__ import annotations

import re
from pathlib import Path

from cvgen.core.errors import FileError, brief
from cvgen.reading.decoding import decode
from cvgen.reading.delimited import read_delimited
from cvgen.reading.dta import read_dta
from cvgen.reading.grid import Grid, byte_allowance, check_bytes
from cvgen.reading.options import Options
from cvgen.reading.xlsx import read_xlsx

# Before release 117 a Stata file opens with its release, its byte order and a 1.
_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01")
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook or a password-protected one",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF-": "a PDF document",
    b"PAR1\x15": "a Parquet file",
}
_SUPPORTED = "CSV or other delimited text, .xlsx or Stata .dta; save it as one of those"


def read_grid(source: str | Path | bytes, options: Options) -> Grid:
    content = source if isinstance(source, bytes) else _load(source, options.max_cells)
    check_bytes(len(content), options.max_cells)
    for signature, kind in _UNSUPPORTED.items():
        if content.startswith(signature):
            raise FileError("file", kind, _SUPPORTED, problem=f"the file is {kind}")
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_xlsx(content, options.sheet, options.max_cells)
    if options.sheet is not None:
        problem = f"the file is not a workbook, so it has no sheet {brief(options.sheet)}"
        raise FileError("sheet", options.sheet, "--sheet only with an .xlsx file", problem=problem)
    if _STATA.match(content):
        return read_dta(content, options.max_cells)
    text, notes = decode(content, options.encoding, options.names)
    if re.match(r'\s*(<[!?]|<html|<table|\{\s*"|\[\s*[\[{])', text, re.IGNORECASE):
        raise FileError("file", text[:20], _SUPPORTED, problem="the file is HTML, XML or JSON")
    return read_delimited(text, options, notes)


def _load(source: str | Path, max_cells: int | None) -> bytes:
    if not isinstance(source, str | Path):
        raise FileError("file", source, "a path, or a file's content as bytes")
    try:
        with Path(source).open("rb") as file:
            return file.read(-1 if max_cells is None else byte_allowance(max_cells) + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        problem = f"cannot read {brief(str(source))}: {reason.lower()}"
        raise FileError("file", str(source), "the path of a data file", problem=problem) from None
