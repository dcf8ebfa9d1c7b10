"""The routines as editors and type checkers see them."""

import inspect
import re

import jedi
import pytest
from mypy import api

import cvgen
from cvgen.core.registry import TESTS
from tests.samples import ROOT, SERIES_A
from tools.write_routines import FOLDER, written_files

PROGRAM = """
import cvgen

y = [1.0, 2.0]
cvgen.adf(y, trend="ct", lags="bic").pvalue + cvgen.dfgls(y).c_bar
cvgen.perron(y, break_at="1973Q1")
cvgen.adff(y)  # wrong
cvgen.adf(y, trnd="ct")  # wrong
cvgen.adf(y).pvalu  # wrong
cvgen.perron(y, trend="c")  # wrong
cvgen.kpss(y, lags="aic")  # wrong
cvgen.gsadf(y).episodes[0].start, cvgen.bounds(y, y).pvalue_i0 + 1, cvgen.johansen(y).rank
cvgen.adf(y).c_bar  # wrong
cvgen.adf(y).episodes  # wrong
"""


def test_the_routines_are_those_that_the_registry_gives():
    expected = written_files()
    stale = [path.name for path, text in expected.items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "run `make routines`"
    assert set(FOLDER.glob("*.py")) <= expected.keys()


@pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
def test_a_routine_takes_its_tests_options(test):
    routine = getattr(cvgen, test.function_name)
    assert test.function_name in cvgen.__all__
    names = list(inspect.signature(routine).parameters)
    expected = [*test.data.takes.split(", "), *test.option_names]
    assert names[: len(expected)] == expected


def test_a_foreign_option_is_an_input_error_unless_it_is_none():
    with pytest.raises(cvgen.InputError, match="adf takes no option 'trnd'"):
        cvgen.adf(SERIES_A, trnd="ct")
    assert cvgen.adf(SERIES_A, frequency=None, trend=None, nobs=None) == cvgen.adf(SERIES_A)


def test_an_editor_completes_routines_and_their_options():
    project = jedi.Project(ROOT)
    offered = {item.name for item in jedi.Script("import cvgen\ncvgen.", project=project).complete()}
    assert offered >= {test.function_name for test in TESTS.values()}
    (signature,) = jedi.Script("import cvgen\ncvgen.perron(", project=project).get_signatures()
    assert "break_at" in [parameter.name for parameter in signature.params]


def test_a_type_checker_finds_each_mistake_and_nothing_else(tmp_path, monkeypatch):
    (program := tmp_path / "program.py").write_text(PROGRAM)
    monkeypatch.chdir(ROOT)
    report, _, _ = api.run([str(program)])
    faulted = {int(line) for line in re.findall(r"program\.py:(\d+): error", report)}
    assert faulted == {number for number, line in enumerate(PROGRAM.split("\n"), 1) if "wrong" in line}, (
        report
    )
