"""Run as a module, this rewrites the table at the end of docs/rules.md."""

from solver.crew import RULES
from tests.support.outside import ROOT

PAGE = ROOT / "docs" / "rules.md"
MARK = "<!-- Generated: python -m tests.solver.crew.test_rules_page -->\n"


def current_page():
    rows = [("Rule", "Unit", "Default", "Range", "Set for", "Meaning"), ("---",) * 6]
    for r in RULES.values():
        scope = "depot or case" if r.per_depot else "case"
        rows.append((f"`{r.name}`", r.unit, r.default, r.range, scope, r.help))
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    return f"{PAGE.read_text(encoding='utf-8').partition(MARK)[0]}{MARK}\n{table}"


def test_the_page_lists_the_rules_as_they_are_defined():
    assert PAGE.read_text(encoding="utf-8") == current_page(), f"Out of date. {MARK}"


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
