"""Run a routine on several pieces of data, with the work of them all admitted before any begins."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.series import FailedSeries, Series
from cvgen.engine.pipeline import analyse
from cvgen.engine.routine_calls import for_each
from cvgen.nulls.backends import EmbeddedTables, Work
from cvgen_service.tasks.context import Context


class _DeclaredError(Exception):
    """Its argument is the work that a procedure declared."""


class _StopAtDeclaration(EmbeddedTables):
    def admit(self, work: Work) -> None:
        raise _DeclaredError(work)


def analyse_each(
    test: str, pieces: Sequence[Series | FailedSeries], options: Mapping[str, Any], context: Context
) -> list[Any]:
    works: list[Work] = []
    for piece in pieces:
        try:
            with suppress(InputError):  # it fails again below, in its place among the answers
                if isinstance(piece, Series):
                    analyse(test, piece, options, _StopAtDeclaration(context.catalogue))
        except _DeclaredError as declared:
            works.append(declared.args[0])
    context.admit(Work.together(works))
    return for_each(pieces, lambda piece: analyse(test, piece, options, context, declares_work=False))
