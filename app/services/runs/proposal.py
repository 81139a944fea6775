"""A review, turned into the form of the next run."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from sqlalchemy.orm import Session

from app.models import StoredPlan
from app.services.plans.renamed import crew_plan_as_named_today, lasting_keys
from app.services.reviews.answers import Answer, answers, in_case, ruled_out, still_binding
from app.services.reviews.bans import Ban, bans, cornered_depots
from app.services.reviews.concerns import Concern, concerns
from app.services.reviews.distinct import Distinct, distinct
from app.services.reviews.lineage import place_of
from app.services.reviews.marks import marks
from app.services.reviews.measures import measure
from app.services.reviews.verdicts import FINE
from app.services.runs.form import CHOSEN, GOALS
from app.services.runs.form_behind import form_behind
from app.services.runs.locks import Settled, settle_locks
from app.services.runs.targets import current_case
from solver import crew
from solver.crew.reading.rejected import rejected_rows
from solver.errors import BadInputError
from solver.tables import from_json


@dataclass(frozen=True)
class Choices:
    """What the dispatcher has changed of a proposal.

    A box that the page has not `shown` yet, as for a verdict given since, takes its default.
    """

    shown: frozenset[str] = frozenset()
    ticked: frozenset[str] = frozenset()
    values: dict[str, str] = field(default_factory=dict)
    goal: str = ""

    def on(self, box: str, default: bool = True) -> bool:
        return box in self.ticked if box in self.shown else default


@dataclass(frozen=True)
class Offer:
    """`values` are the answer's, or what was typed over them. `now` is what they replace.

    `unlocks` counts the fine duties that the answer's own values would make illegal.
    """

    concern: Concern
    answer: Answer
    on: bool
    values: dict[str, str]
    now: dict[str, str]
    unlocks: int


class Proposal:
    """It is for the phase or basic plan as that stands now, with the last run's own choices.

    Raises `BadInputError` if that cannot be planned at all.
    """

    def __init__(self, session: Session, stored: StoredPlan, choices: Choices) -> None:
        self._session, self._stored, self.choices = session, stored, choices
        self._shown, self.marks = crew_plan_as_named_today(stored), marks(session, stored)
        self.target = current_case(session, stored.case)
        self.earlier = form_behind(session, stored)
        self._plain = crew.read_case(from_json(self.target.tables))
        self.earlier_rules = still_binding(self._plain, self.earlier.rules)
        self._kept_rules = {k: v for k, v in self.earlier_rules.items() if choices.on(f"rule:{k}")}

    @cached_property
    def case(self) -> crew.Case:
        # Should they no longer suit the case, the form's check says so.
        with suppress(BadInputError):
            if self._kept_rules:
                return crew.read_case(from_json(self.target.tables), self._kept_rules)
        return self._plain

    @property
    def open(self) -> list[crew.Duty]:
        return list(self._shown.open.values())

    @cached_property
    def fine(self) -> list[crew.Duty]:
        return [d for d in self._shown.duties.values() if self.marks[d.key].current == FINE]

    @property
    def fine_but_changed(self) -> list[str]:
        found = ((name, self.marks[name]) for name in self._shown.duties)
        changed = (name for name, mark in found if mark.stale and mark.verdict == FINE)
        return list(distinct(self._shown, changed))

    @cached_property
    def lockable(self) -> list[crew.Duty]:
        """The fine duties, and those that the last run kept and nobody has judged."""
        kept = {lock.duty for lock in self._shown.case.locks if lock.action == "keep"}
        asked = set(self.earlier.keep)
        return [
            duty
            for name, duty in self._shown.open.items()
            if self.marks[name].current == FINE
            or (name in kept and asked & {name, duty.name} and not self.marks[name].verdict)
        ]

    @cached_property
    def bans(self) -> list[Ban]:
        return bans(self._session, place_of(self._stored), [self._stored], self.case, self.fine)

    def forbids(self, ban: Ban) -> bool:
        return ban.rejected is not None and self.choices.on(
            f"ban:{ban.given.key}", ban.given.key not in self.earlier.waived
        )

    def name_now(self, ban: Ban) -> str:
        """Blank if this plan does not have the duty."""
        return self._names.get(ban.given.key, "")

    @cached_property
    def _names(self) -> dict[str, str]:
        keys = lasting_keys(self._stored)
        return {keys[duty.key]: duty.key for duty in reversed(self.open)}

    def cornered(self, locked: Collection[str]) -> set[str]:
        present = [ban for ban in self.bans if self.forbids(ban) and self.name_now(ban)]
        return cornered_depots(self.case, present, locked)

    @cached_property
    def released(self) -> set[str]:
        """The depots whose fine duties start unlocked, since locking them would lose a trip."""
        return self.cornered({duty.key for duty in self.lockable}) - self.cornered(())

    def locks(self, duty: crew.Duty) -> bool:
        return self.choices.on(self._boxes[duty.key], duty.depot not in self.released)

    @cached_property
    def distinct(self) -> Distinct:
        """The lockable duties. One box locks a duty on all its dates."""
        return distinct(self._shown, (duty.key for duty in self.lockable))

    @cached_property
    def _boxes(self) -> dict[str, str]:
        return {d.key: f"keep:{first}" for first, alike in self.distinct.items() for d in alike}

    @cached_property
    def concerns(self) -> list[Concern]:
        return concerns(self._shown, self.marks)

    @cached_property
    def offers(self) -> list[Offer]:
        """The first answers the commonest concern. It starts ticked, unless it costs a lock."""
        everyone = [measure(self._shown.case, duty) for duty in self.open]
        case = self._as_last_run()
        found = [
            (concern, answer, ruled_out(case, answer, self.fine))
            for concern in self.concerns
            for answer in answers(case, concern.reason, concern.duties, everyone)
        ]
        typed = self.choices.values
        return [
            Offer(
                concern,
                answer,
                on=self.choices.on(f"answer:{answer.name}", default=place == 0 and not unlocks),
                values={key: typed.get(key) or text for key, text in answer.values.items()},
                now={key: in_case(case, key) for key in answer.values},
                unlocks=unlocks,
            )
            for place, (concern, answer, unlocks) in enumerate(found)
        ]

    def _as_last_run(self) -> crew.Case:
        """An answer must go beyond the spare days and the price that this plan already had."""
        had, now = self._shown.case.rules, self.case.rules
        spare = had.spare_days_percent if self._last_goal == "lighter_duties" else 0
        if self._stored.is_alternative:
            spare = float(self.earlier.spare_days_percent or 0)
        price = max(had.cost_early_hour, now.cost_early_hour)
        return replace(
            self.case, rules=replace(now, spare_days_percent=spare, cost_early_hour=price)
        )

    @property
    def _last_goal(self) -> str:
        goal = self._shown.case.rules.goal
        if goal == "trade_offs":
            return "fewest_crews" if self._stored.label == "Fewest crews" else "lighter_duties"
        return goal

    @cached_property
    def needed_goal(self) -> str:
        return next((o.answer.goal for o in self.offers if o.on and o.answer.goal), "")

    @cached_property
    def suggested_goal(self) -> str:
        if any(not self.locks(duty) for duty in self.lockable if duty.depot in self.released):
            return "least_change"
        # Least change would hold on to the very duties that a price is meant to move.
        priced = any(offer.on and not offer.answer.is_limit for offer in self.offers)
        return "fewest_crews" if self._last_goal == "least_change" and priced else self._last_goal

    @property
    def drops_a_ticked_lock(self) -> bool:
        """As after a value was typed, and the run started before the page could say so."""
        return any(f"keep:{key}" in self.choices.ticked for key in self.unlockable)

    @property
    def unlockable(self) -> list[str]:
        """Those of `distinct` that cannot be locked on any of their dates."""
        unkept = self.settled.unkept
        return [key for key, alike in self.distinct.items() if all(d.key in unkept for d in alike)]

    @cached_property
    def settled(self) -> Settled:
        chosen = self.choices.goal if self.choices.goal in GOALS else self.suggested_goal
        forbidden = [ban.rejected for ban in self.bans if ban.rejected and self.forbids(ban)]
        answered = {key: text for o in self.offers if o.on for key, text in o.values.items()}
        changes = {
            "goal": self.needed_goal or chosen,
            # A depot with a cap would get none of the spare days.
            "caps": {} if self.needed_goal else self.earlier.caps,
            "previous": str(self._stored.id),
            "uploads": [],
            "keep": [duty.key for duty in self.lockable if self.locks(duty)],
            "rules": self._kept_rules | answered,
            "rejected": rejected_rows(self.case, forbidden),
            "feedback": CHOSEN,
            "waived": [b.given.key for b in self.bans if b.rejected and not self.forbids(b)],
        }
        return settle_locks(self._session, self.target, self.earlier.model_copy(update=changes))
