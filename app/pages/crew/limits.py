"""The railway's own limits on the plan pages: for one duty, and for two plans side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from app.core.i18n import _, solver_text
from app.printing.crew.limits import against, paid, short_name
from app.services.plans.crew_plan import CrewPlan
from app.services.plans.plan_dates import PlanDate, plan_on
from solver.crew import MEASURES, Limit, Standing
from solver.crew.checking.limit_words import amount, demand, sentence
from solver.crew.checking.measures import Unit
from solver.crew.checking.tallies import Tally

# In minutes or kilometres.
_NEAR = 5


@dataclass(frozen=True)
class Use:
    """A row of a duty's panel. `full` is the part of an upper limit that is used."""

    name: str
    sentence: str
    about: str
    text: str
    full: float | None
    hard: bool
    missed: bool
    pays: str = ""


def uses(shown: CrewPlan, name: str) -> Iterator[Use]:
    """The limits on the duty itself, those on its depot that it counts towards, and its bed."""
    duty, review, case = shown.duties[name], shown.review(name), shown.case
    day = plan_on(shown, shown.frozen.date_of(duty))
    for standing in review.standings:
        limit = standing.limit
        about = MEASURES[limit.measure].label if limit.name else demand(limit) if limit.when else ""
        yield _use(standing, solver_text(about))
    shared = any(limit.scope != "duty" for limit in day.limits)
    for tally in day.tallies if shared and review.steps and not review.closed else ():
        limit = tally.limit
        if limit.scope == "duty" or not limit.concerns(duty.depot, duty.kind):
            continue
        # A duty that is not in a share still lowers it.
        if limit.scope == "share" or limit.holds_for(review.measures):
            standing = next(each for each in tally.standings if each.depot == duty.depot)
            yield _use(standing, _part(limit, review.measures))
    if (station := review.bed) and (beds := case.beds(station, duty.date)) is not None:
        asleep, title = len(day.sleepers[station]), _("Beds at %(station)s", station=station)
        text = _("%(count)s asleep, at most %(beds)s", count=asleep, beds=beds)
        yield Use(title, "", "", text, asleep / beds if beds else None, True, asleep > beds)


def _use(standing: Standing, about: str) -> Use:
    limit, value = standing.limit, standing.value
    gauged = MEASURES[limit.measure].unit is not Unit.CLOCK and value is not None
    pays = _("Penalty %(paid)s", paid=paid(standing.penalty))
    if not standing.duty:
        pays = _("The depot pays %(paid)s", paid=paid(standing.penalty))
    return Use(
        name=short_name(limit),
        sentence=solver_text(sentence(limit)),
        about=about,
        text=against(standing),
        full=(value or 0) / limit.most if gauged and limit.most else None,
        hard=limit.hard,
        missed=bool(standing.excess),
        pays=pays if standing.penalty else "",
    )


def _part(limit: Limit, measures: Mapping[str, int]) -> str:
    """What the duty adds to its depot's figure."""
    if limit.scope == "share":
        if limit.holds_for(measures):
            return _("The depot’s share. This duty is in it")
        return _("The depot’s share. This duty is not in it")
    own = solver_text(amount(limit.measure, measures[limit.measure]))
    if limit.scope == "mean":
        return _("The depot’s mean. This duty: %(amount)s", amount=own)
    return _("The depot’s total. This duty: %(amount)s", amount=own)


def counts_towards(shown: CrewPlan, name: str, limit: Limit) -> bool:
    duty, review = shown.duties[name], shown.review(name)
    concerned = bool(review.steps) and not review.closed and limit.concerns(duty.depot, duty.kind)
    return concerned and limit.holds_for(review.measures)


def is_near(standing: Standing) -> bool:
    """A count has no near miss, and a duty with none of a thing is not about to have too much."""
    limit, value, unit = standing.limit, standing.value, MEASURES[standing.limit.measure].unit
    if not limit.hard or standing.excess or not value or unit is Unit.COUNT:
        return False
    ends = (end for end in (limit.least, limit.most) if end is not None)
    return any(abs(value - end) <= _NEAR * unit.size for end in ends)


def side_by_side(this: PlanDate, other: PlanDate) -> list[tuple[Limit, list[Tally | None]]]:
    """Each limit of either plan's date, with its tally in each that has it."""
    both = [{replace(one.limit, dates=None): one for one in plan.tallies} for plan in (this, other)]
    return [(limit, [own.get(limit) for own in both]) for limit in both[0] | both[1]]
