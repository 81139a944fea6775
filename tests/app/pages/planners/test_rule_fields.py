"""The run form keeps a case's rules however they are spelt."""

import html
import re

import pytest

from app.core.resources import DEMO
from app.models import Run
from app.services.planners.registry import PROFILES
from solver.tables import load_tables
from tests.app.pages.planners.steps import upload_case
from tests.app.pages.railways.world import stored_world
from tests.app.sites import id_in
from tests.solver.shunting.depots import table


def case_with(site, planner, *rules):
    tables = load_tables(DEMO / PROFILES[planner].example) | table("rules", "rule,value", *rules)
    incident = stored_world(site).incident if PROFILES[planner].under_incident else None
    return id_in(upload_case(site, planner, tables, incident))


def form_of(site, path):
    """What a browser would send if nothing were touched."""
    page = site.get(path).text
    form = dict(re.findall(r'<input [^>]*name="(rule_\w+)" value="([^"]*)"', page))
    for name, options in re.findall(
        r'<select [^>]*name="(rule_\w+)"(.*?)</select>', page, re.DOTALL
    ):
        form[name] = (re.search(r'"(\w+)" selected', options) or re.search(r'e="(\w+)">', options))[
            1
        ]
    return {name: html.unescape(value) for name, value in form.items()}


def overrides_of(site, case, form):
    run = id_in(site.post(f"/cases/{case}/run", data=form))
    with site.sessions() as session:
        return session.get(Run, run).overrides


@pytest.mark.parametrize(
    ("planner", "rules"),
    [
        (
            "shunting",
            {
                "Objective,Balance": "balance",
                "staffing,FALSE": "no",
                "max_work,7:30": "450",
                "shift_start,2026/3/2 16:00": "2026-03-02 16:00",
                "speed,８０": "80",
            },
        ),
        (
            "pairings",
            {
                "model,Covering": "covering",
                "SWEEP, Penalty": "penalty",
                "cyclic,0": "no",
                "sweep_penalties,3;1": "1 3",
                "min_gap,0:45:30": "45.5",
            },
        ),
        ("locos", {"period_hours,12.0": "12", "Buffer,0:25": "25"}),
    ],
)
def test_an_untouched_form_changes_no_rule(site, planner, rules):
    case = case_with(site, planner, *rules)
    form = form_of(site, f"/cases/{case}")
    assert [form[f"rule_{row.partition(',')[0].lower()}"] for row in rules] == [*rules.values()]
    assert overrides_of(site, case, form) == {}


def test_a_run_asked_for_in_another_spelling_fills_the_form_again(site):
    case = case_with(site, "shunting", "max_work,450")
    rules = {"Objective": "BALANCE", "staffing": 0, "max_work": "7:30"}
    run = site.with_token().post(f"/api/v1/cases/{case}/runs", json={"rules": rules}).json()["id"]
    with site.sessions.begin() as session:
        stored = session.get(Run, run)
        assert stored.overrides == {"objective": "balance", "staffing": "no"}
        stored.overrides = {"objective": "Balance", "Staffing": "0"}  # As the release kept them.
    form = form_of(site, f"/cases/{case}?run={run}")
    assert overrides_of(site, case, form) == {"objective": "balance", "staffing": "no"}
    assert "Staffing curve: No" in site.read(f"/cases/{case}")


def test_a_blank_field_means_what_its_hint_says(site):
    case = case_with(site, "shunting", "drivers,6", "speed,80")
    assert overrides_of(site, case, {"rule_drivers": "", "rule_speed": ""}) == {"drivers": ""}
    form = form_of(site, f"/cases/{case}?run=1")
    assert (form["rule_drivers"], form["rule_speed"]) == ("", "80")
    assert overrides_of(site, case, {"seed": "1"}) == {}
