"""The tuned constants are those that the recorded study justifies, and the code still gives its rates."""

import pytest

from benchmarks.fitted_constant_cases import CASES
from benchmarks.fitted_constants import FILE, decisions
from benchmarks.fitted_files import read_rows
from cvgen.nulls import tuning

ROWS = read_rows(FILE)
CONSTANTS = {name: value for name, value in vars(tuning).items() if name.isupper()}


def effect(row):
    """In standard errors, of which one series is the least."""
    error = max(float(row["se_of_difference"]), 100 / int(row["series"]))
    return abs(float(row["percent_changed"]) - float(row["percent"])) / error


def test_a_changed_or_new_constant_needs_the_study_run_again():
    assert {row["constant"]: float(row["value"]) for row in ROWS} == CONSTANTS


def test_only_the_constants_that_are_kept_for_released_pvalues_make_no_difference():
    idle = set(CONSTANTS) - {row["constant"] for row in ROWS if effect(row) > 3}
    assert idle == {"SPIKE_PENALTY", "DAMPING_KURTOSIS_POWER"}


@pytest.mark.parametrize(
    "label",
    [
        "adf, root 0.5, T = 57",
        "kpss, walk",
        "pp, MA -0.5, jump",
        "pp, MA -0.5, calming",
        "adf without lags, AR -0.5",
        "checks of adf, MA -0.5",
    ],
)
def test_the_code_still_gives_the_recorded_rate(label):
    (recorded,) = {float(row["percent"]) for row in ROWS if row["case"] == label}
    # Another processor's rounding may move a series or two across a threshold.
    assert 100 * decisions(CASES[label]).mean() == pytest.approx(recorded, abs=200 / CASES[label].series)
