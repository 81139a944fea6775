"""Dated plans of the synthetic `tiny` railway, stored directly."""

from dataclasses import replace
from datetime import date

from solver import crew
from solver.crew.dates import dated
from tests.app.pages.crew.store import store
from tests.app.plans import BEST
from tests.support.cases import (
    dated_case,
    dated_plan,
    dated_tables,
    plan_of,
    tiny_tables,
    tiny_text,
)

MON, TUE, WED, THU = (date(2026, 3, day) for day in (2, 3, 4, 5))
# Four like dates, of which the last only brings the overnight duty home.
LIKE_TABLES = tiny_tables(
    dates="date,service\n" + "".join(f"{day},all\n" for day in (MON, TUE, WED, THU)),
    rules=tiny_text("rules") + "until,2026-03-05 06:25\n",
)
LIKE = crew.read_case(LIKE_TABLES)
LIKE_DUTIES = [replace(duty, date=day) for day in (MON, TUE, WED) for duty in BEST.duties]


def like_dates(site, duties=LIKE_DUTIES):
    """Monday's first train, 1M, has no driver."""
    return f"/plans/{store(site, plan_of(LIKE, duties), LIKE_TABLES)}"


def from_now(site):
    """On Tuesday at 8:30, duty 1 is on its way to A, which is cut off. It goes on by taxi."""
    return f"/plans/{store(site, dated_plan(), dated_tables())}"


def stranded(site):
    """The same, with duty 1 left at A."""
    case, key = dated_case(), dated("1", TUE)
    duties = [case.worked[key] if duty.key == key else duty for duty in dated_plan().duties]
    return f"/plans/{store(site, plan_of(case, duties), dated_tables())}"


def trip_on(case, train, day):
    return case.trips_of_train[dated(train, day)][0][0]
