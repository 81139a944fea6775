"""What reviews ask of a run: the duties judged unworkable, and the settings that answered them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.text import whole_number
from app.models import Phase, Run, StoredCase, StoredPlan
from app.services.cases.store import Target
from app.services.plans.renamed import plan_as_named_today
from app.services.reviews.answers import in_case, still_binding
from app.services.reviews.bans import Ban, bans
from app.services.reviews.lineage import before_a_run, earlier_phases
from app.services.reviews.verdicts import FINE, judgements
from app.services.rules.values import split_key
from app.services.runs.form import OFF, RunForm, form_of_run
from app.services.runs.targets import runs_of
from solver import crew
from solver.rules import Rule


@dataclass(frozen=True)
class Feedback:
    """`waived` has the keys of unworkable duties that a dispatcher chose to allow.

    `relaxed` has, for those of `rules` that undo what a phase relaxed, the phase's value.
    """

    bans: Sequence[Ban] = ()
    rules: dict[str, str] = field(default_factory=dict)
    waived: list[str] = field(default_factory=list)
    relaxed: dict[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.bans or self.rules)

    @property
    def settings(self) -> Iterator[tuple[Rule, str, str, str]]:
        """Each rule, with its depot if it has one, its value, and any relaxed one."""
        for key, value in self.rules.items():
            name, depot = split_key(key)
            yield crew.RULES[name], depot, value, self.relaxed.get(key, "")


def feedback_for(session: Session, target: Target, case: crew.Case, previous: str) -> Feedback:
    """From the plans before this run, and from the one that it starts from."""
    number = whole_number(previous)
    given = session.get(StoredPlan, number) if number else None
    given = given if given and given.case.planner == "crew" else None
    plans = select(StoredPlan).where(StoredPlan.id.in_(before_a_run(target)))
    newest = session.scalar(plans.order_by(StoredPlan.id.desc()).limit(1))
    after = [plan for plan in (given, newest) if plan]
    forms = map(form_of_run, _runs_to_follow(session, target, given))
    earlier = next((form for form in forms if form.rules or form.waived), RunForm())
    found = bans(session, target, after, case, _fine(session, after[0])) if after else []
    in_force = [ban for ban in found if ban.rejected and ban.given.key not in earlier.waived]
    rules = still_binding(case, earlier.rules)
    loosened = target.relaxed_rules if isinstance(target, Phase) else {}
    undone = (key for key in rules if key in loosened or split_key(key)[0] in loosened)
    return Feedback(in_force, rules, earlier.waived, {key: in_case(case, key) for key in undone})


def _runs_to_follow(session: Session, target: Target, given: StoredPlan | None) -> list[Run]:
    """Its own last with feedback on, that of `given`, and any newer of an earlier phase."""
    heeded = Run.form["feedback"].astext.is_distinct_from(OFF)
    own = session.scalar(runs_of(target).where(heeded).limit(1))
    runs = sorted(filter(None, {own, given.run if given else None}), key=lambda each: -each.id)
    if not isinstance(target, Phase):
        return runs
    before = (
        select(Run)
        .join(StoredCase, StoredCase.id == Run.case_id)
        .join(Phase, Phase.id == StoredCase.phase_id)
        .where(Phase.id.in_(earlier_phases(target.id).correlate(None)), heeded)
        .where(Run.id > (own.id if own else 0))
        .order_by(Phase.starts_on.desc(), Run.id.desc())
    )
    return [*runs, *session.scalars(before.limit(1))]


def _fine(session: Session, stored: StoredPlan) -> list[crew.Duty]:
    judged = judgements(session, stored).items()
    names = {name for name, one in judged if one.given.verdict == FINE and not one.stale}
    return [d for d in plan_as_named_today(stored).duties if d.key in names] if names else []
