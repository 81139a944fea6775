"""An upload of attendance: whom and when it means, what it changes, and undoing it."""

import pytest

from app.models import CrewMember, Roster
from tests.app.pages.rosters.world import (
    CYCLE,
    people,
    publish,
    relax,
    rostered_world,
    set_cell,
    stored_plan,
    upload,
    week,
)
from tests.app.pages.uploads.flow import answer, confirm
from tests.app.sites import words

USUAL = " ".join(CYCLE)


@pytest.fixture
def world(site):
    return rostered_world(site)


def seen(site, response):
    return words(site.get(response.headers["location"]))


def test_a_grid_goes_into_the_month_that_it_names(site, world):
    sent = upload(site, world, grid="2027年2月\n社員番号,7,8\n,日,月\n101,1,2")
    assert "and not into September 2026" in seen(site, sent)
    assert confirm(site, sent).headers["location"].endswith("month=2027-02")
    assert week(site, world, "101") == USUAL

    sent = upload(site, world, grid="March 2027\nemployee,7,8\n101,1,2")
    assert "It names March 2027, and the form has September 2026." in seen(site, sent)
    assert confirm(site, sent).status_code == 200
    confirm(site, answer(site, sent, {"month:grid": "2026-09"}))
    assert week(site, world, "101") == "1 2 1 4 ~ off off"


def test_a_row_whose_number_and_name_disagree_is_refused(site, world):
    files = {
        "attendance": "employee,name,7\n101,Synthetic Two,off\n120,架空一郎,off\n0102,Else,off",
        "crew_members": "employee,name\n103,Synthetic Two",
        "member_skills": "employee,name,skill\n102,架空 一郎,emu",
    }
    said = seen(site, upload(site, world, **files))
    for fault in (
        "Synthetic Two is the name of 102, but the row’s number is that of 101 架空 一郎",
        "120 is not a crew member’s number, but the row’s name is that of 101 架空 一郎",
        "Else is not the name of 102 Synthetic Two",
        "Synthetic Two is the name of 102, but the row’s number is that of 103",
        "架空 一郎 is the name of 101, but the row’s number is that of 102",
    ):
        assert fault in said


def test_a_number_that_lost_its_zeros_is_the_same_person(site, world):
    with site.sessions.begin() as session:
        session.get(CrewMember, world.members["101"]).number = "02001"
    files = {"attendance": "employee,name,7\n2001,架空一郎,欠勤", "crew_members": "employee\n2001"}
    sent = upload(site, world, **files)
    assert "02001 架空 一郎 Mon 7 Sep 3 → leave" in seen(site, sent)
    confirm(site, sent)
    assert (len(people(site, world)), week(site, world, "02001")[:7]) == (7, "leave 2")


def test_a_crew_member_may_be_numbered_as_a_sum_is(site, world):
    site.post(f"{world.roster.path}/members", data={"edit_version": 0, "employee": "Total"})
    files = {
        "crew_members": "employee,name\n計,Synthetic Kei\n合計,9名",
        "attendance": "employee,name,7\nTotal,,spare\n計,,off\n合計,,4\n,小計,4",
    }
    sent = upload(site, world, **files)
    assert "Row 3, “合計”, is left out as a sum" in seen(site, sent)
    confirm(site, sent)
    assert [week(site, world, number) for number in ("Total", "計")] == ["spare", "off"]
    assert len(people(site, world)) == 9


def test_a_blank_is_a_day_off_or_a_second_day_and_a_question_mark_empties(site, world):
    sent = upload(site, world, attendance="employee,7,8,9,10,11\n101,,4,,-,?\n105,,,,,\n104,?,,,,")
    assert "10 blank cells are read as days off" in seen(site, sent)
    confirm(site, sent)
    assert week(site, world, "101") == "off 4 ~ off off off"
    # 105 began an overnight duty on the 6th, which the file does not have.
    assert week(site, world, "105") == "~ off off off off 1 4"


def test_an_upload_lists_its_changes_and_is_undone_but_for_what_changed_since(site, world):
    before = people(site, world)
    files = {
        "attendance": "employee,name,2026-09-07,2026-09-08,2026-09-09,2026-10-01\n"
        "101,,off,sick,1,spare\n201,Synthetic New,off,?,?,?\n202,Synthetic Next,off,?,?,?",
        "crew_members": "employee,name\n103,Renamed",
        "member_skills": "employee,skill,expires\n101,emu,2027-01-31",
        "roster": "day,duty\n1,1\n2,off",
    }
    sent = upload(site, world, **files)
    said = seen(site, sent)
    assert "5 cells change 2 replaced 3 filled in 7 as before" in said
    assert "101 架空 一郎 Mon 7 Sep 3 → off Tue 8 Sep 2 → leave" in said
    assert week(site, world, "101") == USUAL
    confirm(site, sent)
    path = f"{world.roster.path}/uploads/1"
    assert f'href="{path}"' in site.get(f"{world.roster.path}?month=2026-09").text

    set_cell(site, world, "101", 8, "spare")
    confirm(site, upload(site, world, attendance="employee,9\n202,spare"))
    assert (
        "1 cell has been changed since, and stays 101 架空 一郎 Tue 8 Sep leave → spare"
        in words(site.get(path))
    )
    said = seen(site, site.as_role("dispatcher").post(f"{path}/undo"))
    assert week(site, world, "101") == "3 spare 1 4 ~ off off"
    assert week(site, world, "202") == "spare"
    assert people(site, world) == [*before, ("202", "Synthetic Next", None)]
    assert "emu" not in words(site.get(f"{world.roster.path}/skills"))
    with site.sessions.begin() as session:
        assert session.get(Roster, world.roster.id).cycles == world.roster.cycles

    set_cell(site, world, "101", 7, "off")
    assert "undone already" in seen(site, site.post(f"{path}/undo"))
    assert week(site, world, "101").startswith("off")


def test_a_preview_that_someone_has_overtaken_is_shown_again(site, world):
    sent = upload(site, world, attendance="employee,7\n101,off")
    path = sent.headers["location"]
    use = site.get(path).text.partition('name="use" value="')[2].partition('"')[0]
    set_cell(site, world, "101", 7, "spare")
    assert "spare → off" in seen(site, site.post(path, data={"use": use}))
    assert week(site, world, "101").startswith("spare")


def test_the_month_and_the_crews_show_a_short_rest_by_the_hours_in_force(site, world):
    """Duty 3 ends at 21:00, and duty 2 is rostered from 7:30."""
    month = f"{world.roster.path}?month=2026-09"
    short = "101 架空 一郎 has 10:30 at home before duty 2. The rule is 11:00."
    assert "at home" not in words(site.get(month))
    relax(site, world.phase, min_home_rest="660")
    assert short in words(site.get(month))

    # The plan suspends duty 3, and its duty 2 ends at 15:25.
    plan = stored_plan(site, world.phase)
    publish(site, plan)
    assert short not in words(site.get(month))
    set_cell(site, world, "106", 8, "2")
    set_cell(site, world, "106", 9, "1")
    relax(site, world.phase, min_home_rest="900")
    short = "106 has 14:45 at home before duty 1. The rule is 15:00."
    assert short in words(site.get(month))
    assert short in words(site.get(f"{plan}/crews"))
