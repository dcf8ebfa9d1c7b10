"""Making and saving matplotlib figures. matplotlib is optional, and loads only here and on demand."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from cvgen.core.errors import CvgenError, InputError, brief

_SUFFIXES = (".png", ".svg", ".pdf")


def check_target(path: str | os.PathLike[str] | None) -> None:
    """Whether a plot could be made and saved there; cheap, so that it can precede a long simulation."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise CvgenError('plots need matplotlib: run pip install ".[plots]" in a clone of cvgen') from None
    if path is None:
        return
    if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() not in _SUFFIXES:
        raise InputError("plot", path, f"a file name that ends in {', '.join(_SUFFIXES)}")
    if not os.path.isdir(Path(path).parent):  # noqa: PTH112  (Path.is_dir raises on an overlong name)
        raise InputError("plot", str(path), "a file in a folder that exists")


def new_axes(*, on_screen: bool, rows: int = 1) -> Any:
    """A figure that is only saved stays out of pyplot, which would keep it alive and want a display."""
    if on_screen:
        from matplotlib.pyplot import figure as new_figure
    else:
        from matplotlib.figure import Figure as new_figure  # type: ignore[assignment]
    return new_figure(figsize=(7, 4.5), layout="constrained").subplots(rows, sharex=True)


def save(figure: Any, path: str | os.PathLike[str]) -> None:
    try:
        figure.savefig(path, dpi=150)
    except OSError as failure:
        problem = f"{brief(str(path))} cannot be written ({failure.strerror})"
        raise InputError("plot", str(path), "a file that can be written", problem=problem) from None
