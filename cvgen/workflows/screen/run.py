"""Run one test on many series: through the kernels where they serve, and one by one where they don't."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import InputError, SeriesError
from cvgen.core.further_terms import DUMMIES
from cvgen.core.locations import StorePath
from cvgen.core.notes import caveats
from cvgen.core.null_options import split_null_options
from cvgen.core.parsing import as_word
from cvgen.core.progress import progress_bar
from cvgen.core.registry import TESTS, find_one_series_test, find_test
from cvgen.core.series import FailedSeries, Series
from cvgen.core.specification import AUTO, Specification
from cvgen.engine.further_columns import named_columns, pieces_for
from cvgen.engine.pipeline import Pipeline, specify_for
from cvgen.families.validation import revised, specify
from cvgen.nulls.backends import Backend, backend_from
from cvgen.nulls.sources import GaussianNulls, source_for
from cvgen.numerics.multiple_testing import benjamini_hochberg
from cvgen.numerics.terms import candidate_terms
from cvgen.reading.bulk import Bulk, read_bulk, read_one_by_one
from cvgen.reading.inputs import split_series
from cvgen.simulation.workload import available_cores
from cvgen.workflows.screen.pairs import screen_pairs
from cvgen.workflows.screen.result import Screening, distinct

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

_NUMBERS_AT_ONCE = 2**16
# A length at which any options are feasible, to tell a wrong option from a short series.
_AMPLE = 10**6


def screen(
    test: str, data: object, *, client: Client | None = None, db: StorePath = None, **options: Any
) -> Screening:
    """One test on many series, with p-values adjusted for their number.

    Args:
        test: A test's id, such as "adf". One for cointegration, such as "engle-granger", tests every pair,
            with the earlier column as y.
        data: A frame, a mapping by name, or an array with a series in each column; oldest value first.
            Lengths may differ. A series that cannot be tested gets a reason, and does not stop the others.
        options: As for the test's routine, `errors` included.

    Example:
        >>> import cvgen, numpy
        >>> noise = numpy.random.default_rng(0).standard_normal((200, 500))
        >>> found = cvgen.screen("adf", numpy.hstack([noise[:, :10], noise[:, 10:].cumsum(axis=0)]))
        >>> int((found.pvalue <= 0.05).sum()), int((found.pvalue_adjusted <= 0.05).sum())
        (30, 12)
    """
    definition, backend = find_test(test), backend_from(client, db)
    in_pairs = definition.data.takes == "y, x" and not definition.data.several_units
    definition = definition if in_pairs else find_one_series_test(test)
    null_options, test_options = split_null_options(options, definition.errors)
    # The kernels do not examine the series, so by the tables no series is examined.
    fitted = null_options["errors"] == "fitted"
    nulls = source_for(null_options, backend) if fitted else GaussianNulls(backend, only_pvalues=True)
    pipeline = Pipeline(nulls, companions=False, declares_work=False)
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.shape[0] < min(data.shape[1], 5):
        problem = f"the array has {data.shape[0]} rows and {data.shape[1]} columns"
        raise SeriesError("series", data.shape, "a series in each column; try data.T", problem=problem)
    if in_pairs:
        return screen_pairs(definition, data, test_options, pipeline)
    if named_columns(definition, test_options)[0]:
        data, test_options = pieces_for(definition, split_series(data), test_options)
    date = test_options.get("break_at")
    dated = has_date = date is not None and as_word(date) != AUTO
    if test_options.get("nobs") is not None:
        raise InputError("nobs", test_options["nobs"], "no nobs with series: their lengths are used")
    # What the data settle is checked with each series.
    open_options = {name: definition.about.example[name] for name in definition.data.inferred}
    given = {name: value for name, value in test_options.items() if value is not None}
    for name in [option.name for option in DUMMIES if option.name in definition.accepted]:
        dated = given.pop(name, None) is not None or dated
    ample = open_options | given | {"nobs": _AMPLE} | ({"break_at": _AMPLE // 2} if has_date else {})
    try:
        definition = TESTS[specify(test, ample, on_series=True).test]
    except InputError:
        if open_options.keys() <= given.keys():
            raise
    dated = dated or not open_options.keys() <= given.keys()

    # A date or a period has to be found among each series' own labels.
    run = _Run(definition.id, read_one_by_one(data) if dated else read_bulk(data), test_options, backend)
    if null_options["errors"] == "gaussian":
        run.through_kernels(dated=dated)
    run.one_by_one(pipeline)
    refusals = list(run.problems.values())
    if (
        not run.tests
        and len(set(map(str, refusals))) == 1
        and not isinstance(refusals[0], SeriesError)
        and open_options
    ):
        raise refusals[0]
    definition = TESTS[next(iter(run.tests), definition.id)]
    names = distinct(run.bulk.names)
    return Screening(
        test=definition.id,
        title=definition.title,
        errors=null_options["errors"],
        names=names,
        nobs=run.nobs,
        statistic=run.statistic,
        pvalue=run.pvalue,
        pvalue_adjusted=benjamini_hochberg(run.pvalue),
        problems={names[number]: str(error) for number, error in sorted(run.problems.items())},
        notes={names[number]: notes for number, notes in sorted(run.notes.items()) if notes},
        options={name: value for name, value in test_options.items() if value is not None},
    )


class _Run:
    """Series are known by their numbers. One is done once it has a p-value or a problem."""

    def __init__(self, test: str, bulk: Bulk, options: Mapping[str, Any], backend: Backend) -> None:
        self._test, self.bulk, self._options, self._backend = test, bulk, options, backend
        count = len(bulk.names)
        self.statistic, self.pvalue = np.full((2, count), np.nan)
        self.nobs = bulk.stops - bulk.starts if len(bulk.rows) else np.zeros(count, np.int64)
        self.problems: dict[int, InputError] = {}
        self.tests: dict[str, None] = {}  # as specified, where another may stand in
        self.notes: dict[int, tuple[str, ...]] = {}
        for number in {*bulk.checked, *np.flatnonzero(self.nobs < bulk.rows.shape[1]).tolist()}:
            if isinstance(series := bulk.series(number), FailedSeries):
                self.problems[number], self.nobs[number] = series.error, 0
            else:
                self.notes[number], self.nobs[number] = series.notes, len(series)

    def through_kernels(self, *, dated: bool) -> None:
        with ThreadPoolExecutor(available_cores()) as threads:
            for spec, numbers in self._by_specification(dated):
                self.tests[spec.test] = None
                size = max(16, _NUMBERS_AT_ONCE // spec.length // 16 * 16)
                chunks = [numbers[start : start + size] for start in range(0, len(numbers), size)]
                judged = defaultdict(list)
                for parts in threads.map(self._compute, [spec] * len(chunks), chunks):
                    for judged_as, computed in parts:
                        judged[judged_as].append(computed)
                for judged_as, groups in judged.items():
                    self._look_up(judged_as, np.concatenate(groups))

    def one_by_one(self, pipeline: Pipeline) -> None:
        left = [
            number for number in np.flatnonzero(np.isnan(self.pvalue)).tolist() if number not in self.problems
        ]
        with progress_bar("Screening", len(left), log=True) as advance:
            for number in left:
                try:
                    result = pipeline.answer(self._test, self._series(number), self._options)
                except InputError as refusal:
                    self.problems[number] = refusal
                else:
                    self.statistic[number], self.pvalue[number] = result.statistic, result.pvalue
                    self.notes[number], self.tests[result.test] = caveats(result.notes), None
                advance(1)

    def _by_specification(self, dated: bool) -> Iterator[tuple[Specification, Integers]]:
        """Series whose options are refused are left out, to be refused one by one."""
        groups: dict[Specification, list[Integers]] = defaultdict(list)
        readable = np.flatnonzero(self.nobs)
        by_length = readable[np.argsort(self.nobs[readable], kind="stable")]
        cuts = np.flatnonzero(np.diff(self.nobs[by_length])) + 1
        for numbers in by_length[:, None] if dated else np.split(by_length, cuts) if len(readable) else ():
            try:
                groups[specify_for(self._test, self._series(numbers[0]), self._options)].append(numbers)
            except InputError:
                continue
        return ((spec, np.concatenate(parts)) for spec, parts in groups.items())

    def _compute(self, spec: Specification, numbers: Integers) -> list[tuple[Specification, Integers]]:
        """Fills in statistics, and returns the series that got one under the null that judges them."""
        from cvgen.engine.many_statistics import best_waves, prepared_rows, trusted_statistics

        rows = prepared_rows(spec, self._rows(numbers, spec.length))
        self.statistic[numbers] = statistics = trusted_statistics(spec, rows)
        trusted = ~np.isnan(statistics)
        if not (TESTS[spec.test].null.conditions_on_frequency and spec.frequency == AUTO):
            return [(spec, numbers[trusted])]
        chosen = best_waves(spec, rows)
        return [
            (revised(spec, frequency=terms.frequency), numbers[trusted & (chosen == index)])
            for index, terms in enumerate(candidate_terms(spec))
        ]

    def _look_up(self, spec: Specification, numbers: Integers) -> None:
        try:
            if len(numbers):
                self.pvalue[numbers] = self._backend.distribution(spec).pvalue(self.statistic[numbers])
        except InputError as refusal:
            self.statistic[numbers] = np.nan
            self.problems |= dict.fromkeys(numbers.tolist(), refusal)

    def _rows(self, numbers: Integers, nobs: int) -> Floats:
        if nobs == self.bulk.rows.shape[1] and self.bulk.checked.keys().isdisjoint(numbers.tolist()):
            return np.asarray(self.bulk.rows[numbers])
        return np.array([self.bulk.values(number) for number in numbers.tolist()])

    def _series(self, number: int) -> Series:
        series = self.bulk.series(int(number))
        assert isinstance(series, Series)
        return series
