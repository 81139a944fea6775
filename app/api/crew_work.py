"""The part of a plan's JSON that only the crew planner has."""

from app.api import plan_models as models
from app.core.i18n import _
from app.models import StoredPlan
from app.services.plans.crew_plan import CrewPlan, crew_plan
from app.services.plans.plan_dates import plan_on
from solver import crew
from solver.crew.checking.limit_words import sentence
from solver.crew.checking.limits import rule_of
from solver.crew.checking.tallies import Tally
from solver.crew.dates import Date, later
from solver.errors import BadInputError, Fault


def crew_work(stored: StoredPlan, date: Date) -> models.CrewWork:
    """A plan whose days are all alike is the same on any date."""
    shown = crew_plan(stored)
    case, date = shown.case, date if shown.case.dates else None
    if date not in (None, *case.dates):
        ends = {"first": case.dates[0], "last": case.dates[-1]}
        advice = _("The plan’s dates are from %(first)s to %(last)s.", **ends)
        raise BadInputError([Fault("query", advice, column="date", value=str(date))])
    duties = [duty for duty in shown.plan.duties if date in (None, duty.date)]
    suspended = [basic for basic in shown.suspended.values() if date in (None, basic.date)]
    work = models.CrewWork(
        duties=[_duty(shown, duty) for duty in duties],
        suspended=[basic.name for basic in suspended],
        uncovered=[
            models.UncoveredTrip.of_row(row)
            for row in shown.plan.uncovered
            if date in (None, row.date)
        ],
        vehicle_changes=sum(shown.changes.get(duty.key, 0) for duty in duties),
        limits=[_limit(shown, each) for each in (plan_on(shown, date) if date else shown).tallies],
    )
    if case.dates:
        work.dates, work.now, work.until = list(case.dates), case.rules.now, case.rules.until
        work.suspended_on = [models.DatedName.of_row(basic) for basic in suspended]
        work.stranded = [_stranded(shown, duty) for duty in duties if duty.key in shown.stranded]
    return work


def _duty(shown: CrewPlan, duty: crew.Duty) -> models.Duty:
    if not duty.date:
        return models.Duty.model_validate(duty)
    begun = shown.case.worked[duty.key].legs if duty.key in shown.case.worked else ()
    last = max(((leg.day, leg.end) for leg in begun), default=(0, 0))
    legs = [
        models.Leg.of_row(g, date=later(duty.date, g.day - 1), worked=(g.day, g.end) <= last)
        for g in duty.legs
    ]
    stranded, changed = duty.key in shown.stranded, duty.key in shown.changed
    return models.Duty.of_row(duty, legs=legs, stranded=stranded, changed=changed)


def _stranded(shown: CrewPlan, duty: crew.Duty) -> models.StrandedDuty:
    way = shown.ways_home[duty.key]
    return models.StrandedDuty.of_row(way, date=duty.date, name=duty.name)


def _limit(shown: CrewPlan, tally: Tally) -> models.LimitResult:
    limit = tally.limit
    listed = tally.missed if limit.scope == "duty" else tally.standings
    return models.LimitResult.of_row(
        limit,
        sentence=sentence(limit),
        rule=rule_of(limit),
        penalty=round(tally.penalty or 0, 4),
        standings=[_standing(shown, each) for each in listed],
    )


def _standing(shown: CrewPlan, standing: crew.Standing) -> models.Standing:
    size = crew.MEASURES[standing.limit.measure].unit.size
    return models.Standing(
        depot=standing.depot,
        duty=shown.duties[standing.duty].name if standing.duty else None,
        value=None if standing.value is None else round(standing.value / size, 4),
        excess=round(standing.excess / size, 4),
        penalty=round(standing.penalty, 4),
        date=standing.date,
    )
