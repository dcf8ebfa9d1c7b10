"""What the page's tests do again and again."""

import csv
import io

from playwright.sync_api import expect

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}


def control(page, name):
    return page.locator(f"form:visible [name={name}]")


def problem_beside(page, name):
    return page.locator(f"form:visible [name={name}][aria-invalid] + .problem")


def copied(page, within, label):
    button = page.locator(within).get_by_role("button", name=label)
    button.click()
    expect(button.locator("..").get_by_role("status")).to_have_text("Copied.")
    return page.evaluate("navigator.clipboard.readText()")


def copied_rows(page, within):
    return list(csv.reader(io.StringIO(copied(page, within, "Copy as CSV"))))


def overflows(page_or_frame):
    return page_or_frame.evaluate("document.documentElement.scrollWidth > innerWidth")


def tab_to(page, locator):
    """Press Tab until the element has the focus."""
    locator.wait_for()
    for _ in range(40):
        page.keyboard.press("Tab")
        if locator.evaluate("node => node === document.activeElement"):
            return
    raise AssertionError(f"the keyboard does not reach {locator}")
