"""The answers of one routine that ran once for each unit or variable of the data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from cvgen.core.errors import brief
from cvgen.core.parsing import listed
from cvgen.core.series import FailedSeries
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit, stacked

_Answer = TypeVar("_Answer")


class Answers(Sequence[_Answer], Exhibited):
    """An answer for each of `names`, by position or by name. `problems` says why any others have none."""

    def __init__(self, names: Sequence[str], answers: Sequence[_Answer | FailedSeries]) -> None:
        pairs = list(zip(names, answers, strict=True))
        complete = [(name, one) for name, one in pairs if not isinstance(one, FailedSeries)]
        self.names = tuple(name for name, _ in complete)
        self.problems = {name: str(one.error) for name, one in pairs if isinstance(one, FailedSeries)}
        self._answers: tuple[Any, ...] = tuple(one for _, one in complete)

    def __len__(self) -> int:
        return len(self._answers)

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, str):
            return self._answers[key]
        if key not in self.names:
            raise KeyError(self.problems.get(key) or f"{brief(key)} is not among {brief(self.names)}")
        return self._answers[self.names.index(key)]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        some = listed([f"[{brief(each)}].{name}" for each in self.names[:2]])
        raise AttributeError(f"the data gave {len(self)} answers, so choose one first, as in {some}")

    def items(self) -> list[tuple[str, _Answer]]:
        return list(zip(self.names, self._answers, strict=True))

    def to_dict(self) -> dict[str, Any]:
        """By name, in types that JSON can carry."""
        failures = {name: {"name": name, "error": error} for name, error in self.problems.items()}
        return {name: one.to_dict() for name, one in zip(self.names, self._answers, strict=True)} | failures

    def _exhibit(self) -> Exhibit:
        exhibits = {name: one._exhibit() for name, one in zip(self.names, self._answers, strict=True)}
        return stacked(exhibits, self.problems)

    def __repr__(self) -> str:
        failures = (f"Not tested: {brief(name)}: {error}." for name, error in self.problems.items())
        return "\n\n".join([*failures, *map(repr, self._answers)])
