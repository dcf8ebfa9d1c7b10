"""Real Chromium against a real server. Every test also checks the console and the hosts contacted."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.page.browsing import DESKTOP
from tests.service.servers import PATIENCE, running_server

# Chromium logs each refusal as an error. The page relies on refusals, and shows them.
REFUSAL = "Failed to load resource: the server responded with a status of 422"


@pytest.fixture(scope="package")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if executable is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the page's tests need chromium on the PATH")
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with running_server(tmp_path_factory.mktemp("page")) as running:
        yield running


@pytest.fixture
def page(browser, server):
    context = browser.new_context(
        base_url=server.url, viewport=DESKTOP, permissions=["clipboard-read", "clipboard-write"]
    )
    context.set_default_timeout(1000 * PATIENCE)
    page, errors = context.new_page(), []
    page.requested = []
    page.on("request", lambda request: page.requested.append(request.url))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("dialog", lambda dialog: (errors.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    yield page
    origin = page.evaluate("location.origin")
    context.close()
    assert [error for error in errors if not error.startswith(REFUSAL)] == []
    assert [url for url in page.requested if not url.removeprefix("blob:").startswith(f"{origin}/")] == []
