"""Standby for a plan's suspended crews: who could wait, where and when.

Crews are placed one at a time, each where it adds most to the cover of its depot's day.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.crew.case import BasicDuty, Case
from solver.crew.dates import on_clock
from solver.crew.plan import Plan
from solver.crew.standby.cover import Cover
from solver.crew.standby.fitting import fit
from solver.crew.standby.spares import Spare, Trial
from solver.messages import msg
from solver.planner import Violation


@dataclass(frozen=True)
class Offers:
    """The check passes the plan with the `suggested` spares, and with the `others` as well.

    `left_out` says, by a basic duty's key, why an available crew has no offer.
    """

    suggested: Sequence[Spare]
    others: Sequence[Spare]
    left_out: dict[str, str]


def suspended(case: Case, plan: Plan) -> list[BasicDuty]:
    """The basic duties that have a crew, no work in the plan, and hours between now and until."""
    working, until = {duty.key for duty in plan.duties}, case.rules.until
    return [
        basic
        for key, basic in case.basic_duties.items()
        if key not in working and basic.available and case.depot_of(basic).available
        if basic.end > case.now_on(basic.date)
        if not (until and basic.date and basic.clock_in >= on_clock(until, basic.date))
    ]


def offers(case: Case, plan: Plan, *also: Case) -> Offers:
    """They are held to the rules of each case in `also` too."""
    suggested: list[Spare] = []
    others: list[Spare] = []
    left_out: dict[str, str] = {}
    idle = suspended(case, plan)
    covers = {name: Cover(case, plan, name) for name in {basic.depot for basic in idle}}
    for depot, day in dict.fromkeys((basic.depot, basic.date) for basic in idle):
        cover, choices = covers[depot], list[Spare]()
        for basic in (basic for basic in idle if (basic.depot, basic.date) == (depot, day)):
            service = cover.service(basic)
            fits = [fit(case, basic, place, service) for place in case.depots[depot].homes]
            choices += (spare for each in fits for spare in each.spares)
            if not any(each.spares for each in fits):
                left_out[basic.key] = _why(fits[0].obstacle)
        while choices:
            best = max(choices, key=cover.gain)
            (suggested if cover.is_wanted(best) else others).append(best)
            cover.add(best.station, day, best.waits)
            choices = [spare for spare in choices if spare.duty != best.duty]
    for each in (case, *also):
        refused = _refused(Trial(each, plan, [*suggested, *others]), suggested, others)
        left_out |= {name: _why(violation) for name, violation in refused.items()}
        suggested, others = (
            [s for s in own if s.duty not in refused] for own in (suggested, others)
        )
    return Offers(suggested, others, {b.key: left_out[b.key] for b in idle if b.key in left_out})


def _refused(trial: Trial, suggested: list[Spare], others: list[Spare]) -> dict[str, Violation]:
    """Working days, beds and a depot's totals go to the spares that were placed first."""
    refused: dict[str, Violation] = {}
    kept: list[Spare] = []
    for group in (suggested, others):
        if not trial.objections([*kept, *group]):
            kept += group
            continue
        for spare in group:
            if objections := trial.objections([*kept, spare]):
                refused[spare.duty] = objections[0]
            else:
                kept.append(spare)
    return refused


def _why(obstacle: Violation | None) -> str:
    if obstacle is None:
        return msg("Its hours leave no room for an hour’s wait on each of its days.")
    return msg("With it on standby, {who} {breach}.", obstacle.subject, obstacle.message)
