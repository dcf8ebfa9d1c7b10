"""Running a test or the report on pasted and uploaded data."""

import csv
import io
import json

import docx
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import cvgen
from tests.page.browsing import (
    DESKTOP,
    PHONE,
    control,
    copied,
    copied_rows,
    overflows,
    problem_beside,
    tab_to,
)

WALK = (50 + np.random.default_rng(1).normal(size=57).cumsum()).round(4)
YEARS = range(1952, 2009)
NAME = '=1+1 <img src=x onerror=alert(1)> \\input{x} "a", 5%'


def as_csv(**columns):
    return pd.DataFrame({"year": YEARS, **columns}).to_csv(index=False)


def run(page, text, test, errors="gaussian", **options):
    page.goto("/#series")
    page.get_by_label("Paste your data").fill(text)
    control(page, "test").select_option(test)
    if errors and test not in ("report", "order", "breaks"):
        control(page, "errors").select_option(errors)
    for name, value in options.items():
        control(page, name).fill(value)
    page.get_by_role("button", name="Run").click()


def exported_rows(page, within="#series-answer"):
    header, *rows = copied_rows(page, within)
    return [dict(zip(header, row, strict=True)) for row in rows]


def report_frame(page):
    frame = page.wait_for_selector("iframe").content_frame()
    frame.wait_for_selector(".opening")
    return frame


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("adf", {}),
        ("pp", {}),
        ("kpss", {"lags": "auto"}),
        ("fourier-adf", {}),
        ("fourier-kpss", {}),
        ("zivot-andrews", {}),
        ("chow-yamamoto", {}),
        ("perron", {"break_at": "1980"}),
    ],
)
def test_a_result_is_the_librarys_and_is_drawn_on_its_own_null(page, test, options):
    (series,) = cvgen.read_series(as_csv(y=WALK).encode())
    expected = getattr(cvgen, test.replace("-", "_"))(series, **options)
    # The look-up view makes its own request, at another T.
    with page.expect_response(lambda reply: reply.status == 200 and "nobs=57&" in reply.url) as fetched:
        run(page, as_csv(y=WALK), test, **options)
    assert fetched.value.json()["quantiles"] == pytest.approx(expected.null.to_dict()["quantiles"])
    (row,) = exported_rows(page)
    assert (float(row["statistic"]), float(row["pvalue"])) == pytest.approx(
        (expected.statistic, expected.pvalue)
    )
    for shown in (
        f"{expected.statistic:.4f}",
        *(f"old regime ends {old}" for old, _ in expected.break_dates),
    ):
        expect(page.locator("#series-answer .facts")).to_contain_text(shown)
    assert page.locator("#series-answer figure").count() == 2 + (test == "chow-yamamoto")


def test_an_uploaded_workbook_with_logs_and_differences(page, tmp_path):
    path = tmp_path / "data.xlsx"
    pd.DataFrame({"year": [1951, *YEARS], "y": [50, *WALK], "other": [50, *WALK[::-1]]}).to_excel(
        path, index=False
    )
    page.goto("/#series")
    page.get_by_label("Or upload").set_input_files(path)
    page.get_by_role("checkbox", name="other").uncheck()
    page.get_by_label("Logarithms").check()
    page.get_by_label("First differences").check()
    control(page, "test").select_option("kpss")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("#series-answer .pvalue")).to_have_text(
        f"{cvgen.kpss(np.diff(np.log([50, *WALK])), errors='fitted').pvalue:.4f}"
    )


def test_the_keyboard_alone_tests_a_bare_column_of_numbers(page):
    page.goto("/")
    control(page, "test").wait_for()
    tab_to(page, page.get_by_role("link", name="Test a series"))
    page.keyboard.press("Enter")
    tab_to(page, control(page, "test"))
    page.keyboard.type("Augmented Dickey-Fuller t")
    tab_to(page, page.get_by_label("Paste your data"))
    page.keyboard.insert_text("\n".join(map(str, WALK)))
    tab_to(page, page.get_by_role("button", name="Run"))
    page.keyboard.press("Enter")
    expected = cvgen.adf(WALK, errors="fitted")
    expect(page.locator("#series-answer .pvalue")).to_have_text(f"{expected.pvalue:.4f}")
    expect(page.locator("#series-answer")).to_contain_text(expected.error_model)


def test_the_order_of_several_series_has_a_summary_and_plots_and_fits_a_phone(page):
    page.set_viewport_size(PHONE)
    run(page, as_csv(y=WALK, changes=np.diff(WALK, prepend=50).round(4)), "order")
    expected = cvgen.order(WALK)
    expect(page.locator("#series-answer .decision").first).to_have_text(expected.conclusion())
    assert page.locator("#series-answer .summary tbody th").all_inner_texts() == ["y", "changes"]
    assert [row["name"] for row in exported_rows(page, "#series-answer .summary")] == ["y", "changes"]
    ticks = page.locator("#series-answer figure").first.locator("text[dy='1.5em']").all_text_contents()
    assert ticks == ["1960", "1980", "2000"]
    clipped = "nodes => nodes.filter(node => node.scrollWidth > node.clientWidth).length"
    assert not overflows(page) and page.locator("#series-answer .scroll").evaluate_all(clipped) == 0


