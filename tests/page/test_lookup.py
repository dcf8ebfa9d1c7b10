"""Looking up a statistic."""

import numpy as np
import pytest
from playwright.sync_api import expect

import cvgen
from cvgen.core.registry import TESTS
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

LINK = "/?test=adf&statistic=-3.62&nobs=57&trend=ct"


def adf_pvalue(statistic, **options):
    return f"{cvgen.pvalue('adf', statistic, **{'nobs': 57, 'trend': 'ct', **options}):.4f}"


def drawn(page, style):
    points = page.locator(f".density .plot .{style}").get_attribute("points")
    return np.array([pair.split(",") for pair in points.split()], dtype=float)


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_a_link_shows_the_librarys_answer(page, viewport):
    page.set_viewport_size(viewport)
    page.goto(LINK)
    expect(page.locator(".pvalue")).to_have_text(adf_pvalue(-3.62))
    expect(page.locator(".decision")).to_have_text("Reject the null at 5%")
    expect(page.locator(".against-length .plot")).to_be_visible()
    assert not overflows(page)


def test_the_keyboard_alone_makes_a_look_up_that_can_be_shared(page):
    page.goto("/")
    tab_to(page, control(page, "test"))
    page.keyboard.type("KPSS")
    page.keyboard.press("Tab")
    page.keyboard.type("0.3")
    page.keyboard.press("Tab")
    page.keyboard.type("57")
    page.keyboard.press("Enter")
    expected = f"{cvgen.pvalue('kpss', 0.3, nobs=57):.4f}"
    expect(page.locator(".pvalue")).to_have_text(expected)
    tab_to(page, page.get_by_role("button", name="Copy link"))
    page.keyboard.press("Enter")
    expect(page.get_by_text("Copied.")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == page.url
    page.reload()
    expect(page.locator(".pvalue")).to_have_text(expected)


def test_forms_come_from_the_registry(page):
    page.goto("/")
    for test in TESTS.values():
        control(page, "test").select_option(test.id)
        names = page.locator("#lookup-fields [name]").evaluate_all("nodes => nodes.map(node => node.name)")
        assert sorted(names) == sorted({"statistic", *test.accepted} - {"exog", "restricted"})
        assert control(page, "trend").locator("option").count() == len(test.arguments.trends)


@pytest.mark.parametrize("test", ["adf", "kpss"])
def test_the_density_has_the_right_tail_and_the_statistic_at_its_place(page, test):
    null = cvgen.distribution(test, nobs=57, trend="ct")
    page.goto(f"/?test={test}&nobs=57&trend=ct&statistic={null.critical_value(0.05)}")
    whole, tail = drawn(page, "null"), drawn(page, "level-5")
    areas = [np.trapezoid(1000 - outline[:, 1], outline[:, 0]) for outline in (tail, whole)]
    assert areas[0] / areas[1] == pytest.approx(0.05, abs=0.003)
    edge = tail[:, 0].max() if null.rejects == "low" else tail[:, 0].min()
    assert drawn(page, "statistic")[0, 0] == pytest.approx(edge, abs=0.1)


def test_tables_copy_as_csv_and_latex(page):
    page.goto(LINK)
    for nobs, *cells in (rows := copied_rows(page, "#by-length"))[1:]:
        assert cells == [
            f"{value:.4f}" for value in cvgen.critical_values("adf", nobs=nobs, trend="ct").values()
        ]
    assert [row[0] for row in rows] == ["T", "20", "30", "50", "57", "100", "250", "500", "1000", "inf"]
    critical = cvgen.critical_values("adf", nobs=57, trend="ct")[0.05]
    assert f"5\\% & $-${-critical:.4f} & " in copied(page, "#lookup-answer", "Copy as LaTeX")


def test_without_a_clipboard_the_text_is_offered(page):
    page.add_init_script("delete Navigator.prototype.clipboard")
    page.goto(LINK)
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_label("Copy from here")).to_have_value(page.url)


def test_a_minus_sign_from_a_paper_and_a_decimal_comma_are_read(page):
    page.goto(LINK)
    for typed, meant in (("−2.5", -2.5), ("-3,456", -3.456), (",5", 0.5)):
        control(page, "statistic").fill(typed)
        expect(page.locator(".pvalue")).to_have_text(adf_pvalue(meant))


@pytest.mark.parametrize(("name", "query"), [("nobs", "nobs=20,000"), ("statistic", "nobs=57&statistic=1")])
def test_thousands_and_repeated_parameters_are_not_taken_for_decimals(page, name, query):
    page.goto(f"/?statistic=2&{query}")
    expect(problem_beside(page, name)).to_be_visible()


def test_a_refusal_is_shown_beside_its_field_until_it_is_corrected(page):
    page.goto(LINK)
    control(page, "lags").fill("50")
    expect(problem_beside(page, "lags")).to_contain_text("too many for 57 observations")
    assert page.locator(".pvalue, figure").count() == 0
    control(page, "lags").fill("1")
    expect(page.locator(".pvalue")).to_have_text(adf_pvalue(-3.62, lags=1))
    assert page.locator(".problem").count() == 0


@pytest.mark.parametrize(
    ("name", "query"), [("test", "test=<b>x"), ("trend", "trend=<b>x"), ("lag", "lag=<b>x")]
)
def test_nothing_wrong_in_a_link_is_dropped(page, name, query):
    page.goto(f"/?statistic=-3&nobs=57&{query}")
    expect(problem_beside(page, name)).to_contain_text("<b>x")
    assert page.locator(".pvalue, b").count() == 0


def test_an_old_answer_neither_stays_nor_overwrites_a_newer_one(page):
    held = []
    # Ignoring the abort signal lets the old answer arrive, as it would if it were already on its way.
    page.add_init_script(
        "const original = fetch; fetch = (address, init) => original(address, { ...init, signal: null })"
    )
    page.route(
        lambda url: "statistic=-1&" in url or url.endswith("statistic=-1"), lambda route: held.append(route)
    )
    page.goto(LINK)
    expect(page.locator(".against-length")).to_be_visible()
    with page.expect_request("**/v1/pvalue?*"):
        control(page, "statistic").fill("-1")
        assert page.locator(".pvalue").count() == 0
    control(page, "statistic").fill("-2")
    expect(page.locator(".pvalue")).to_have_text(adf_pvalue(-2))
    with page.expect_request_finished(lambda request: "/v1/distribution" in request.url):
        held[0].continue_()
    page.evaluate("new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve)))")
    assert page.locator(".pvalue").inner_text() == adf_pvalue(-2)


def test_a_server_that_has_gone_is_said_so(page):
    page.goto(LINK)
    expect(page.locator(".against-length")).to_be_visible()
    page.evaluate("() => { fetch = () => Promise.reject(new TypeError('Failed to fetch')) }")
    control(page, "nobs").fill("60")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    assert page.locator(".pvalue, figure").count() == 0


def test_the_policy_is_strict_and_only_the_pages_files_are_served(server):
    first = server.http.get("/")
    policy = first.headers["content-security-policy"]
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy
    assert server.http.get("/", headers={"If-None-Match": first.headers["etag"]}).status_code == 304
    assert server.http.get("/page/__init__.py").status_code == 404
