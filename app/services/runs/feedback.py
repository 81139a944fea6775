"""What reviews ask of a run: the duties judged unworkable, and the settings that answered them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sqlalchemy.orm import Session

from app.core.text import whole_number
from app.models import Phase, Run, StoredPlan
from app.services.cases.store import Target
from app.services.incidents.lookup import phase_before
from app.services.plans.crew_plan import crew_plan
from app.services.plans.store import plans_of
from app.services.reviews.bans import Ban, bans
from app.services.reviews.verdicts import FINE, judgements
from app.services.rules.values import for_depots, split_key
from app.services.runs.form import OFF, RunForm, form_of_run
from app.services.runs.targets import runs_of
from solver import crew
from solver.rules import Rule


@dataclass(frozen=True)
class Feedback:
    """`waived` has the keys of unworkable duties that a dispatcher chose to allow."""

    bans: Sequence[Ban] = ()
    rules: dict[str, str] = field(default_factory=dict)
    waived: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.bans or self.rules)

    @property
    def settings(self) -> Iterator[tuple[Rule, str, str]]:
        """Each rule, with its depot if it has one, and its value."""
        for key, value in self.rules.items():
            name, depot = split_key(key)
            yield crew.RULES[name], depot, value


def feedback_for(session: Session, target: Target, case: crew.Case, previous: str) -> Feedback:
    """From the newest plan before this run, and from the one that it starts from."""
    number = whole_number(previous)
    given = session.get(StoredPlan, number) if number else None
    given = given if given and given.case.planner == "crew" else None
    newest, run = _newest(session, target)
    runs = sorted(filter(None, {run, given.run if given else None}), key=lambda each: -each.id)
    forms = map(form_of_run, runs)
    earlier = next((form for form in forms if form.rules or form.waived), RunForm())
    found: dict[str, Ban] = {}
    for stored in sorted(filter(None, {newest, given}), key=lambda plan: plan.id):
        found |= {b.given.key: b for b in bans(session, stored, case, _fine(session, stored))}
    standing = [ban for key, ban in found.items() if ban.rejected and key not in earlier.waived]
    return Feedback(standing, for_depots(earlier.rules, case.depots), earlier.waived)


def _newest(session: Session, target: Target) -> tuple[StoredPlan | None, Run | None]:
    """Its newest plan, and its newest run with feedback on. A new phase has the last one's."""
    plan = session.scalar(plans_of(target).order_by(StoredPlan.id.desc()).limit(1))
    heeded = Run.form["feedback"].astext.is_distinct_from(OFF)
    run = session.scalar(runs_of(target).where(heeded).limit(1))
    if plan is None and isinstance(target, Phase) and (before := phase_before(session, target)):
        plan, earlier_run = _newest(session, before)
        return plan, run or earlier_run
    return plan, run


def _fine(session: Session, stored: StoredPlan) -> Iterator[crew.Duty]:
    for name, judged in judgements(session, stored).items():
        if judged.given.verdict == FINE and not judged.stale:
            yield crew_plan(stored).duties[name]
