"""What every registered test must do. A new family is covered by being in the registry."""

import dataclasses
import json
import pickle
import time
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.core.registry import OPTIONS, TESTS
from cvgen.families.validation import specify
from cvgen.simulation.batches import statistics_of
from cvgen_service.schema import answers
from tests.families.twins import assert_twins, null_series, numpy_statistics, on_each_engine
from tests.samples import arma_walks, lookup_options, posted_series, required_options, run

Y = arma_walks()[1]
each_test = pytest.mark.parametrize("test", TESTS)
# Fisher's statistic is made of p-values, so it has no kernel.
each_kernel = pytest.mark.parametrize("test", [test for test in TESTS if test != "fisher"])


def default_spec(test, nobs, **options):
    needed = required_options(test, nobs) | lookup_options(test)
    return specify(test, {"nobs": nobs, **needed, **options}, on_series=True)


def answer_of(http, response):
    while response.status_code == 202:
        time.sleep(0.1)
        response = http.get(response.headers["location"])
    return response


def draws(test, null, nobs, seed):
    series = null_series(null, 3 * default_spec(test, nobs).variables, nobs, seed=seed)
    return series if TESTS[test].data.takes == "y" else series.reshape(3, -1, nobs)


@pytest.fixture
def from_tables(test, request):
    """A test that has tables must not simulate."""
    request.getfixturevalue("no_simulation" if TESTS[test].tables.families else "rough_simulation")


def at_every_word_of_every_option(test):
    definition, specs = TESTS[test], [default_spec(test, 48)]
    for name in definition.option_names:
        for word in definition.accepted[name].words:
            with suppress(cvgen.InputError):  # some words need another option beside them
                specs.append(default_spec(test, 48, **{name: word}))
    return tuple(dict.fromkeys(specs))


@each_kernel
def test_the_kernel_equals_the_statistic_at_every_word_of_every_option(test):
    series = draws(test, TESTS[test].null.kinds[0], 48, seed=5)
    # Kernels square the regressors' condition number, which waves and long lags push to about 1e4.
    assert_twins(at_every_word_of_every_option(test), series, 1e-6)


@pytest.mark.slow
@each_kernel
def test_the_engines_agree_at_every_word_of_every_option(test):
    """On numpy every index is checked too. The series are repeated to fill more than a compiled block."""
    specs, series = at_every_word_of_every_option(test), draws(test, TESTS[test].null.kinds[0], 48, seed=7)
    on_numpy, compiled = on_each_engine(lambda: statistics_of(specs, np.concatenate([series] * 6)))
    assert np.isfinite(compiled).all()
    np.testing.assert_allclose(on_numpy, compiled, rtol=1e-8, atol=1e-8)


@each_kernel
def test_the_kernel_takes_series_in_any_units(test):
    spec, series = default_spec(test, 48), draws(test, "random-walk", 48, seed=6)
    expected = numpy_statistics(spec, series)
    for moved in (series * 1e-30, series * 1e30, series + 1e6):
        np.testing.assert_allclose(statistics_of((spec,), moved)[0], expected, rtol=1e-6, atol=1e-6)


@each_test
def test_units_and_level_change_nothing(test, from_tables):
    expected = run(test, Y)
    for y in (Y * 1e-9, Y * 1e15, Y + 1e6):
        result = run(test, y)
        # Adding a million rounds the data themselves at 1e-10.
        assert result.statistic == pytest.approx(expected.statistic, rel=1e-7)
        for choice in ("lags", "frequency", "break_at"):
            assert getattr(result, choice) == getattr(expected, choice)


@each_test
def test_a_result_prints_and_converts(test, from_tables):
    result = run(test, pd.Series(Y, name="<b>x</b>\x1b[2J"))
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == result.to_dict()
    assert pickle.loads(pickle.dumps(result)) == result
    for shown in (str(result), result._repr_html_()):
        assert all(
            part in shown for part in (f"{result.statistic:.4f}", f"{result.rejects} values", " at 5%")
        )
    assert result.null_hypothesis in str(result)
    assert "\x1b" not in str(result)
    assert "<b>" not in result._repr_html_()
    assert (result.pvalue <= 0.05) == result.decision().startswith("Reject")
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pvalue = 0.0


@each_test
def test_a_results_options_specify_the_test_again(test, from_tables):
    result = run(test, Y)
    assert specify(test, result.to_dict()["options"]) == default_spec(test, len(Y))
    assert result.to_dict().keys() >= TESTS[test].accepted.keys() - {"break_fraction"}


@pytest.mark.slow
@each_test
def test_http_answers_as_the_library_does(test, request, from_tables):
    http = request.getfixturevalue("http" if TESTS[test].tables.families else "caching_http")
    expected = run(test, Y)
    series = posted_series(test, Y, expected.names)
    response = answer_of(
        http, http.post(f"/v1/tests/{test}", json={"series": series, **required_options(test, len(Y))})
    )
    assert response.json() == expected.to_dict()
    assert answers.Result.model_validate_json(response.content, strict=True).test == test


@each_test
def test_help_offers_only_what_the_test_accepts(test, cli, http):
    (listed,) = (entry for entry in http.get("/v1/tests").json()["tests"] if entry["id"] == test)
    texts = [cli(command, test, "--help")[1] for command in ("pvalue", "test")]
    texts = [" ".join(text.split()).replace("- ", "-") for text in texts]
    docstring = " ".join(getattr(cvgen, TESTS[test].function_name).__doc__.split())
    for name, any_tests in OPTIONS.items():
        option = TESTS[test].accepted.get(name)
        assert (f"--{name.replace('_', '-')} " in texts[0]) == (name in listed["options"]) == bool(option)
        if name not in TESTS[test].option_names:
            continue
        assert all(option.help in text for text in (*texts, docstring, listed["options"][name]["help"]))
        for word in set(any_tests.words) - set(option.words):
            with pytest.raises(cvgen.InputError, match=name):
                default_spec(test, 60, **{name: word})


@pytest.mark.parametrize(
    ("y", "words"),
    [
        ([0.1] * 30, "constant"),
        ([1.0, 2.0], "too short|too few|break_at|frequency|trim"),
        ([*Y[:40], np.inf], "inf at position 41"),
    ],
)
@each_test
def test_degenerate_series_are_refused(test, y, words):
    with pytest.raises(cvgen.InputError, match=words):
        run(test, y)


@pytest.mark.parametrize("scale", [1e-9, 0.1, 1e15])
@each_test
def test_a_straight_line_is_a_perfect_fit_at_any_scale(test, scale):
    with pytest.raises(cvgen.SeriesError, match="perfectly"):
        run(
            test,
            scale * (3 * np.arange(60) + 2),
            **({"trend": "ct"} if "ct" in TESTS[test].arguments.trends else {}),
        )