def test_a_question_leads_to_its_method_and_run_stays_in_view(page):
    page.goto("/#series")
    control(page, "question").select_option("cointegration")
    expect(control(page, "test")).to_have_value("johansen")
    assert page.locator("#series-test optgroup:not([hidden])").count() == 1
    expect(control(page, "case").locator("option:checked")).to_have_text("3: free constant")
    expect(control(page, "seed")).to_be_hidden()
    page.locator("#series-form").get_by_text("More options").click()
    page.evaluate("scrollTo(0, 0)")
    expect(page.get_by_role("button", name="Run")).to_be_in_viewport()


def test_breaks_are_drawn_with_their_regimes_and_saved_for_word(page, pytestconfig):
    run(page, (pytestconfig.rootpath / "examples" / "nile.csv").read_text(), "breaks")
    expect(page.locator("#series-answer .decision")).to_contain_text("after 1898")
    assert page.locator("#series-answer polyline.trend").count() == 2
    with page.expect_download() as download:
        page.get_by_role("button", name="Save for Word").click()
    assert "after 1898" in " ".join(one.text for one in docx.Document(download.value.path()).paragraphs)


def test_dummies_are_chosen_by_name_and_by_date(page):
    run(page, as_csv(y=WALK, war=[int(year in (1960, 1961)) for year in YEARS]), "adf", errors="fitted")
    page.locator("#series-form").get_by_text("More options").click()
    page.locator("[data-names=exog]").get_by_label("war").check()
    control(page, "step_at").fill("1970,1990")
    page.get_by_label("Logarithms").check()
    page.get_by_role("button", name="Run").click()
    war = np.isin(YEARS, (1960, 1961))
    expected = cvgen.adf(np.log(WALK), exog=war, step_at=[19, 39], errors="fitted")
    expect(page.locator("#series-answer .pvalue")).to_have_text(f"{expected.pvalue:.4f}")


def test_the_example_is_two_columns_of_the_credited_file(page, pytestconfig):
    page.goto("/#series")
    page.get_by_role("button", name="Use example data").click()
    expect(page.locator("#columns")).to_contain_text("unemp 1959Q1 to 2009Q3, T = 203")
    shown = pd.read_csv(io.StringIO(page.get_by_label("Paste your data").input_value()))
    assert shown.equals(pd.read_csv(pytestconfig.rootpath / "examples" / "us_macro.csv")[list(shown)])


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_the_report_is_styled_fits_and_can_be_taken_away(page, viewport):
    page.set_viewport_size(viewport)
    run(page, as_csv(y=WALK), "report")
    frame = report_frame(page)
    expected = cvgen.report(cvgen.read_series(as_csv(y=WALK).encode()))
    assert frame.locator(".summary li").all_inner_texts() == expected.to_dict()["series"][0]["summary"]
    expect(frame.locator("polyline.data").first).to_have_css("fill", "none")
    expect(page.locator("iframe")).to_have_attribute(
        "height", str(frame.evaluate("Math.ceil(document.documentElement.getBoundingClientRect().height)"))
    )
    assert not overflows(page) and not overflows(frame)
    assert copied(page, "#series-answer", "Copy as LaTeX").strip() == expected.render("latex")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save JSON").click()
    assert json.loads(download.value.path().read_bytes())["options"] == expected.options


def test_a_column_named_with_html_and_a_formula_stays_text(page):
    run(page, as_csv(**{NAME: WALK}), "adf")
    expect(page.locator("#series-answer h2")).to_have_text(f"Augmented Dickey-Fuller t: {NAME}")
    expect(page.locator("#columns")).to_contain_text(NAME)
    assert page.locator("main img").count() == 0
    (series,) = cvgen.read_series(as_csv(**{NAME: WALK}).encode())
    assert copied(page, "#series-answer", "Copy as LaTeX").strip() == cvgen.adf(series).to_latex()

    control(page, "test").select_option("report")
    page.get_by_role("button", name="Run").click()
    frame = report_frame(page)
    expect(frame.locator("h2").first).to_contain_text(NAME)
    assert frame.locator("img").count() == 0
    assert (
        next(csv.DictReader(io.StringIO(copied(page, "#series-answer", "Copy as CSV"))))["series"]
        == f"'{NAME}"
    )


