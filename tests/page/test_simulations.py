"""Offering, following and cancelling simulations."""

import pytest
from playwright.sync_api import expect

from tests.page.browsing import control
from tests.page.test_lookup import LINK, adf_pvalue
from tests.service.servers import running_server
from tests.service.watching import metric

DEAR = "test=adf&nobs=3000&lags=150"


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    with running_server(tmp_path_factory.mktemp("impatient"), wait_seconds=0) as running:
        yield running


def test_a_simulation_starts_only_when_asked_and_shows_its_progress(page, impatient):
    page.goto(impatient.url + LINK)
    expect(page.locator(".against-length")).to_be_visible()
    page.requested.clear()
    control(page, "trend").select_option("c")
    control(page, "nobs").fill("12")
    simulate = page.get_by_role("button", name="Simulate it")
    simulate.wait_for()
    assert {"simulate=false" in url for url in page.requested if "/v1/" in url} == {True}
    simulate.click()
    expect(page.locator("#lookup-answer progress[value]")).to_be_attached()
    expect(page.locator(".pvalue")).to_have_text(adf_pvalue(-3.62, nobs=12, trend="c"))
    expect(page.locator("#by-length .marked")).to_contain_text("12")
    assert all("nobs=12&" in url for url in page.requested if "simulate=true" in url)


def test_the_plot_against_t_simulates_only_on_request(page):
    page.goto("/?test=fourier-kpss&nobs=20&frequency=1.3")
    expect(page.locator("#by-length")).to_contain_text("Not in the tables: T = 30, 50")
    expect(page.locator("#by-length")).to_contain_text("1000, ∞ takes about")
    assert all("nobs=20&" in url for url in page.requested if "simulate=true" in url)
    # Answered here from a tabulated look-up, since eight simulations would prove no more.
    tabulated = page.request.get("/v1/critical-values?test=kpss&nobs=57&levels=0.01,0.05,0.1")
    page.route("**/v1/critical-values?*", lambda route: route.fulfill(response=tabulated))
    with page.expect_request(lambda request: "nobs=inf" in request.url and "simulate=true" in request.url):
        page.get_by_role("button", name="Simulate these lengths").click()
    expect(page.locator("#by-length tbody tr")).to_have_count(8)


def test_a_long_simulation_is_estimated_first_and_can_be_cancelled(page, impatient):
    refusal = impatient.http.get(f"/v1/distribution?{DEAR}&simulate=false").json()
    assert refusal["type"] == "urn:cvgen:problem:not-tabulated"
    # The wording is not what the page goes by.
    reworded = refusal | {"detail": "nicht tabelliert", "estimated_seconds": 130}
    page.route(
        lambda url: "simulate=false" in url,
        lambda route: route.fulfill(status=422, json=reworded, content_type="application/problem+json"),
    )
    page.goto(f"{impatient.url}/?{DEAR}")
    answer = page.locator("#lookup-answer")
    expect(answer).to_contain_text("in about 2 minutes")
    assert metric(impatient, "cvgen_jobs{") == 0

    answer.get_by_role("button", name="Simulate it").click()
    expect(answer).to_contain_text("The work takes about")
    with page.expect_response(lambda response: response.request.method == "DELETE") as cancelling:
        answer.get_by_role("button", name="Cancel").click()
    assert (cancelling.value.status, metric(impatient, "cvgen_jobs{")) == (204, 0)
    expect(answer).to_contain_text("Cancelled.")
    expect(answer.get_by_role("button", name="Simulate it")).to_be_visible()


def test_a_simulation_past_the_servers_limit_is_not_offered(page):
    page.goto("/?test=lee-strazicich&nobs=1500&lags=30")
    expect(page.locator("#lookup-answer")).to_contain_text("more than this server allows")
    assert page.get_by_role("button", name="Simulate it").count() == 0
