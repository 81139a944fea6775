"""A stored plan names its depots as they were called then. Beside today's data it needs today's."""

from dataclasses import replace
from functools import lru_cache

from app.models import StoredPlan
from app.services.plans.crew_plan import CrewPlan, crew_plan
from app.services.plans.store import read_stored_plan
from solver import crew
from solver.crew.changes import duty_key


def renames_for(stored: StoredPlan) -> dict[str, str]:
    """Today's name for each former one, on its railway."""
    return stored.case.railway.renamed_depots if stored.case.railway else {}


def plan_as_named_today(stored: StoredPlan) -> crew.Plan:
    plan: crew.Plan = read_stored_plan(stored)
    if not (names := renames_for(stored)):
        return plan
    duties = (replace(duty, depot=names.get(duty.depot, duty.depot)) for duty in plan.duties)
    return replace(plan, duties=tuple(duties))


def case_as_named_today(stored: StoredPlan, case: crew.Case) -> crew.Case:
    """`case` is one that the plan was made for."""
    names = renames_for(stored)
    if names.keys().isdisjoint(case.depots):
        return case
    today = {name: names.get(name, name) for name in case.depots}
    return replace(
        case,
        depots={today[n]: replace(depot, name=today[n]) for n, depot in case.depots.items()},
        depots_on={
            (today[n], day): replace(d, name=today[n]) for (n, day), d in case.depots_on.items()
        },
        worked={key: replace(d, depot=today[d.depot]) for key, d in case.worked.items()},
        basic_duties={n: replace(b, depot=today[b.depot]) for n, b in case.basic_duties.items()},
        locks=tuple(replace(lock, depot=lock.depot and today[lock.depot]) for lock in case.locks),
        previous=tuple(replace(d, depot=names.get(d.depot, d.depot)) for d in case.previous),
        knowledge=tuple(replace(row, depot=today.get(row.depot, "")) for row in case.knowledge),
        limits=tuple(replace(limit, depot=today.get(limit.depot, "")) for limit in case.limits),
        rejected=tuple(replace(one, depot=today[one.depot]) for one in case.rejected),
    )


def crew_plan_as_named_today(stored: StoredPlan) -> CrewPlan:
    shown = crew_plan(stored)
    if (case := case_as_named_today(stored, shown.case)) is shown.case:
        return shown
    frozen = replace(shown.frozen, case=case)
    return CrewPlan(frozen, plan_as_named_today(stored), stored.legal)


def lasting_keys(stored: StoredPlan) -> dict[str, str]:
    """By key, each `duty_key` under its depot's first name, so that a review outlasts a rename."""
    former = stored.case.railway.former_depots if stored.case.railway else {}
    first = {name: names[0] for now, names in former.items() for name in (now, *names)}
    duties = read_stored_plan(stored).duties
    return {d.key: _key(d, first.get(d.depot, d.depot)) for d in duties}


@lru_cache(maxsize=4096)
def _key(duty: crew.Duty, depot: str) -> str:
    return duty_key(replace(duty, depot=depot))
