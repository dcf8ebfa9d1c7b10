import pytest
from scipy import stats

import cvgen


def test_the_length_is_the_one_that_the_noncentral_f_gives():
    def exact_power(nobs):
        return stats.ncf.sf(stats.f.isf(0.05, 2, nobs - 3), 2, nobs - 3, 0.3**2 * nobs / 2)

    exact = next(nobs for nobs in range(20, 1000) if exact_power(nobs) >= 0.8)
    found = cvgen.required_length("fourier-kpss-f", frequency=1, wave=(1, 0.3, 0), power=0.8)
    low, high = found.interval
    assert low < found.nobs < high
    # The interval is about four standard errors wide.
    assert abs(found.nobs - exact) <= high - low
    slope = exact_power(exact) - exact_power(exact - 1)
    assert high - low == pytest.approx(2 * 1.96 * found.se / slope, rel=0.5)

    rates = cvgen.power(
        "fourier-kpss-f", frequency=1, wave=(1, 0.3, 0), nobs=[found.nobs - 1, found.nobs]
    ).rate
    assert rates[0] < 0.8 <= rates[1] == found.rate


def test_an_unreachable_power_names_the_bound():
    with pytest.raises(cvgen.InputError, match=r"no length up to 40 reaches power 0\.8 \(the most was 0\.0"):
        cvgen.required_length("adf", ar=0.99, max_nobs=40)


def test_the_search_starts_at_the_shortest_feasible_length():
    found = cvgen.required_length(
        "fourier-kpss-f", frequency=1, wave=(1, 5, 0), level_change=0.1, change_at=30
    )
    assert found.nobs == 31


def test_a_power_reached_at_once_has_no_lower_end():
    found = cvgen.required_length("adf", ar=-0.5)
    assert (found.nobs, found.interval) == (20, (None, 20))
    assert "fewer may be too" in str(found)


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"ar": None}, "ar"),
        ({"ar": [0.8, 0.9]}, "ar"),
        ({"nobs": 100}, "nobs"),
        ({"power": 0.05}, "power"),
        ({"power": 80}, "power"),
        ({"max_nobs": 10}, "max_nobs"),
        ({"lags": 40, "max_nobs": 50}, "lags"),
        ({"trim": 0.1}, "trim"),
    ],
)
def test_refusals_name_the_option(options, field):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.required_length("adf", **{"ar": 0.9, **options})
    assert refusal.value.field == field
