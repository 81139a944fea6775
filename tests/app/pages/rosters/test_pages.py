"""Rosters, crew members and attendance, as their pages change them."""

import re
from itertools import pairwise

import pytest
from sqlalchemy import func, select

from app.main.demo import load_demo
from app.models import Attendance, AuditEntry, BasicPlan, CrewMember, Roster
from app.pages.rosters.attendance import month_in
from app.services.rosters.dates import dates_of, today
from solver.tables import from_json, make_table, to_json
from tests.app.pages.planners.steps import end_run
from tests.app.pages.railways.world import tiny_world
from tests.app.pages.rosters.world import (
    CYCLE,
    people,
    rostered_world,
    set_cell,
    upload,
    week,
)
from tests.app.pages.uploads.flow import confirm
from tests.app.sites import id_in, words

MONTH = "?month=2026-09"
JAPANESE_GRID = """2026年9月 勤務表
社員番号,氏名,7,8,9,31
,,月,火,水,
１０１,架空 一郎,1,公,,
合計,,1,0,0,"""


@pytest.fixture
def world(site):
    return rostered_world(site)


def test_a_roster_is_added_optimised_staffed_and_rolled_out(site):
    with site.sessions.begin() as session:
        world = tiny_world(session)
    form = {"depot": "Biwano", "basic_plan": world.basic.id, "starts_on": "2026-09-01"}
    rosters = f"{world.railway.path}/rosters"
    refused = site.post(rosters, data=form | {"starts_on": "soon"})
    assert refused.status_code == 422
    assert 'value="soon"' in refused.text
    path = site.post(rosters, data=form).headers["location"]
    assert "already has a roster" in words(site.post(rosters, data=form))
    assert "No crew members yet" in words(site.get(path))

    (plan,) = end_run(site, id_in(site.post(f"{path}/cycle/draft")))
    site.post(f"{path}/adopt/{plan}", data={"edit_version": 0})
    days = re.findall(
        r'name="duty-0" value="(.+?)"', site.get(f"{path}/cycle").text.replace('value=""', "")
    )
    assert sorted(days) == ["1", "2", "3", "4", "off", "off", "~"]
    members = {"employee": list("abcdefg"), "position": list("1234567"), "edit_version": 1}
    assert site.post(f"{path}/members", data=members).status_code == 303
    site.post(f"{path}/roll-out{MONTH}")
    said = words(site.get(path + MONTH))
    assert "210 cells were filled in" in said
    assert "Every duty has one crew member on every date" in said
    assert "Wed 30 Sep" in words(site.get(rosters))
    with site.sessions.begin() as session:
        actions = session.scalars(select(AuditEntry.action).where(AuditEntry.path == path)).all()
    assert len(actions) == 4

    site.post(f"{path}/delete")
    with site.sessions.begin() as session:
        assert session.scalar(select(func.count()).select_from(Attendance)) == 0


def test_the_month_warns_of_what_is_amiss(site, world):
    set_cell(site, world, "101", 8, "1")
    set_cell(site, world, "104", 8, "off")
    said = words(site.get(world.roster.path + MONTH))
    assert "3 warnings" in said
    assert "Tue 8 Sep : 101 架空 一郎 and 102 Synthetic Two hold duty 1 together." in said
    assert "Tue 8 Sep: Nobody holds duty 2." in said
    assert "Tue 8 Sep: Nobody works the second day of duty 4. Absent: 104." in said


def test_a_correction_changes_only_its_cells_and_survives_a_roll_out(site, world):
    path = f"{world.roster.path}/members/{world.members['101']}{MONTH}"
    form = {"edit_version": 0, "was-7": "3", "day-7": "年休", "was-8": "2", "day-8": "22"}
    refused = site.post(path, data=form)
    assert refused.status_code == 422
    assert "“22” is not a basic duty of this depot" in words(refused)
    assert 'value="年休"' in refused.text
    set_cell(site, world, "101", 8, "spare")
    form |= {"day-8": "2", "was-9": "1", "day-9": ""}
    assert site.post(path, data=form).status_code == 303
    assert week(site, world, "101") == "leave spare 4 ~ off off"

    second = site.as_role("dispatcher").post(path, data=form | {"day-7": "off"})
    assert second.status_code == 409
    assert 'name="day-7" value="off"' in second.text

    site.post(f"{world.roster.path}/roll-out{MONTH}")
    assert week(site, world, "101") == "leave spare 1 4 ~ off off"
    site.post(f"{world.roster.path}/roll-out{MONTH}", data={"overwrite": "yes"})
    assert week(site, world, "101") == " ".join(CYCLE)


def test_the_cycle_is_refused_cell_by_cell_and_then_warned_of(site, world):
    path = f"{world.roster.path}/cycle"
    form = {"edit_version": 0, "group": ["", ""], "duty-0": ["1", "", "9", "4", "", "off", ""]}
    refused = site.post(path, data=form)
    assert refused.status_code == 422
    assert re.findall(r'id="day-0-(\d)"[^>]*aria-invalid', refused.text) == ["2", "3"]
    assert site.post(path, data=form | {"duty-0": ["1", "1", "4", "2"]}).status_code == 303
    said = words(site.get(path))
    assert "No day holds these duties of “Drivers”: 3." in said
    assert "Several days hold these duties of “Drivers”: 1." in said
    assert "The second day of these overnight duties is not free: 4." in said
    assert "no such position as these crew members have: 105, 106, and 107" in words(
        site.get(f"{world.roster.path}/members")
    )


