"""What every page must pass."""

from axe_playwright_python.sync_playwright import Axe

WIDTHS = (820, 1366)


def assert_accessible(page):
    """No serious or critical axe finding, and no sideways scrolling of the page itself."""
    findings = Axe().run(page).response["violations"]
    serious = [f for f in findings if f["impact"] in {"serious", "critical"}]
    assert not serious, [(f["id"], f["nodes"][0]["html"]) for f in serious]
    size = page.viewport_size
    for width in WIDTHS:
        page.set_viewport_size(size | {"width": width})
        needed = page.evaluate("document.documentElement.scrollWidth")
        assert needed <= width, f"{page.url} is {needed} px wide in a window of {width} px"
    page.set_viewport_size(size)
