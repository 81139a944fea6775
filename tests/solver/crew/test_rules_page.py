"""The tables and examples of docs/rules.md. Run as a module, this rewrites its last table."""

import re

import pytest

from solver import crew
from solver.crew import RULES
from solver.crew.checking.limits import duty_standings
from solver.crew.checking.measures import Unit
from solver.crew.reading.case import LAYOUTS
from solver.tables import format_clock
from solver.tables.cells import parse_clock
from tests.support.cases import tiny_case, tiny_plan
from tests.support.outside import ROOT
from tests.support.worked import case_with, duty_in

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


def section(heading):
    return PAGE.read_text(encoding="utf-8").split(f"# {heading}\n")[1].split("\n#")[0]


def examples(heading):
    return re.findall(r"```csv\n(.*?)```", section(heading), re.DOTALL)


def rows(heading):
    """Of the section's first table."""
    lines = re.search(r"(?:^\|.*\n)+", section(heading), re.MULTILINE)[0].splitlines()
    return [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in lines[2:]]


def test_the_measures_and_their_values():
    case = tiny_case()
    duties = [crew.measure_duty(case, duty) for duty in tiny_plan().duties]
    expected = []
    for name, measure in crew.MEASURES.items():
        show = format_clock if measure.unit is Unit.CLOCK else measure.unit.number
        expected.append([name, measure.unit.value, *(show(duty[name]) for duty in duties)])
    assert [[*row[:2], *row[3:]] for row in rows("Measures")] == expected


def test_the_worked_example():
    case, plan = tiny_case(limits=examples("A worked example")[0]), tiny_plan()
    assert crew.check(case, plan).violations == ()
    standings = crew.standings(case, plan.duties)
    for limit, (name, _, miss, penalty) in zip(case.limits, rows("A worked example"), strict=True):
        own = [standing for standing in standings if standing.limit.name == name]
        unit = crew.MEASURES[limit.measure].unit
        assert (limit.name, unit.number(sum(abs(one.excess) for one in own))) == (name, miss)
        assert sum(one.penalty for one in own) == pytest.approx(float(penalty))


def test_the_directives_driving_limits():
    limits, rules = examples("EU Directive 2005/47")
    case = tiny_case(limits=limits, rules=rules)
    for driving, night, name in rows("EU Directive 2005/47"):
        measures = {"driving": parse_clock(driving), "night": parse_clock(night)}
        found = duty_standings(case.limits, tiny_plan().duties[0], measures)
        assert "".join(one.limit.name for one in found if one.broken) == name
    assert [v.rule for v in crew.check(case, tiny_plan()).violations] == ["min_sleep"]


def test_the_skills_places_and_standby():
    headings = {
        "knowledge": "Skills",
        "depots": "Places, connections and beds",
        "standby": "Standby",
    }
    case = tiny_case(**{table: examples(heading)[0] for table, heading in headings.items()})
    assert (case.skills("Akane"), case.skills("Biwano")) == ({"emu"}, {"emu", "Hill line"})
    assert case.skills("Biwano", "2") == {"emu", "Hill line", "diesel"}
    assert [case.depots["Biwano"].sign_on(place) / 60 for place in "BA"] == [20, 10]
    assert [trip.importance for trip in case.trips if trip.standby] == [0.5]


def test_the_night_through():
    duty = duty_in(case_with({"cross_midnight": "yes"}), "T")
    hours = f"in at {format_clock(duty.clock_in)}", f"out at {format_clock(duty.clock_out)}"
    assert [[row[0], row[1], *row[3:]] for row in rows("Nights through")] == [
        [f"Clocks {clocks}", str(leg.day), format_clock(leg.start), format_clock(leg.end)]
        for clocks, leg in zip(hours, duty.legs, strict=True)
    ]


def test_the_page_on_files_lists_each_tables_columns():
    text = (PAGE.parent / "files.md").read_text(encoding="utf-8")
    elsewhere = ("previous_duties", "previous_legs", "successions", "days_off")
    for layout in (each for each in LAYOUTS if each.name not in elsewhere):
        columns = ", ".join((*layout.columns, *(f"*{column}*" for column in layout.optional)))
        assert f"| `{layout.name}` | {columns} |" in text


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
