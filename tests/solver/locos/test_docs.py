"""Run as a module, this rewrites the table of rules in docs/locos.md."""

from solver.locos import RULES
from tests.support.outside import ROOT

PAGE = ROOT / "docs" / "locos.md"
MARK, END = "<!-- Generated: python -m tests.solver.locos.test_docs -->\n", "<!-- End -->"


def current_page():
    rows = [("Rule", "Unit", "Default", "Range", "Meaning"), ("---",) * 5]
    rows += ((f"`{r.name}`", r.unit, r.default, r.range, r.help) for r in RULES.values())
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    text = PAGE.read_text(encoding="utf-8")
    return f"{text.partition(MARK)[0]}{MARK}\n{table}\n{END}{text.partition(END)[2]}"


def test_the_page_lists_the_rules_as_they_are_defined():
    assert PAGE.read_text(encoding="utf-8") == current_page(), f"Out of date. {MARK}"


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
