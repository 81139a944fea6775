"""The form: the moment, and the timetables of today and tomorrow."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from sqlalchemy import func, select

from app.models import BasicPlan, Phase, Railway, Replan, TimetableVersion
from app.services.replanning.situation import situation_of
from app.services.upkeep.basic_plans import add_basic_plan
from solver.tables import from_json
from tests.app.pages.dates.world import sep
from tests.app.pages.railways.world import form_of
from tests.app.pages.replanning.world import TAXI, landslide_world, open_board, send_form, struck
from tests.app.sites import id_in, words


@pytest.fixture
def world(site):
    return landslide_world(site)


def trains(site, board):
    """By day of the month."""
    with site.sessions() as session:
        case = situation_of(session, session.get(Replan, int(board.rpartition("/")[2]))).case
    return {day.day: {t.name for t in case.trains.values() if t.date == day} for day in case.dates}


def stored(site):
    with site.sessions() as session:
        tables = (Phase, TimetableVersion, Replan)
        return [session.scalar(select(func.count()).select_from(table)) for table in tables]


def test_the_moment_is_ten_minutes_ahead_on_the_railways_clock(site, world):
    settings = f"{world.railway.path}/settings"
    form = form_of(site.get(settings))
    refused = site.post(settings, data=form | {"time_zone": "Mars/Olympus"})
    assert (refused.status_code, "is not a time zone" in words(refused)) == (422, True)
    assert site.post(settings, data=form | {"time_zone": "Pacific/Kiritimati"}).is_redirect

    def ahead(moment):
        return moment - datetime.now(ZoneInfo("Pacific/Kiritimati")).replace(tzinfo=None)

    page = site.get(world.incident.path)
    offered = re.search(r'name="moment" value="(.*?)"', page.text)[1]
    assert "In Pacific/Kiritimati time" in words(page)
    assert timedelta(minutes=8) < ahead(datetime.fromisoformat(offered)) <= timedelta(minutes=10)
    # The page has been open for a long while.
    stale = dict.fromkeys(("moment", "offered"), "2026-09-22T08:30")
    replan = id_in(site.post(f"{world.incident.path}/now", data=stale))
    with site.sessions() as session:
        assert ahead(session.get(Replan, replan).moment) > timedelta(minutes=8)


def test_what_has_closed_stays_closed_tomorrow_unless_the_dispatcher_says_otherwise(site, world):
    before = stored(site)
    parts = [("files", file) for file in struck().items()]
    sent = site.post(f"{world.incident.path}/now", data={"moment": "2026-09-22T08:30"}, files=parts)
    assert "Today’s timetable: Tue 22 Sep" in site.read(sent.headers["location"])
    assert stored(site) == before

    board = open_board(site, world, files=struck(), tomorrow="normal")
    running = trains(site, board)
    assert running[21] - running[22] == {"7M", "14M"}
    assert running[23] == running[21]

    assert open_board(site, world, "08:35") == board
    running = trains(site, board)
    assert running[21] - running[23] == {"1M", "6M", "7M", "14M"}
    assert running[24] == running[21]
    assert "Closed: A–B" in site.read(board)


def test_a_phase_that_has_the_date_keeps_its_other_timetables(site, world):
    running = trains(site, open_board(site, world, files=struck("23D", "24D"), day=14))
    assert running[15] - running[14] == {"7M", "14M", "23D", "24D"}
    assert stored(site)[0] == 2


def test_after_midnight_the_timetable_is_yesterdays_while_its_trains_run(site, world):
    night = b"99M,B,,24:20,U9\n99M,C,24:50,,U9\n"
    late = b"train,station,arrival,departure,working\n3M,B,,6:30,U1\n3M,C,7:00,,U1\n" + night
    open_board(site, world, "23:00", {"timetable.csv": late}, tomorrow="normal")
    for time, today in (("00:30", "Tue 22 Sep"), ("00:55", "Wed 23 Sep")):
        page = site.read(f"{world.incident.path}?moment=2026-09-23T{time}")
        assert f"Today’s timetable: {today}" in page
    board = open_board(site, world, "00:30", day=23, tomorrow="normal")
    assert "99M" in trains(site, board)[22]
    assert "1 trip is under way with no driver on record" in site.read(board)


def test_conductors_have_a_board_of_their_own_and_the_drivers_timetable(site, world):
    with site.sessions.begin() as session:
        tables = from_json(session.get(BasicPlan, world.basic.id).tables)
        railway = session.get(Railway, world.railway.id)
        conductors = add_basic_plan(session, None, railway, "Guards", tables)
        conductors.crew = "conductors"
    drivers = open_board(site, world, files=struck() | TAXI)
    guards = open_board(site, world, basic_plan=conductors.id)
    assert guards != drivers
    assert trains(site, guards) == trains(site, drivers)
    assert ("一郎" in site.read(drivers), "一郎" in site.read(guards)) == (True, False)
    with site.sessions() as session:
        own = select(Phase.starts_on).filter_by(basic_plan_id=conductors.id)
        assert set(session.scalars(own)) == {sep(22), sep(23)}


def test_a_moment_that_is_none_is_refused(site, world):
    for moment in ("soon", "2026-09-22", "9999-12-31T23:59", "2026-09-22T08:30Z"):
        refused = site.post(f"{world.incident.path}/now", data={"moment": moment})
        assert (refused.status_code, "is not a date with a time" in words(refused)) == (422, True)


def test_a_basic_plan_without_legs_cannot_say_where_the_crews_are(site):
    world = landslide_world(site, legs=False)
    before = stored(site)
    for files in (None, struck()):
        assert "has its duties’ hours but not their legs" in words(
            send_form(site, world, files=files)
        )
    assert stored(site) == before
