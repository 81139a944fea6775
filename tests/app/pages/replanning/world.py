"""The synthetic tiny railway on Tuesday 22 September, when the line to Akane closes at 8:30."""

import html
import re

from app.core.tables import records, table_of
from app.models import CrewMember, Railway
from app.services.incidents.changes import create_incident
from solver import crew
from solver.crew.editing import with_uncovered
from solver.crew.reading.timetable import TIMETABLE
from solver.tables.writing import csv_files
from tests.app.pages.dates.world import timetable, week_world
from tests.app.plans import finish_run
from tests.app.sites import id_in, words

TAXI = {"transfers.csv": b"from,to,mode,minutes\nA,B,taxi,40\n"}


def landslide_world(site, legs=True):
    """`world.incident` has no phase yet. Crew member 102 works that day's duty 1."""
    world = week_world(site, legs)
    with site.sessions.begin() as session:
        railway = session.get(Railway, world.railway.id)
        world.incident = create_incident(session, None, railway, "Landslide")
        session.get(CrewMember, world.members["102"]).name = "架空 <b>一郎"
    return world


def struck(*without):
    """Duty 1 is on 6M to Akane, from where nothing comes back."""
    rows = records(timetable("7M", "14M", *without), TIMETABLE)
    later = ("9M", "10M", "11M", "12M")
    rows = [row | {"working": "U3"} if row["train"] in later else row for row in rows]
    return csv_files({"timetable": table_of(TIMETABLE, rows)})


def key(duty, day=22):
    return f"{duty} on 2026-09-{day}"


def send_form(site, world, time="08:30", files=None, day=22, **form):
    form = {"moment": f"2026-09-{day}T{time}", **form}
    return site.upload(files or {}, to=f"{world.incident.path}/now", **form)


def open_board(site, world, time="08:30", files=None, **form):
    return f"/replans/{id_in(send_form(site, world, time, files, **form))}"


def correct(site, board, duty, said, **form):
    return site.post(f"{board}/crew", params={"duty": duty}, data={"said": said, **form})


def without(*keys):
    """Makes the plan in force, less these duties, without the search."""

    def make(case):
        running = (duty for duty in case.previous if crew.review_duty(case, duty).steps)
        duties = [duty for duty in running if duty.key not in keys]
        return with_uncovered(case, crew.Plan((), ()), duties, "Synthetic")

    return make


def plan(site, board, make=crew.solve):
    return finish_run(site, id_in(site.post(f"{board}/runs")), make)[0]


def issue(site, board, plan_id, reason="Synthetic"):
    return site.post(f"{board}/issue", data={"plan": plan_id, "reason": reason})


def issued(site, board, make=crew.solve):
    response = issue(site, board, plan_id := plan(site, board, make))
    assert response.status_code == 303, words(response)
    return plan_id


def tell(site, board, duty, told="yes"):
    return site.post(f"{board}/calls", data={"duty": duty, "told": told})


def scripts(site, board, language="en"):
    """What is read out, by duty's key, in the order of the list."""
    page = site.get(f"{board}/calls", headers={"Accept-Language": language}).text
    calls = re.findall(r'id="call-(.*?)".*?<div class="words">(.*?)</p>', page, re.DOTALL)
    return {
        name.replace("_20", " "): html.unescape(said.partition('"script">')[2])
        for name, said in calls
    }
