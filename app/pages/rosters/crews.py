"""A plan's page of what each crew member does on each date."""

from itertools import groupby

from fastapi import APIRouter, HTTPException, Response

from app.core.errors import found
from app.models import StoredPlan
from app.pages.crew.frame import plan_page
from app.services.incidents.joins import loose_ends
from app.services.incidents.outline import Border
from app.services.plans.crew_plan import crew_plan
from app.services.publishing.fitness import fitness_of
from app.services.publishing.handout import read_handout
from app.services.publishing.lookup import publication_of, replaced_dates
from app.services.rosters.almanac import almanac_of
from app.services.rosters.crews import crews_of
from app.services.rosters.presence import presence_in_words, presence_of
from app.services.rosters.schedules import Doing, Schedule
from app.web.access import Reader
from app.web.paths import TheCrewPlan
from app.web.requests import OptionalId, Transaction

router = APIRouter()
_DATES_SHOWN = 10


@router.get("/plans/{plan_id}/crews")
def show_crews(
    user: Reader,
    session: Transaction,
    stored: TheCrewPlan,
    depot: str = "",
    part: OptionalId = None,
) -> Response:
    phase = found(stored.case.phase)
    crews = crews_of(session, phase, stored)
    depots = list(dict.fromkeys(s.depot for s in crews.schedules))
    depots += sorted({d.lent_to for s in crews.schedules for d in s.days} - {"", *depots})
    almanac = almanac_of(session, phase.basic_plan)
    dates = sorted({day.day for one in crews.schedules for day in one.days}) or phase.dates
    parts = [dates[first : first + _DATES_SHOWN] for first in range(0, len(dates), _DATES_SHOWN)]
    if (depot and depot not in depots) or (part or 1) > len(parts):
        raise HTTPException(404)
    depot = depot or next(iter(depots), "")
    schedules = [schedule for schedule in crews.schedules if schedule.depot == depot]
    schedules += (s for s in crews.schedules if depot and any(d.lent_to == depot for d in s.days))
    issue = publication_of(session, stored)
    published = set(read_handout(issue.handout).schedules) if issue else None
    staffing = fitness_of(session, stored).staffing
    amiss = *staffing.gaps, *staffing.doubled, *staffing.rests, *staffing.skills
    return plan_page(
        session,
        stored,
        "rosters/crews.html",
        phase=phase,
        roster=next((r for r in almanac.rosters if r.depot == depot), None),
        loose_ends=list(loose_ends(almanac, stored.case)),
        made_with=_made_with(stored),
        unsettled=_unsettled_nights(stored, schedules),
        replaced=replaced_dates(almanac, issue) if issue else (),
        depots=depots,
        depot=depot,
        parts=parts,
        part=part or 1,
        rows=[
            (one, {d: list(days) for d, days in groupby(one.days, lambda x: x.day)})
            for one in schedules
        ],
        counts=_counts(schedules, depot),
        changed=set() if published is None else {s.number for s in schedules if s not in published},
        straddles=[pair for pair in crews.straddles if pair[0].depot == depot],
        amiss=sorted((each for each in amiss if each.depot == depot), key=lambda each: each.day),
        blank=crews.blank.get(depot, []),
        unrostered=crews.unrostered,
    )


def _made_with(stored: StoredPlan) -> list[str]:
    case = stored.case
    if "presence" not in case.outline:
        return []
    return list(presence_in_words(presence_of(case), case.own_dates, rostered=True))


def _unsettled_nights(stored: StoredPlan, schedules: list[Schedule]) -> int:
    """Those of stranded crews, and those next to a basic plan with no legs."""
    days = [day for schedule in schedules for day in schedule.days]
    stranded = {day.key for day in days}.intersection(crew_plan(stored).stranded)
    ends = (
        "start" if day.day == stored.case.first_date else "end" for day in days if day.provisional
    )
    return len(stranded) + sum(stored.case.outline[end] == Border.NO_LEGS for end in ends)


def _counts(schedules: list[Schedule], depot: str) -> dict[str, int]:
    days = [day for one in schedules for day in one.days if (day.lent_to or one.depot) == depot]
    return {
        "duty": sum(day.doing is Doing.DUTY for day in days),
        "suspended": sum(day.doing is Doing.SUSPENDED for day in days),
        "off": sum(day.doing in (Doing.OFF, Doing.LEAVE) for day in days),
        "absent": sum(day.doing is Doing.ABSENT for day in days),
        "earlier": sum(day.earlier > 0 for day in days),
        "later": sum(day.later > 0 for day in days),
    }
