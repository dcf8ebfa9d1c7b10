"""`cvgen.power`: rejection rates over a grid of tests, processes and levels."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from cvgen.core.locations import StorePath
from cvgen.core.parsing import seed_value, whole
from cvgen.simulation.null_statistics import worker_count
from cvgen.tables.catalogue import open_catalogue
from cvgen.workflows.power.grid import DEFAULT_REPLICATIONS, FITTED_REPLICATIONS, Grid, Setting
from cvgen.workflows.power.rejections import Rate, RejectionCounter
from cvgen.workflows.power.results import PowerResult

_FEWEST_REPLICATIONS, _MOST_REPLICATIONS = 100, 10**9


def power(
    test: str | Iterable[str],
    *,
    alpha: float | Iterable[float] = 0.05,
    errors: str | Iterable[str] | None = None,
    draws: int | Iterable[int] | None = None,
    replications: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    db: StorePath = None,
    **options: Any,
) -> PowerResult:
    """How often `test` rejects at level `alpha`: its size under its null, and otherwise its power.

    `options` are `nobs`, the test's own (`lags` defaults to 0), and those of the process

        y_t = intercept + slope t + wave + change + x_t,    x_t = ar x_{t-1} + u_t,    x_0 = 0.

    `ar` defaults to the test's null. `wave` is (frequency, sine, cosine). `level_change` and
    `slope_change` follow `change_at` or `change_fraction`. The errors u_t take `error_ar`, `error_ma`
    and `t_df`. Any of these, the test and `alpha` may be lists, for a rate at each combination, all from
    the same random numbers. The result depends on the seed, never on `workers`.

    `errors` is "gaussian" (the tables decide), "fitted" or both; by default as in the routine. With "fitted",
    each series is judged by a null fitted to it, with `draws` draws (199, or more below an `alpha` of 0.01).
    `replications` is the number of series: 20,000, or 2,000 if any errors are fitted.

    >>> round(power("adf", nobs=100, trend="ct", ar=0.9, seed=1).rate, 1)
    0.2
    >>> power("adf", nobs=[100, 200], ar=[1, 0.95, 0.9]).rate.shape
    (2, 3)
    """
    grid = Grid.parse({"test": test, **options, "errors": errors, "draws": draws, "alpha": alpha})
    settings = grid.settings()
    counter = checked_runner(grid, replications, seed, workers, db)
    return gather(counter, grid.axes, zip(settings, counter.rates(settings), strict=True))


def checked_runner(
    grid: Grid, replications: object, seed: object, workers: object, db: StorePath
) -> RejectionCounter:
    if replications is None:
        replications = FITTED_REPLICATIONS if grid.fits_errors else DEFAULT_REPLICATIONS
    return RejectionCounter(
        replications=whole("replications", replications, _FEWEST_REPLICATIONS, _MOST_REPLICATIONS),
        seed=seed_value(seed),
        workers=worker_count(workers),
        catalogue=open_catalogue(db),
    )


def gather(
    counter: RejectionCounter, axes: Mapping[str, tuple[Any, ...]], rates: Iterable[tuple[Setting, Rate]]
) -> PowerResult:
    return PowerResult(
        rows=tuple({**setting.options, **rate._asdict()} for setting, rate in rates),
        axes=axes,
        replications=counter.replications,
        seed=counter.seed,
        table_version=counter.catalogue.version,
    )