def test_crew_members_swap_numbers_and_keep_their_attendance(site, world):
    ids = [world.members[number] for number in ("101", "102", "103")]
    form = {"edit_version": 0, "id": [*ids, ""], "remove": ids[2], "position": ["1", "2", "3", "8"]}
    form |= {"employee": ["102", "101", "103", "101"], "name": ["One", "Two", "", "<b>New</b>"]}
    refused = site.post(f"{world.roster.path}/members", data=form)
    assert "Another crew member has this number" in words(refused)
    assert "&lt;b&gt;New" in refused.text
    form |= {"employee": ["102", "101", "103", "103"], "position": ["1", "2", "3", ""]}
    assert site.post(f"{world.roster.path}/members", data=form).status_code == 303
    assert people(site, world)[:3] == [
        ("101", "Two", 2),
        ("102", "One", 1),
        ("103", "<b>New</b>", None),
    ]
    assert (week(site, world, "102"), week(site, world, "103")) == (" ".join(CYCLE), "")


@pytest.mark.parametrize(
    "files",
    [
        {"attendance": "employee,date,duty\n101,2026-09-07,1\n101,2026/9/8,公休\n101,2026-09-09,"},
        {"9月": JAPANESE_GRID},
        {"sheet1": "Employee,7 Mon,8 Tue,9 Wed\n101,1,OFF,\nChecked by the depot,,,"},
        {"grid": "employee,2026/9/7(月),2026/9/8(火),2026/9/9(水)\n101,1,休,"},
    ],
)
def test_attendance_is_uploaded_as_a_list_or_as_a_month_grid(site, world, files):
    assert confirm(site, upload(site, world, **files)).headers["location"].endswith(MONTH)
    assert week(site, world, "101") == "1 off off 4 ~ off off"
    assert len(people(site, world)) == 7


def test_faults_of_an_upload_name_their_cells_and_nothing_is_stored(site, world):
    files = {
        "roster": "day,duty\n1,1\n1,2\n4,3",
        "crew_members": "employee,position\n108,9",
        "attendance": "employee,7,31\n101,77,\n109,1,\n102,2,off",
    }
    said = words(site.get(upload(site, world, **files).headers["location"]))
    for fault in (
        "roster.csv 3 day 1 is already in row 2",
        "roster.csv 4 day 4 leaves out day 2 of the cycle",
        "crew_members.csv 2 position 9 is beyond the cycle’s 4 days",
        "attendance.csv 2 7 77 is not a basic duty of this depot",
        "attendance.csv 3 employee 109 is not a crew member of this roster",
        "attendance.csv 4 31 off is on a day that the chosen month does not have",
    ):
        assert fault in said
    assert len(people(site, world)) == 7


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_workbook_can_be_uploaded_again(site, world, language):
    before = people(site, world)
    book = site.get(
        f"{world.roster.path}/tables.xlsx{MONTH}", headers={"Accept-Language": language}
    )
    with site.sessions.begin() as session:
        session.query(CrewMember).delete()
        session.get(Roster, world.roster.id).cycles = {}
    files = [("files", ("roster.xlsx", book.content))]
    confirm(site, site.post(f"{world.roster.path}/upload", data={"month": "2030-01"}, files=files))
    assert (people(site, world), week(site, world, "101")) == (before, " ".join(CYCLE))
    with site.sessions.begin() as session:
        assert session.get(Roster, world.roster.id).cycles == world.roster.cycles


def test_holidays_take_their_duties_from_the_holiday_plan(site, world):
    with site.sessions.begin() as session:
        duties = from_json(session.get(BasicPlan, world.basic.id).tables)["duties"]
        rows = [("H1", *duties.rows[0][1:]), duties.rows[3]]
        tables = to_json({"duties": make_table("duties.csv", duties.columns, rows)})
        counts = {"basic_duties": 2}
        holiday = BasicPlan(
            railway_id=world.railway.id, name="Holidays", tables=tables, counts=counts
        )
        session.add(holiday)
    path, form = world.roster.path, {"edit_version": 0, "starts_on": "2026-09-07"}
    site.post(
        f"{path}/settings", data=form | {"basic_plan": world.basic.id, "holiday_plan": holiday.id}
    )
    assert "holds 1, which “Holidays” lacks at this depot" in words(site.get(path + MONTH))

    site.post(
        f"{path}/cycle", data=form | {"group": "", "duty-0": CYCLE, "holiday-0": ["", "", "H1"]}
    )
    site.post(f"{path}/holidays{MONTH}", data=form | {"holiday": [5, 6, 7, 13, 19, 20, 26, 27]})
    site.post(f"{path}/roll-out{MONTH}", data={"overwrite": "yes"})
    assert week(site, world, "103") == "H1 4 ~ off off 3 spare"
    assert "Every duty has one crew member on every date" in words(site.get(path + MONTH))


def test_the_demo_has_whole_rosters_and_the_grid_takes_no_more_queries(site, world):
    with site.sessions.begin() as session:
        load_demo(session)
        rosters = session.scalars(select(Roster).where(Roster.id != world.roster.id)).all()
        month = dates_of(today().replace(day=1))
        for roster in rosters:
            book, grid = month_in(session, roster, month[0])
            rests = (a.rest_before(b) for m in book.members for a, b in pairwise(book.turns(m)))
            assert min(rests) >= 12 * 3600
            assert len(grid.rows) > 50
            assert (grid.problems, grid.blank) == ([], [])
    with site.counting_queries() as small:
        site.get(world.roster.path + MONTH)
    with site.counting_queries() as large:
        assert "Synthetic demo" in words(site.get(rosters[0].path))
    assert len(large) == len(small)
