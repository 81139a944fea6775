"""What every page must pass."""

from axe_playwright_python.base import AXE_SCRIPT

WIDTHS = (820, 1366)
_RUN_AXE = "axe.run({resultTypes: ['violations']}).then(results => results.violations)"


def assert_accessible(page):
    """No serious or critical axe finding, and no sideways scrolling of the page itself."""
    findings = page.evaluate(f"{AXE_SCRIPT};\n{_RUN_AXE}")
    serious = [f for f in findings if f["impact"] in {"serious", "critical"}]
    assert not serious, [(f["id"], f["nodes"][0]["html"]) for f in serious]
    size = page.viewport_size
    # The window's own width comes last, if it is one of them, and so needs no restoring.
    for width in sorted(WIDTHS, key=size["width"].__eq__):
        page.set_viewport_size(size | {"width": width})
        needed = page.evaluate("document.documentElement.scrollWidth")
        assert needed <= width, f"{page.url} is {needed} px wide in a window of {width} px"
    page.set_viewport_size(size)


def width_left_on_a_phone(page, chart, row):
    """The pixels of a scrolling chart that the columns which stay in view do not cover."""
    size = page.viewport_size
    page.set_viewport_size({"width": 375, "height": 700})
    covered = """row => [...row.children]
        .filter(cell => getComputedStyle(cell).position == "sticky")
        .reduce((sum, cell) => sum + cell.offsetWidth, 0)"""
    left = page.locator(chart).bounding_box()["width"] - page.locator(row).first.evaluate(covered)
    page.set_viewport_size(size)
    return left
