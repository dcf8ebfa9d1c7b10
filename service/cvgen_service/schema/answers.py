"""The shapes of answers. They describe; the routes write their JSON themselves."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, WithJsonSchema, create_model

from cvgen.core.null_options import Errors
from cvgen.core.options import SHARED_OPTIONS
from cvgen.core.registry import OPTIONS
from cvgen.core.shapes import Takes
from cvgen.results.distribution import Source
from cvgen_service.problems import KINDS, TYPE_PREFIX
from cvgen_service.settings import Limits

Tail = Literal["low", "high"]
Scalar = bool | int | float | str | None
OptionValue = Scalar | list[Scalar]


class _Closed(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _Open(BaseModel):
    """The library's own `to_dict`, to which a family or a later release may add fields."""

    model_config = ConfigDict(extra="allow")


class Problem(_Closed):
    """An RFC 9457 problem document."""

    type: str = Field(json_schema_extra={"enum": [TYPE_PREFIX + kind for kind in KINDS]})
    title: str
    status: int
    detail: str = Field(description="One line, fit to show to a user.")
    field: str
    value: Scalar = Field(description="The value received, or a short description of it.")
    allowed: str
    limit: str | None = Field(default=None, description="The setting that the request went past.")
    can_simulate: bool | None = Field(default=None, description="Whether this server would simulate it.")
    estimated_seconds: float | None = Field(default=None, description="How long that would take.")


class Progress(_Closed):
    """A job that is not done yet."""

    state: Literal["queued", "running"]
    progress: float = Field(ge=0, le=1, description="The share of this step that is done.")
    step: str
    estimated_seconds: float | None = Field(description="The running time of the steps foreseen so far.")
    job: str
    location: str


def _with_options(title: str, names: Iterable[str]) -> Any:
    """A model with a field for each of these options, as resolved."""
    members: dict[str, Any] = {}
    for name in names:
        schema = WithJsonSchema({"anyOf": [OPTIONS[name].schema(), {"type": "null"}]})
        members[name] = (Annotated[OptionValue, schema], Field(default=None, description=OPTIONS[name].help))
    return create_model(title, __base__=_Closed, **members)


_Options = _with_options("Options", OPTIONS)
_ResultOptions = _with_options("ResultOptions", (name for name in OPTIONS if name not in SHARED_OPTIONS))


class _Provenance(_Options):  # type: ignore[misc, valid-type]
    test: str
    simulated: str | None = Field(default=None, description="For several series, the null in words.")
    rejects: Tail
    source: Source
    replications: int
    seed: int
    table_version: str


class PValue(_Provenance):
    pvalue: float = Field(ge=0, le=1)
    pvalue_se: float = Field(description="The Monte Carlo standard error.")
    extrapolated: bool = Field(description="The statistic lies past the simulated quantiles.")
    statistic: float
    critical_values: dict[str, float]


class PValueColumns(_Provenance):
    """The answer to `statistics`: an entry in each list for each of them."""

    pvalue: list[float]
    pvalue_se: list[float]
    extrapolated: list[bool]
    critical_values: dict[str, float]


class PValueItems(_Closed):
    results: list[PValue | Problem]


class CriticalValues(_Provenance):
    critical_values: dict[str, float]
    critical_values_se: dict[str, float | None]
    extrapolated: bool


class Distribution(_Provenance):
    levels: list[float] = Field(description="Cumulative probabilities.")
    quantiles: list[float]
    quantile_se: list[float | None]


class Break(_Closed):
    last_of_old: str
    first_of_new: str


class Episode(_Open):
    """Explosive dates, in the series' labels and as positions from 1."""

    start: str
    end: str
    peak: str
    start_at: int
    end_at: int
    duration: int
    ongoing: bool


class Quantiles(_Closed):
    levels: list[float]
    quantiles: list[float]


class Regression(_Open):
    """In the data's units, with time counted from 1."""

    dependent: str
    names: list[str]
    coefficients: list[float | None]
    standard_errors: list[float | None]
    t_ratios: list[float | None]
    residuals: list[float]


class Result(_ResultOptions):  # type: ignore[misc, valid-type]
    """A test on one series. An option that the test does not take is null, and a family may add fields."""

    model_config = ConfigDict(extra="allow")

    test: str
    title: str
    name: str | None
    names: list[str]
    transformations: list[Literal["log", "diff"]]
    statistic: float
    pvalue: float = Field(description="Allows for every search that was run.")
    pvalue_se: float
    pvalue_fixed: float | None = Field(
        description="The tables', with the chosen lags and frequency as given."
    )
    pvalue_gaussian: float | None = Field(description="The tables'; null if a fitted test found none ready.")
    critical_values: dict[str, float]
    rejects: Tail
    null_hypothesis: str
    alternative: str
    decision: str
    nobs: int
    nobs_used: int
    options: dict[str, OptionValue] = Field(description="The test as it was asked for, with its defaults.")
    trend: str | None
    lags: int
    lag_rule: str | None
    max_lags: int | None
    frequency: float | str | None
    max_frequency: int | None
    break_in: str | None
    break_at: int | list[int] | None
    break_dates: list[Break]
    break_searched: bool
    breaks: int | None
    trim: float | None
    source: Source
    extrapolated: bool
    table_version: str
    notes: list[str]
    note_codes: list[str] = Field(description="For each note, a code that does not change with its wording.")
    details: dict[str, Any]
    f_test: "Result | None"
    t_test: "Result | None"
    parts: "dict[str, Result]" = Field(description="HEGY's other statistics, or a panel's units.")
    episodes: list[Episode]
    findings: list[list[str]] = Field(description="What the parts or the episodes show: labels and texts.")
    pvalue_i0: float | None = Field(description="A bounds test's, if x is I(0).")
    critical_values_i0: dict[str, float] | None
    errors: Errors
    error_model: str | None = Field(description="What was fitted, in words.")
    errors_doubtful: bool | None = Field(description="The series contradicts the tables' assumptions.")
    replications: int
    seed: int
    null: Quantiles | None = Field(
        description="The fitted null, or a panel's; the others are at /v1/distribution."
    )
    regression: Regression | None
    fitted_trend: list[float | None] | None


