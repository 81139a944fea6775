"""Plans stored directly, whatever rules they break."""

import html
import re

from app.core.resources import DEMO
from app.models import StoredPlan
from app.services.cases.store import create_case
from app.services.plans.record import judged_record
from app.services.plans.store import read_stored_plan, store_plans
from solver import crew
from solver.tables import load_tables
from tests.app.plans import BEST
from tests.app.sites import words
from tests.support.demo import example_tables

TINY = crew.read_case(example_tables())


def store(site, plan=BEST, tables=None, **case_fields):
    """The id of a plan of a new case."""
    tables = tables or example_tables()
    with site.sessions.begin() as session:
        case = create_case(session, "Typhoon", tables, **case_fields)
        record = judged_record(crew, crew.read_case(tables), plan)
        return store_plans(session, case, [record])[0].id


def region():
    """The synthetic region's normal timetable and its basic plan of 75 duties."""
    plan = crew.read_plan(load_tables(DEMO / "basic-plan"))
    return plan, load_tables(DEMO / "region-basic")


def listed(site, path):
    """The duties that a chart has rows for."""
    names = re.findall(r'<div class="duty[^"]*" data-duty="([^"]+)"', site.get(path).text)
    return [html.unescape(name) for name in names]


def trip_of(train, case=TINY):
    return case.trips_of_train[train][0][0]


def edit(site, plan, train=None, how="move", **form):
    trip = {"trip": trip_of(train)} if train else {}
    return site.post(f"/plans/{plan}/edits", data={"how": how, **trip, **form})


def saved(response):
    """The id of the version that a change made."""
    assert response.status_code == 303, words(response)
    return int(response.headers["location"].partition("?")[0].rpartition("/")[2])


def duties_of(site, plan):
    """Each duty's legs in brief."""
    with site.sessions() as session:
        duties = read_stored_plan(session.get(StoredPlan, plan)).duties
    return {
        duty.name: " ".join(leg.train + "*" * (leg.activity != "drive") for leg in duty.legs)
        for duty in duties
    }
