"""What every kind of result can turn itself into."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from cvgen.core.errors import CvgenError, InputError, brief
from cvgen.core.parsing import choice
from cvgen.results.exhibits import plain
from cvgen.results.exhibits.latex import as_latex
from cvgen.results.exhibits.model import Exhibit

FilePath = str | os.PathLike[str]

EXTENSIONS = {
    ".csv": "csv",
    ".md": "markdown",
    ".tex": "latex",
    ".html": "html",
    ".htm": "html",
    ".docx": "docx",
    ".txt": "text",
}


def _each(render: Callable[[Exhibit], str]) -> Callable[[Sequence[Exhibit]], str]:
    return lambda exhibits: "\n\n".join(map(render, exhibits))


def _as_word(exhibits: Sequence[Exhibit]) -> bytes:
    from cvgen.results.exhibits.word import as_word  # python-docx is slow to import

    return as_word(exhibits)


EXPORTS: dict[str, Callable[[Sequence[Exhibit]], str | bytes]] = {
    "text": _each(plain.as_text),
    "csv": plain.as_csv,
    "markdown": _each(plain.as_markdown),
    "latex": _each(as_latex),
    "html": plain.as_html_page,
    "docx": _as_word,
}


def exported(exhibits: Sequence[Exhibit], format: object) -> str | bytes:
    return EXPORTS[choice("format", format, EXPORTS)](exhibits)


def format_for(path: FilePath, extensions: Mapping[str, str] = EXTENSIONS) -> str:
    extension = Path(path).suffix.lower()
    if extension not in extensions:
        raise InputError("output", str(path), f"a name ending in {', '.join(extensions)}, or a format")
    return extensions[extension]


def write_file(path: FilePath, content: str | bytes) -> None:
    """Text is written in UTF-8."""
    try:
        if isinstance(content, bytes):
            Path(path).write_bytes(content)
        else:
            Path(path).write_text(content + "\n", encoding="utf-8", errors="backslashreplace")
    except (OSError, ValueError) as failure:
        problem = f"cannot write {brief(str(path))}: {getattr(failure, 'strerror', failure)}"
        raise InputError("output", str(path), "a path that can be written", problem=problem) from None


def pandas_module() -> Any:
    try:
        import pandas
    except ImportError:
        raise CvgenError("to_pandas needs pandas: pip install pandas") from None
    return pandas


class Exhibited(ABC):
    """A result that describes itself once, as an `Exhibit`, and so has every format."""

    @abstractmethod
    def _exhibit(self) -> Exhibit: ...

    def to_pandas(self) -> Any:
        """The main table as a DataFrame of exact values, with the specification and the notes."""
        return pandas_module().DataFrame(plain.records(self._exhibit()))

    def to_latex(self) -> str:
        """A table for a paper. It needs no package."""
        return as_latex(self._exhibit())

    def to_markdown(self) -> str:
        """The same table in Markdown."""
        return plain.as_markdown(self._exhibit())

    def method(self) -> str:
        """What was done, in a sentence or two for a paper, and then the references."""
        exhibit = self._exhibit()
        return "\n\n".join(filter(None, [exhibit.method, "\n".join(exhibit.references)]))

    def save(self, path: FilePath, format: str | None = None) -> None:
        """Write a .csv, .md, .tex, .html, .docx or .txt file, by default as the path's extension says."""
        write_file(path, exported([self._exhibit()], format or format_for(path)))

    def __repr__(self) -> str:
        return plain.as_text(self._exhibit())

    def _repr_html_(self) -> str:
        return plain.as_html(self._exhibit())
