"""What a family's procedure is given to work with.

A family that does more than compute one statistic has a `procedure` module. Its PROCEDURES map an id in the
registry to a function of a runner, that id, the data and the user's options, which returns the answer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Protocol, get_type_hints

from cvgen.core.arrays import Floats
from cvgen.core.definition import Routine
from cvgen.core.null_options import Errors
from cvgen.core.series import Series
from cvgen.core.specification import Specification
from cvgen.results.distribution import Distribution
from cvgen.results.result import Result
from cvgen.results.trial import Judgement, Trial

Options = Mapping[str, Any]


class Runner(Protocol):
    """The pipeline, with the user's choice of null already made."""

    @property
    def errors(self) -> Errors: ...

    @property
    def companions(self) -> bool:
        """False where only the test itself is wanted, as in a screen or a report."""

    def specify(self, test: str, data: Series, options: Options) -> Specification:
        """The test as it will be run on these data."""

    def expecting(self, specs: Iterable[Specification], what: str = "") -> AbstractContextManager[None]:
        """Declare all the tests to come, so that a server can refuse at once and a long wait is announced."""

    def compute(self, test: str, data: Series, options: Options) -> Trial: ...

    def judge(self, trial: Trial) -> Judgement: ...

    def judge_together(self, *trials: Trial) -> list[Judgement]:
        """For statistics of one kernel that have one null on these data, which is then drawn once."""

    def result(self, trial: Trial, judgement: Judgement | None = None) -> Result:
        """Judges the trial, unless that has been done."""

    def run(self, test: str, data: Series, options: Options) -> Result:
        """Specify, compute and judge one statistic, without its family's procedure."""

    def tabulated(self, spec: Specification) -> Distribution:
        """The Gaussian null, simulated if it has to be."""

    def by_tables(self) -> Runner:
        """The same with Gaussian errors."""

    def null_series(self, spec: Specification, judgement: Judgement, count: int, seconds: float) -> Floats:
        """Blocks of series from the null behind a judgement, for so many core-seconds of further work."""


def _one_statistic(runner: Runner, test: str, data: Series, options: Options) -> Result:
    with runner.expecting([runner.specify(test, data, options)]):
        return runner.run(test, data, options)


def procedure_of(routine: Routine) -> Callable[[Runner, str, Series, Options], Any]:
    return _procedures(routine.family).get(routine.id, _one_statistic)


def answer_type(routine: Routine) -> type:
    kind: type = get_type_hints(procedure_of(routine))["return"]
    return kind


@cache
def _procedures(family: str) -> Mapping[str, Callable[..., Any]]:
    """They load on first use, so that look-ups start quickly."""
    name = f"cvgen.families.{family}.procedure"
    return import_module(name).PROCEDURES if find_spec(name) else {}
