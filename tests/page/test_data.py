"""Choosing a panel's variables and units, a sample and several files on the page."""

from playwright.sync_api import expect

import cvgen
from tests.page.browsing import control
from tests.reading.downloads import text, walk

YEARS = range(1950, 2010)
UNITS = {f"Land {letter}": (walk(at, 60), walk(9 + at, 60)) for at, letter in enumerate("ABC")}


def run(page, test):
    control(page, "test").select_option(test)
    control(page, "errors").select_option("gaussian")
    control(page, "lags").fill("1")
    page.get_by_role("button", name="Run").click()


def test_a_panel_is_chosen_by_variable_unit_and_sample(page):
    rows = ((unit, *row) for unit, own in UNITS.items() for row in zip(YEARS, *own, strict=True))
    page.goto("/#series")
    page.get_by_text("Sample", exact=True).click()
    control(page, "start").fill("1960")
    page.get_by_label("Paste your data").fill(text("country,year,cons,income", *rows))
    expect(page.locator("#columns").get_by_role("checkbox")).to_have_count(5)
    expect(page.locator("#columns")).to_contain_text("Land A 1960 to 2009, T = 50")
    page.get_by_role("checkbox", name="income").check()
    page.get_by_role("checkbox", name="Land B").uncheck()
    control(page, "test").select_option("engle-granger")
    control(page, "dependent").select_option("income")
    run(page, "engle-granger")
    results = [cvgen.engle_granger(x[10:], y[10:], lags=1) for y, x in (UNITS["Land A"], UNITS["Land C"])]
    expect(page.locator("#series-answer .pvalue")).to_have_text([f"{one.pvalue:.4f}" for one in results])


def test_several_files_and_a_warning_above_the_result(page):
    y, x = UNITS["Land A"]
    labels = [f"day {chr(65 + at // 26)}{chr(65 + at % 26)}" for at in range(60)]
    files = [
        {
            "name": name,
            "mimeType": "text/csv",
            "buffer": text("date,v", *zip(labels, own, strict=True)).encode(),
        }
        for name, own in (("y.csv", y), ("x.csv", x))
    ]
    page.goto("/#series")
    page.get_by_label("Or upload").set_input_files(files)
    run(page, "engle-granger")
    answer = page.locator("#series-answer")
    expect(answer.locator(".pvalue")).to_have_text(f"{cvgen.engle_granger(y, x, lags=1).pvalue:.4f}")
    assert answer.inner_text().startswith("Warning: Column 'date' was not read as dates")
    expect(answer).to_contain_text("“Row order” = newest-first")