def test_a_result_goes_as_soon_as_any_input_changes(page):
    run(page, as_csv(y=WALK), "adf")
    for change in (
        lambda: control(page, "lags").fill("1"),
        lambda: page.get_by_label("Logarithms").check(),
        lambda: page.get_by_label("Paste your data").fill(as_csv(y=WALK[::-1])),
        lambda: page.get_by_role("button", name="Use example data").click(),
    ):
        page.get_by_role("button", name="Run").click()
        expect(page.locator("#series-answer .pvalue")).to_be_visible()
        change()
        assert page.locator("#series-answer .pvalue").count() == 0


def test_one_bad_series_does_not_stop_the_others(page):
    run(page, as_csv(flat=[0.1] * 57, y=WALK), "adf")
    expect(page.locator("#series-answer .problem")).to_contain_text("constant")
    expect(page.locator("#series-answer .pvalue")).to_have_text(f"{cvgen.adf(WALK).pvalue:.4f}")


def test_a_bad_report_option_is_shown_beside_its_field(page):
    page.goto("/#series")
    page.get_by_label("Paste your data").fill(as_csv(y=WALK))
    page.locator("#series-form").get_by_text("More options").click()
    control(page, "alpha").fill("5")
    page.get_by_role("button", name="Run").click()
    expect(problem_beside(page, "alpha")).to_contain_text("below 1")
    expect(control(page, "alpha")).to_be_focused()


def test_data_that_cannot_be_read_are_not_replaced_by_earlier_data(page):
    run(page, as_csv(y=WALK), "adf")
    expect(page.locator("#series-answer .pvalue")).to_be_visible()
    page.get_by_label("Paste your data").fill(as_csv(y=[*WALK[:7], None, *WALK[8:]]))
    expect(page.locator("#series-form .problem")).to_contain_text("row 9")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("#series-answer")).to_have_text("First paste or upload data that can be read.")


def test_advice_names_the_pages_controls_and_can_be_followed(page):
    run(page, as_csv(y=[-999, -999, *WALK[2:]]), "adf")
    expect(problem_beside(page, "missing")).to_contain_text("“Missing” = -999")
    assert "--" not in page.locator("#series-form").inner_text()
    page.get_by_label("Missing", exact=True).fill("-999")
    page.get_by_label("Second differences").check()
    page.get_by_role("button", name="Run").click()
    expected = cvgen.adf(np.diff(WALK[2:], 2)).statistic
    expect(page.locator("#series-answer .facts")).to_contain_text(f"{expected:.4f}")


def test_time_across_the_top_with_one_row_that_cannot_be_read(page):
    table = pd.DataFrame([WALK, [*WALK[:7], None, *WALK[8:]]], ["Whole", "Holed"], YEARS)
    run(page, table.to_csv(index_label="country"), "adf")
    expect(page.locator("#columns .problem")).to_contain_text("Holed cannot be tested")
    expect(page.locator("#series-answer .facts")).to_contain_text(f"{cvgen.adf(WALK).statistic:.4f}")


def test_cointegration_takes_the_ticked_series_with_the_chosen_y(page):
    other = (WALK + np.random.default_rng(2).normal(size=57)).round(4)
    run(page, as_csv(a=WALK, b=other), "bounds")
    expect(page.locator("#series-answer h2")).to_contain_text("a, b")
    control(page, "dependent").select_option("b")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("#series-answer h2")).to_contain_text("b, a")
    expected = cvgen.bounds(other, WALK).to_pandas()
    assert [float(row["pvalue"]) for row in exported_rows(page)] == pytest.approx(expected.pvalue.tolist())

    control(page, "test").select_option("johansen")
    page.get_by_role("button", name="Run").click()
    found = cvgen.johansen({"a": WALK, "b": other}, errors="gaussian")
    expect(page.locator("#series-answer")).to_contain_text(f"{found.vectors[1, 0]:.5g}")


def test_episodes_seasons_and_panels_show_their_findings(page):
    bubble = (100 + WALK) * np.maximum(1.08 ** (np.arange(57) - 44), 1)
    run(page, as_csv(y=bubble.round(4)), "gsadf")
    expect(page.locator("#series-answer")).to_contain_text("still going")
    assert page.locator("#series-answer polygon.episode").count() == 2

    run(page, as_csv(a=WALK, b=WALK[::-1]), "ips")
    expect(page.locator("#series-answer .pvalue")).to_have_text(
        f"{cvgen.ips({'a': WALK, 'b': WALK[::-1]}).pvalue:.4f}"
    )
    expect(page.locator("#series-answer")).to_contain_text("Units' own ADF")

    run(page, as_csv(y=WALK), "hegy")
    expect(problem_beside(page, "period")).to_contain_text("required")
    control(page, "period").fill("4")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("#series-answer table").first).to_contain_text("the cycle of 4 periods")
