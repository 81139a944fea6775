"""Which of a phase's plans stands for it."""

from collections.abc import Iterable, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session, joinedload

from app.models import Phase, ReviewRequest, Run, StoredPlan
from app.services.cases.store import cases_by_phase
from app.services.plans.states import published_plans
from app.services.plans.store import is_latest

# The fields of a run's form that narrow the plans which it may give.
_DEMANDS = ("keep", "locks", "unavailable_duties", "unavailable_depots", "rejected", "rules")
# Only so many of a phase's newest plans may stand for it.
_RIVALS = 20


def leading_plans(session: Session, phases: Sequence[Phase]) -> dict[int, StoredPlan]:
    """By phase: the published plan, or else the newest."""
    return newest_plans(session, phases) | published_plans(session, [p.id for p in phases])


def newest_plans(session: Session, phases: Iterable[Phase]) -> dict[int, StoredPlan]:
    """By phase. A search that was cut short does not displace a better plan for the same input."""
    reach = cases_by_phase([phase.id for phase in phases])
    newest = (
        select(reach.c.phase, func.max(StoredPlan.id).label("plan"))
        .join(StoredPlan, StoredPlan.case_id == reach.c.case)
        .group_by(reach.c.phase)
        .subquery()
    )
    query = select(newest.c.phase, StoredPlan).join(StoredPlan, StoredPlan.id == newest.c.plan)
    found: dict[int, StoredPlan] = {row[0]: row[1] for row in session.execute(query)}
    doubtful = [phase for phase, plan in found.items() if plan.is_alternative or not plan.finished]
    for phase, (plan, *earlier) in _one_for_each_run(session, doubtful).items():
        better = (each for each in earlier if not plan.finished and _beats(each, plan))
        found[phase] = next(better, plan)
    return found


def _one_for_each_run(session: Session, phases: list[int]) -> dict[int, list[StoredPlan]]:
    """By phase, newest first. Of alternatives: the one in review, or last edited, or the first."""
    reach = cases_by_phase(phases)
    place = func.row_number().over(partition_by=reach.c.phase, order_by=StoredPlan.id.desc())
    own = select(StoredPlan.id, place.label("place"))
    ranked = own.join(reach, reach.c.case == StoredPlan.case_id).where(is_latest()).subquery()
    recent = select(ranked.c.id).where(ranked.c.place <= _RIVALS)
    query = (
        select(StoredPlan, ReviewRequest.created_at)
        .outerjoin(ReviewRequest, ReviewRequest.plan_id == StoredPlan.id)
        .where(StoredPlan.id.in_(recent))
        .options(joinedload(StoredPlan.run).undefer(Run.form))
        .order_by(StoredPlan.id.desc())
    )
    runs: dict[object, dict[tuple[float, int], StoredPlan]] = {}
    for plan, sent in session.execute(query):
        claim = sent.timestamp() if sent else 0, plan.id if plan.version > 1 else -plan.id
        runs.setdefault(plan.run or plan, {})[claim] = plan
    found: dict[int, list[StoredPlan]] = {}
    for plan in (claims[max(claims)] for claims in runs.values()):
        for phase in set(plan.case.phase_ids).intersection(phases):
            found.setdefault(phase, []).append(plan)
    return found


def _beats(earlier: StoredPlan, plan: StoredPlan) -> bool:
    """Costs can be compared only under the same aim."""
    had, asked = (each.run.form if each.run else {} for each in (earlier, plan))
    demands_more = any(asked.get(key) and asked[key] != had.get(key) for key in _DEMANDS)
    if demands_more or earlier.case.digest != plan.case.digest:
        return False
    keys = ("uncovered", "cost") if _aim(earlier) == _aim(plan) else ("uncovered",)
    theirs, ours = ([each.summary[key] or 0 for key in keys] for each in (earlier, plan))
    return earlier.legal and theirs < ours


def _aim(plan: StoredPlan) -> str:
    return plan.label or (plan.run.title if plan.run else "")
