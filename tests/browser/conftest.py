import pytest
from playwright.sync_api import expect, sync_playwright

from tests.app.sites import PATIENCE, sign_in
from tests.browser.chromium import find_chromium

# Chromium heeds only the last such list, so this repeats what Playwright relies on from its own.
_FEATURES_OFF = (
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "PaintHolding"),
    *("AimEnabled", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades", "LensOverlay"),
    *("MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PreconnectToSearch"),
    # Each of these starts a process for every window, which nothing here would use.
    *("SpareRendererForSitePerProcess", "WebUIOmniboxAimPopup", "WebUIOmniboxPopup"),
)
QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic"),
    f"--disable-features={','.join(_FEATURES_OFF)}",
]


@pytest.fixture(scope="session")
def browser(pytestconfig):
    """One for each pytest process. Its event loop stays, so no test may call `asyncio.run`."""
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
def new_page(browser, console):
    """Opens a page in a browser profile of its own, signed in as the client given."""
    contexts = []

    def open_page(site=None, width=1366, height=768, locale="en-GB"):
        context = browser.new_context(viewport={"width": width, "height": height}, locale=locale)
        contexts.append(context)
        page = context.new_page()
        page.set_default_navigation_timeout(PATIENCE * 1000)
        page.on("console", lambda message: message.type == "error" and console.append(message.text))
        page.on("pageerror", lambda error: console.append(str(error)))
        if site:
            sign_in(page, site)
        return page

    def close_all():
        while contexts:
            contexts.pop().close()

    open_page.close_all = close_all
    yield open_page
    close_all()


@pytest.fixture
def page(new_page, request):
    """Signed in as the admin of `site`, if the test has that fixture."""
    return new_page(request.getfixturevalue("site") if "site" in request.fixturenames else None)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_teardown(item):
    """Close the pages before any server stops, or their polling would fail and log an error."""
    if opener := (item.funcargs or {}).get("new_page"):
        opener.close_all()
