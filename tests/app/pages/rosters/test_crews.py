"""A phase's plan beside the attendance table."""

import io
import zipfile
from dataclasses import replace
from datetime import date

import pytest

from app.models import Phase, StoredPlan
from app.services.incidents.assembly import phase_tables
from app.services.publishing.handout import worked_dates
from app.services.rosters.lookup import crew_schedules, roster_tables
from app.services.rosters.straddles import Join
from solver import crew
from solver.tables import parse_files, zip_tables
from tests.app.pages.rosters.world import (
    next_phase,
    publish,
    relax,
    rostered_world,
    set_cell,
    stored_plan,
)
from tests.app.plans import BEST, with_duties
from tests.app.sites import words
from tests.support.cases import duty_of, leg


@pytest.fixture
def world(site):
    return rostered_world(site)


def rows(site, phase, table="successions"):
    with site.sessions.begin() as session:
        found = roster_tables(session, session.get(Phase, phase.id))[table]
    return [",".join(row).rstrip(",") for row in found.rows]


def schedule(site, path, number):
    with site.sessions.begin() as session:
        stored = session.get(StoredPlan, int(path.rpartition("/")[2]))
        return next(one for one in crew_schedules(session, stored) if one.number == number)


def test_a_phase_s_case_holds_who_follows_whom_within_it_and_at_its_edges(site, world):
    assert rows(site, world.phase, "days_off") == ["1,3", "4,1"]
    assert [row for row in rows(site, world.phase) if row.startswith("3,")] == [
        "3,2,1",
        "3,2,1,,7:30",
        "3,2,1,21:00",
    ]
    relax(site, world.phase, min_home_rest="660")
    with site.sessions.begin() as session:
        content = zip_tables(phase_tables(session, session.get(Phase, world.phase.id)))
    assert {"successions.csv", "days_off.csv"} <= set(
        zipfile.ZipFile(io.BytesIO(content)).namelist()
    )
    verdict = crew.check(crew.read_case(parse_files([("case.zip", content)])), BEST)
    assert not verdict.violations
    assert "leaves 630 min at home between duties 3 and 2" in verdict.warnings[0]


def test_the_next_phase_allows_for_the_one_before_until_and_after_that_is_published(site, world):
    second = next_phase(site, world)
    assert "3,2,1,21:00,,open" in rows(site, second)
    late = "1 drive 11M B C 18:00 18:30", "1 drive 12M C B 18:40 19:10"

    def plan(case):
        return with_duties(case, [duty_of(case, "2", "Biwano", [*map(leg, late)])])

    relax(site, world.phase, max_late_clock_out="180")
    assert publish(site, stored_plan(site, world.phase, plan)).status_code == 303
    assert {"3,2,1,21:00", "2,1,1,16:30,,19:25"} <= set(rows(site, second))


def test_each_date_has_its_work_with_old_and_new_hours(site, world):
    path = stored_plan(site, world.phase)
    said = words(site.get(f"{path}/crews"))
    assert (
        "101 架空 一郎 3 Suspended Old hours 13:00–21:00 2 8:20–15:25 Old hours 7:30–16:30 "
        "1 6:10–13:55 Old hours 6:00–14:00 4 17:40→ Sleep at A, 22:45 Old hours 15:00→ "
        "4 →6:35 Report at A, 5:05 Old hours →9:00 Day off Day off 102"
    ) in said
    assert "without exactly one" not in said

    publish(site, path)
    set_cell(site, world, "101", 10, "leave")
    set_cell(site, world, "101", 7, "leave")
    said = words(site.get(f"{path}/crews"))
    assert "qualified crew member Thu 10 Sep: Nobody holds duty 4. Crew members" in said
    with site.sessions.begin() as session:
        worked = worked_dates(session, session.get(StoredPlan, int(path.rpartition("/")[2])))
    assert len(worked) == 7 * 4
    assert (date(2026, 9, 11), "4", "101", 2) in worked


def test_the_pages_take_no_more_queries_for_more_crew_members(site, world):
    path = stored_plan(site, world.phase)

    def queries():
        with site.counting_queries() as made:
            assert all(site.get(f"{path}/{tab}").is_success for tab in ("crews", "publish"))
        return len(made)

    queries()
    # Both are counted just after a change, when the rests have to be worked out afresh.
    set_cell(site, world, "101", 1, "leave")
    few = queries()
    more = {"edit_version": 0, "employee": list(range(200, 221)), "position": [*range(1, 8)] * 3}
    assert site.post(f"{world.roster.path}/members", data=more).status_code == 303
    site.post(f"{world.roster.path}/roll-out?month=2026-09")
    assert queries() == few


def test_an_overnight_duty_across_a_change_of_phase_shows_whether_its_halves_meet(site, world):
    second, first = next_phase(site, world), stored_plan(site, world.phase)

    def join():
        (straddle,) = schedule(site, first, "105").straddles[1:]
        assert straddle.night == date(2026, 9, 13)
        return straddle.join

    assert join() is Join.UNKNOWN
    publish(site, stored_plan(site, second))
    assert join() is Join.MEETS
    publish(site, stored_plan(site, second, lambda c: with_duties(c, BEST.duties[:2])), replaces=1)
    assert join() is Join.NO_MORNING

    def sleeps_at_home(case):
        legs = ["1 drive 11M B C 18:00 18:30", "1 drive 12M C B 18:40 19:10"]
        legs += ["2 drive 3M B C 6:30 7:00", "2 drive 4M C B 7:10 7:40"]
        return with_duties(case, [duty_of(case, "4", "Biwano", [*map(leg, legs)])])

    assert publish(site, stored_plan(site, second, sleeps_at_home), replaces=2).status_code == 303
    assert join() is Join.APART
    assert "To arrange The evening ends at" in words(site.get(f"{first}/crews"))


def test_an_overnight_duty_that_becomes_a_day_duty_frees_its_second_day(site, world):
    relax(site, world.phase, overnight_may_become_day="yes")
    night = BEST.duties[2]
    short = replace(night, kind="day", legs=night.legs[:2], clock_out=19 * 3600 + 25 * 60)
    path = stored_plan(site, world.phase, lambda case: with_duties(case, [short]))
    evening, morning = schedule(site, path, "104").days[:2]
    assert (evening.new.clock_out, evening.old.clock_out) == (short.clock_out, None)
    assert (morning.doing, morning.number) == ("suspended", 2)
