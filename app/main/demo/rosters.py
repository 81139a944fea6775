"""Synthetic rosters and crew members for the demo's basic plan.

The cycles are in order of clock-in, which is legal but uneven, so there is something to optimise.
"""

from datetime import date, timedelta

from sqlalchemy.orm import Session

from app.core.resources import DEMO
from app.models import BasicPlan, CrewMember, Railway, Roster
from app.services.railways.lookup import basic_plans_of, depots_of, phases_of
from app.services.rosters import cycle
from app.services.rosters.attendance import rolled_out, write_cells
from app.services.rosters.dates import dates_between, last_of, today
from app.services.rosters.optimising import as_cycles
from solver.rosters import read_plan
from solver.tables import load_tables

_WEEK = timedelta(7)


def load(session: Session, railway: Railway) -> None:
    """The attendance table covers the months around the railway's phases, or else around today."""
    phases = phases_of(session, railway)
    first = min((phase.starts_on for phase in phases), default=today()) - _WEEK
    last = max((phase.ends_on for phase in phases), default=first + 6 * _WEEK) + _WEEK
    dates = dates_between(first.replace(day=1), last_of(last))
    basic = basic_plans_of(session, railway)[0]
    cycles = as_cycles(read_plan(load_tables(DEMO / "rosters")))
    for number, depot in enumerate(depots_of(railway), 1):
        roster = _add_roster(session, basic, depot, cycles[depot], dates[0], 1000 * number)
        write_cells(session, rolled_out(session, roster, dates, overwrite=True))


def _add_roster(
    session: Session,
    basic: BasicPlan,
    depot: str,
    days: list[cycle.CycleDay],
    first: date,
    base: int,
) -> Roster:
    roster = Roster(
        railway=basic.railway,
        depot=depot,
        crew=basic.crew,
        basic_plan=basic,
        starts_on=first,
        cycles=cycle.to_json({"": days}),
    )
    session.add(roster)
    session.flush()
    session.add_all(
        CrewMember(roster_id=roster.id, number=str(base + day), name="(synthetic)", position=day)
        for day in range(1, len(days) + 1)
    )
    session.flush()
    return roster
