"""`errors="fitted"` through the routines, the command line, HTTP and a client."""

import json

import numpy as np
import pytest

import cvgen
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen_service.schema import answers
from tests.samples import arma_walks, run, walk

Y = arma_walks()[1]


@pytest.mark.parametrize("test", ONE_SERIES_TESTS)
def test_the_bootstrap_decides_and_the_tables_are_quoted(test):
    gaussian, fitted = run(test, Y, errors="gaussian"), run(test, Y, errors="fitted", replications=199)
    assert (fitted.source, fitted.errors, fitted.replications) == ("bootstrap", "fitted", 199)
    assert (fitted.statistic, fitted.pvalue_gaussian) == (gaussian.statistic, gaussian.pvalue)
    assert fitted.pvalue_fixed == gaussian.pvalue_fixed
    assert fitted.pvalue == fitted.null.pvalue(fitted.statistic) >= 1 / 200
    assert fitted.critical_values == fitted.null.critical_values()
    assert fitted.error_model in str(fitted)
    assert (gaussian.error_model, fitted.errors_doubtful) == (None, None)
    assert fitted.f_test is None or fitted.f_test.source == "bootstrap"
    answers.Result.model_validate_json(json.dumps(fitted.to_dict(), allow_nan=False), strict=True)


def test_a_fitted_test_never_simulates_the_tables(no_simulation):
    result = cvgen.zivot_andrews(Y, trim=0.21, errors="fitted", replications=99)
    assert (result.pvalue_gaussian, result.pvalue_fixed) == (None, None)
    assert "Gaussian" not in str(result)


def test_changing_variance_is_noted_and_then_allowed_for():
    """The tables reject this true null, whose shocks shrink to a fifth early on."""
    shocks = np.random.default_rng(0).standard_normal((60, 100)) * np.where(np.arange(100) < 20, 5, 1)
    results = [cvgen.adf(y, lags=0) for y in shocks.cumsum(axis=1)]
    misled = [result for result in results if result.pvalue < 0.05]
    assert len(misled) > 10
    assert all(result.errors_doubtful and 'errors="fitted"' in result.notes[0] for result in misled)
    fitted = [cvgen.adf(y, lags=0, errors="fitted", replications=199).pvalue for y in shocks.cumsum(axis=1)]
    # Of 60 true nulls at 5%, more than 8 are rejected three times in a thousand.
    assert sum(pvalue <= 0.05 for pvalue in fitted) <= 8
    assert cvgen.adf(walk(100)).errors_doubtful is False


@pytest.mark.parametrize("errors", ["gaussian", "fitted"])
def test_an_explosive_series_gets_a_note(errors):
    bubble = 1.06 ** np.arange(80) + walk(80)
    assert any("explosive" in note for note in cvgen.adf(bubble, lags=0, errors=errors).notes)


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"errors": "wild"}, "errors"),
        ({"replications": 999}, "replications"),
        ({"errors": "gaussian", "seed": 1}, "seed"),
        ({"errors": "fitted", "replications": 10}, "replications"),
        ({"errors": "fitted", "seed": -1}, "seed"),
        ({"errors": "fitted", "seed": 1.5}, "seed"),
    ],
)
def test_bad_options_are_refused(options, field):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.adf(Y, **options)
    assert refusal.value.field == field


def test_a_look_up_has_no_series_to_fit():
    with pytest.raises(cvgen.InputError, match="takes no option 'errors'"):
        cvgen.pvalue("adf", -3, nobs=50, errors="fitted")


def test_the_command_line_and_http_agree_with_the_library(cli, simulating_http, tmp_path):
    options = {"errors": "fitted", "replications": 499, "seed": 2**62 + 1}
    expected = cvgen.adf(Y, **options).to_dict()
    assert expected["pvalue"] != cvgen.adf(Y, **options | {"seed": 2**62}).pvalue
    assert simulating_http.post("/v1/tests/adf", json={"series": Y.tolist(), **options}).json() == expected
    (file := tmp_path / "y.csv").write_text("\n".join(["y", *map(repr, Y.tolist())]))
    printed = cli("test", "adf", file, "--json", *(f"--{name}={value}" for name, value in options.items()))[1]
    assert json.loads(printed) == expected | {"name": "y"}


def test_http_refuses_draws_past_its_limit(simulating_http):
    body = {"series": walk(5000).tolist(), "errors": "fitted", "replications": 10**7}
    response = simulating_http.post("/v1/tests/zivot-andrews", json=body)
    assert (response.status_code, response.json()["limit"]) == (422, "max_simulation_seconds")


def test_a_server_that_does_not_simulate_refuses_a_bootstrap(http):
    response = http.post("/v1/tests/adf", json={"series": Y.tolist(), "errors": "fitted"})
    assert (response.status_code, response.json()["field"]) == (422, "errors")


def test_a_client_is_sent_no_series():
    class Recorder:
        def __init__(self):
            self.asked = []

        def distribution(self, test, **options):
            pytest.fail("a fitted test must not start a simulation on the server")

        def _ready(self, spec):
            self.asked.append(spec)
            return cvgen.distribution(spec.test, **spec.options())

    client = Recorder()
    assert cvgen.adf(Y, errors="fitted", client=client) == cvgen.adf(Y, errors="fitted")
    assert [(spec.nobs, spec.lags) for spec in client.asked] == [(80, "aic"), (80, cvgen.adf(Y).lags)]
