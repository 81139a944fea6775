import pytest
from playwright.sync_api import expect, sync_playwright

from tests.app.sites import PATIENCE
from tests.browser.chromium import find_chromium

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


# Not for the session: Playwright's event loop would outstay these tests.
@pytest.fixture(scope="module")
def browser(pytestconfig):
    path = find_chromium()
    if path is None:
        give_up = pytest.fail if pytestconfig.getoption("require_browser") else pytest.skip
        give_up("No Chromium is on PATH. Install one, or set CHROMIUM to it.")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture
def console():
    """The browser's errors. A test that expects one takes it out."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def page(browser, console):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    page = context.new_page()
    page.set_default_navigation_timeout(PATIENCE * 1000)
    page.on("console", lambda message: message.type == "error" and console.append(message.text))
    page.on("pageerror", lambda error: console.append(str(error)))
    yield page
    context.close()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_teardown(item):
    """Close the page before any server stops, or its polling would fail and log an error."""
    if page := (item.funcargs or {}).get("page"):
        page.close()
