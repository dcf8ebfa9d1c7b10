"""The command line. Each command imports what it needs when it runs, so that look-ups start quickly."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from cvgen.cli.plain_pvalue import run_if_plain
from cvgen.core.errors import CvgenError
from cvgen.core.text import printable

BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit 0, or 2 with one line on standard error for bad input."""
    arguments = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    _set_encodings()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            status = _run(arguments)
        sys.stdout.flush()
        return status
    except CvgenError as refusal:
        return _fail(str(refusal))
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains on its way out
        return 0
    except Exception as failure:
        # Usage errors; typer does not export their class in every release.
        if hasattr(failure, "format_message"):
            return _fail(" ".join(failure.format_message().split()))
        raise


def _run(arguments: Sequence[str]) -> int:
    if run_if_plain(arguments):
        return 0
    from cvgen.cli.program import run_program

    return run_program(arguments)


def _set_encodings() -> None:
    """Files and pipes get UTF-8, as the reports declare; Windows would give them its code page."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A column's name must not crash the output on a terminal that cannot show it.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def _fail(message: str) -> int:
    print(f"cvgen: {printable(message)}", file=sys.stderr)
    return BAD_INPUT


def _show_warning(message: object, *where: Any, **more: Any) -> None:
    print(f"cvgen: {printable(str(message))}", file=sys.stderr)
