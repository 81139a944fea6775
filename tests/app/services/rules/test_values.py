"""Inheriting, relaxing and checking rule values."""

import pytest

from app.services.rules.agreement import Agreement
from app.services.rules.changes import changes
from app.services.rules.presets import EMERGENCY, NORMAL
from app.services.rules.reading import faults_in, read_values
from app.services.rules.values import in_force, with_relaxed
from solver.crew import RULES
from tests.support.cases import faults_of, places, tables_of

VALUES = {"max_gap": "200", "max_gap@A": "100", "max_gap@B": "400", "sign_on@A": "25"}


def test_a_depot_inherits_from_the_railway_and_that_from_the_built_in_default():
    assert in_force(VALUES, "max_gap", "A") == ("100", "depot")
    assert in_force(VALUES, "max_gap", "C") == ("200", "railway")
    assert in_force(VALUES, "sign_on", "B") == ("20", "built-in")


def test_relaxing_for_all_depots_makes_none_stricter():
    merged = with_relaxed(VALUES, {"max_gap": "300"})
    assert [in_force(merged, "max_gap", depot).text for depot in "ABC"] == ["300", "400", "300"]


@pytest.mark.parametrize(
    ("rule", "old", "new"),
    [
        ("max_labour_day", "480", "540"),
        ("min_sleep", "300", "240"),
        ("lunch_from", "11:00", "10:00"),
        ("lunch_until", "14:00", "15:00"),
        ("lunch_minutes_day", "50", "40"),
        ("earliest_clock_in", "5:30", "5:00"),
        ("latest_clock_out", "23:00", "24:00"),
        ("overnight_may_become_day", "no", "yes"),
        ("max_working_days", "40", "none"),
    ],
)
def test_a_change_knows_which_way_is_looser(rule, old, new):
    (there,), (back,) = changes({rule: old}, {rule: new}), changes({rule: new}, {rule: old})
    assert (there.looser, there.stricter, back.looser, back.stricter) == (True, False, False, True)


def test_a_case_gets_no_row_of_a_depot_that_is_gone():
    table = Agreement(VALUES).relaxed({"sign_on@A": "5"}, ()).for_depots(["B"]).tables["rules"]
    assert table.rows == (("max_gap", "200", ""), ("max_gap", "400", "B"))


def test_an_uploaded_table_is_stored_in_one_spelling_or_refused_by_row():
    good = tables_of(rules="rule,value,depot\nMax labour day,8:00,A@1\nlunch_from,11:30:00,")
    assert read_values(good["rules"], ["A@1"]) == {
        "max_labour_day@A@1": "480",
        "lunch_from": "11:30",
    }
    bad = tables_of(rules="rule,value,depot\nsign_on,soon,\nsign_off,5,Z\nlunch_until,11:10,")
    assert [place[1:3] for place in places(faults_of(read_values, bad["rules"], ["A"]))] == [
        (2, "value"),
        (3, "depot"),
        (4, "value"),
    ]


@pytest.mark.parametrize("preset", [*NORMAL.values(), *EMERGENCY.values()], ids=lambda p: p.name)
def test_a_preset_suits_any_depot(preset):
    assert all(RULES[name].per_depot for name in preset.values)
    assert faults_in(preset.values, ["A"]) == {}


def test_a_moment_belongs_to_a_run_and_is_no_value_of_a_version():
    faults = faults_in({"max_gap": "200", "now": "2026-03-03 8:30"}, ["A"])
    assert list(faults) == ["now"]
    assert "belongs to one run" in faults["now"].message
