"""What holds for every model of the smooth-change and nonlinear tests."""

from itertools import count

import numpy as np
import pytest

from cvgen.core.errors import InputError
from cvgen.families.breaks.saikkonen_lutkepohl.shifts import SHIFTS
from cvgen.families.validation import specify
from cvgen.simulation.batches import statistics_of
from tests.families.running import outcome, walk
from tests.families.twins import null_series

MODELS = [
    *(("saikkonen-lutkepohl", {"trend": trend, "shift": shift}) for trend in ("c", "ct") for shift in SHIFTS),
    *(("kss", {"trend": trend}) for trend in ("n", "c", "ct")),
    *(("lnv", {"trend": trend}) for trend in ("c", "ct")),
    ("lnv", {"trend": "ct", "break_in": "both"}),
]
each_model = pytest.mark.parametrize(("test", "options"), MODELS, ids=str)


@each_model
@pytest.mark.parametrize("scale", [1e-9, -3.7, 1e15])
def test_units_level_and_trend_do_not_matter(test, options, scale):
    y = walk(70, seed=8)
    added = 1e3 * (options["trend"] != "n") + 40.0 * np.arange(70) * (options["trend"] == "ct")
    plain, moved = (outcome(test, series, lags="aic", **options) for series in (y, scale * (y + added)))
    assert moved.statistic == pytest.approx(plain.statistic, abs=1e-8)
    assert (moved.lags, moved.break_dates) == (plain.lags, plain.break_dates)
    assert moved.details == pytest.approx(plain.details)


@each_model
def test_the_shortest_series_allowed_gives_finite_statistics(test, options):
    for nobs in count(1):
        try:
            spec = specify(test, {"nobs": nobs, **options})
            break
        except InputError as refusal:
            assert refusal.field == "nobs"
    series = null_series("random-walk", 4000, nobs, seed=1)
    assert np.isfinite(statistics_of((spec,), series)).all()
    assert np.isfinite([outcome(test, y, **options).statistic for y in series[:20]]).all()