class Johansen(_Open):
    """The cointegrating rank of several series. The tests are listed by rank, from 0."""

    names: list[str]
    rank: int
    conclusion: str
    alpha: float
    trace: list[Result]
    max_eigenvalue: list[Result]
    eigenvalues: list[float]
    terms: list[str]
    vectors: list[list[float]] = Field(
        description="A row for each of the terms, and a column for each relation."
    )
    loadings: list[list[float]]
    relations: list[str]
    notes: list[str]


class Order(_Open):
    """The order of integration of one series."""

    name: str | None
    order: int
    conclusion: str
    weak: bool = Field(description="A note gives a reason to doubt the order.")
    doubts: list[str]
    max_order: int
    alpha: float
    trend: str
    steps: list[Result] = Field(description="The ADF tests that decided, from the most differenced down.")
    checks: list[Result] = Field(description="KPSS tests of the conclusion.")
    seasonal: int | None = Field(description="The period of the seasons that the tests allowed for.")
    seasonal_roots: bool
    hegy: Result | None
    notes: list[str]


class PanelOrder(_Open):
    """The order of integration of each variable in a panel."""

    variables: list[dict[str, Any]]
    problems: dict[str, str]
    conclusion: str
    options: dict[str, OptionValue]


class Breaks(_Open):
    """The breaks in one series. Positions count from 1, and a date is the last of its regime."""

    name: str | None
    nobs: int
    options: dict[str, OptionValue]
    conclusion: str
    unit_root_rejected: bool = Field(description="If so Bai and Perron's tests decided; if not, hlt.")
    break_in: Literal["mean", "trend", "slope"]
    break_dates: list[Break]
    break_at: list[int]
    intervals: list[dict[str, str]] = Field(description="Each date's 95% interval: earliest and latest.")
    intervals_at: list[list[int]]
    regimes: list[dict[str, Any]]
    first_at: int = Field(description="The position of the first of labels, values and fitted.")
    labels: list[str]
    values: list[float]
    fitted: list[float] = Field(description="The regimes' trend.")
    tests: list[Result]
    sequential: list[dict[str, float]]
    notes: list[str]
    note_codes: list[str]


class Column(_Open):
    name: str | None
    values: list[float]
    labels: list[str] | None
    notes: list[str]
    unit: str | None = None
    variable: str | None = None
    warnings: list[str] = Field([], description="The notes that change a result's meaning; absent if none.")


class Failure(_Open):
    name: str
    error: str


class Columns(_Closed):
    series: list[Column]
    problems: list[Failure] = Field([], description="Series that cannot be read; absent if there are none.")
    advice: list[str] = Field([], description="With several problems, options that would avoid them all.")


class Report(BaseModel):
    """`cvgen.Report.to_dict`; each test in it holds a Result."""

    options: dict[str, OptionValue]
    table_versions: list[str]
    notes: list[str]
    series: list[dict[str, Any]]
    warnings: list[str]
    panel: dict[str, Any] | None = None
    cointegration: dict[str, Any] | None = None


class OnlyWith(_Closed):
    name: str
    words: list[str]


class ReportOption(_Closed):
    label: str
    help: str
    choices: list[str] | None = Field(description="Where the option takes nothing else.")
    words: list[str] = Field(description="The words that it takes, beside any numbers.")
    only_with: OnlyWith | None = Field(description="It applies only while that option is one of those words.")
    takes_list: bool
    names_series: bool = Field(description="On data, it takes the names of some of the series.")
    default: Scalar = Field(description="In a look-up; null if there is none or it depends on T.")


class Option(ReportOption):
    series_default: Scalar
    required: bool
    series_required: bool


class Tabulated(_Closed):
    options: dict[str, str] = Field(description="`fixed` stands for a number of lags, `known` for a date.")
    nobs: list[tuple[int, int | Literal["inf"]]] = Field(description="Runs of lengths, first and last.")
    most_lags: int = Field(description="At the longest simulated length; short series have fewer.")


class _Routine(_Closed):
    id: str
    title: str
    topic: str
    takes: Takes
    several_variables: bool
    several_units: bool
    errors: Errors = Field(description="The null that it uses on data by default.")
    method: str
    references: list[str]


class Procedure(_Routine):
    """Several tests that run on data as one."""

    tests: list[str]
    options: dict[str, ReportOption]


class Test(_Routine):
    lookup_only: list[str] = Field(description="Options that the data settle.")
    tail: Tail
    null_hypothesis: str
    alternative: str
    trends: list[str]
    lag_rules: list[str]
    options: dict[str, Option]
    tabulated: list[Tabulated]


class Tests(_Closed):
    tests: list[Test]
    procedures: list[Procedure]
    report_options: dict[str, ReportOption]
    order_options: dict[str, ReportOption]
    breaks_options: dict[str, ReportOption]
    panel_order_options: dict[str, ReportOption]
    rank_options: dict[str, ReportOption]
    null_options: dict[str, ReportOption]
    limits: Limits
    table_version: str
    version: str


class Health(_Closed):
    status: Literal["ok"]
    version: str
    table_version: str
