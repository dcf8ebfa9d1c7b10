"""Unpack gzip, bzip2, xz and zip, within a limit whatever sizes the archive claims."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import zipfile
from pathlib import PurePosixPath
from typing import Any

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.grid import (
    SUPPORTED,
    byte_allowance,
    check_bytes,
    check_cells,
    damage_reported,
    folded,
    listing,
)

LARGEST_UNPACKED = 2**30

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_STREAMS: dict[re.Pattern[bytes], Any] = {
    re.compile(rb"\x1f\x8b"): gzip.open,
    re.compile(rb"BZh[1-9]1AY&SY"): bz2.open,
    re.compile(rb"\xfd7zXZ\0"): lzma.open,
}
_WORKBOOK_PARTS = {"xl/workbook.bin": "xlsb", "content.xml": "ods"}
_NOT_DATA = re.compile(r"(^|/)(__macosx/|\.)|meta_?data|read_?me|licen[cs]e|\.(pdf|html?|xml|json|docx?|md)$")
_TAGS_PER_CELL = 10
_TAGS_OF_STYLES = 100_000


def workbook_kind(content: bytes) -> str | None:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if not content.startswith(_ZIP):
        return None
    with damage_reported("a workbook or zip archive"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = set(archive.namelist())
    if names & {"word/document.xml", "ppt/presentation.xml"}:
        raise FileError("file", "zip", SUPPORTED, problem="the file is a Word or PowerPoint document")
    parts = (kind for part, kind in _WORKBOOK_PARTS.items() if part in names)
    return next(parts, "xlsx" if any(name.startswith("xl/") for name in names) else None)


def is_packed(content: bytes) -> bool:
    if content.startswith(_ZIP):
        return workbook_kind(content) is None
    return any(signature.match(content) for signature in _STREAMS)


def unpack(content: bytes, sheet: str | None, max_cells: int | None) -> tuple[bytes, str | None, list[str]]:
    """The file inside, `sheet` unless it served to choose that file, and a note on the choice."""
    with damage_reported("a compressed file"):
        for signature, opener in _STREAMS.items():
            if signature.match(content):
                with opener(io.BytesIO(content)) as stream:
                    return _read_limited(stream, max_cells), sheet, []
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [member.filename for member in archive.infolist() if not member.is_dir()]
            name, sheet = _choose(names, sheet)
            _check_method(archive.getinfo(name))
            with archive.open(name) as stream:
                notes: list[str] = [Note("sheet", f"File {brief(name)} of the archive was read.")] * (
                    len(names) > 1
                )
                return _read_limited(stream, max_cells), sheet, notes


def workbook_parts(content: bytes, max_cells: int | None) -> dict[str, bytes]:
    parts, tags = {}, 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()), max_cells)
        for member in archive.infolist():
            _check_method(member)
            with archive.open(member) as packed:
                part = parts[member.filename] = packed.read(member.file_size)
            if b"<!ENTITY" in part.replace(b"\0", b""):
                raise zipfile.BadZipFile("XML entities, which workbooks do not use")
            tags += part.count(b"<")
            check_cells((tags - _TAGS_OF_STYLES) // _TAGS_PER_CELL, max_cells)
    return parts


def repacked(parts: dict[str, bytes]) -> io.BytesIO:
    """An archive without compression, so that its reader meets only what was checked."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as plain:
        for name, part in parts.items():
            plain.writestr(name, part)
    copy.seek(0)
    return copy


def _choose(names: list[str], sheet: str | None) -> tuple[str, str | None]:
    for name in names:
        if sheet is not None and folded(sheet) in (folded(name), folded(PurePosixPath(name).name)):
            return name, None
    data = [name for name in names if not _NOT_DATA.search(name.lower())] or names
    if len(data) == 1:
        return data[0], sheet
    if not data:
        raise FileError("file", "zip", "a data file in it", problem="the archive is empty")
    problem = "the archive holds several files" + (f", and none is named {brief(sheet)}" if sheet else "")
    raise FileError("sheet", sheet, f"--sheet with one of {listing(data)}", problem=problem)


def _check_method(member: zipfile.ZipInfo) -> None:
    """zipfile unpacks the other methods without a bound."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or member.flag_bits & 1:
        problem = "the archive has a password or an unusual compression"
        raise FileError("file", "zip", "the file unpacked", problem=problem)


def _read_limited(stream: Any, max_cells: int | None) -> bytes:
    limit = LARGEST_UNPACKED if max_cells is None else min(LARGEST_UNPACKED, byte_allowance(max_cells))
    unpacked = io.BytesIO()
    while unpacked.tell() <= limit and (block := stream.read(2**20)):
        unpacked.write(block)
    check_unpacked_size(unpacked.tell(), max_cells)
    return unpacked.getvalue()


def check_unpacked_size(size: int, max_cells: int | None) -> None:
    check_bytes(size, max_cells)
    if size > LARGEST_UNPACKED:
        allowed = f"at most {LARGEST_UNPACKED:,} bytes; unpack it first, or save it as CSV"
        raise FileError("file", size, allowed, problem="the file is too large when unpacked")
