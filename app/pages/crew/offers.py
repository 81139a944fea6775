"""An edit's outcome in the words of the pages."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from app.core.i18n import _, solver_text
from app.core.i18n.formats import key_words, listed, short_days, signed
from app.printing.diagrams.itinerary import leg_title
from app.services.plans.crew_plan import CrewPlan
from app.services.plans.like_dates import on_like_dates
from solver.crew import Duty, Leg, review_duty
from solver.crew.checking.limit_words import title
from solver.crew.editing import Move, Outcome, Swap
from solver.crew.editing.misses import badness
from solver.planner import Violation

# No change to a rule's minutes would get round these, so they are listed last.
_HOPELESS = {"zone", "knowledge", "overlap", "unavailable", "access", "keep"}


@dataclass(frozen=True)
class Effect:
    """On one duty. `before` or `after` is None while it is not worked."""

    name: str
    before: Duty | None
    after: Duty | None
    labour_before: int
    labour_after: int
    added: list[str]
    dropped: list[str]


@dataclass(frozen=True)
class Offer:
    """`target` is blank for leaving a trip uncovered. The first of `effects` is the target's.

    `penalties` are the parts of `cost` that soft limits take, each with the limit's title. `dates`
    are all those on which the same edit could be made, if there are several.
    """

    target: str
    effects: list[Effect]
    refusals: list[str]
    warnings: list[str]
    cost: float
    penalties: list[tuple[str, float]]
    dates: list[date]

    @property
    def sentence(self) -> str:
        if self.refusals:
            return " / ".join(self.refusals)
        added = [leg for effect in self.effects for leg in effect.added]
        needs = _("It adds: %(legs)s.", legs=listed(added)) if added else _("It needs no new ride.")
        paid = [
            _("“%(limit)s” %(amount)s", limit=limit, amount=signed(amount))
            for limit, amount in self.penalties
        ]
        pays = [_("Penalties: %(limits)s.", limits=listed(paid))] if paid else []
        like = (
            [_("The same duties: %(dates)s.", dates=short_days(self.dates))] if self.dates else []
        )
        return " ".join((needs, *pays, *self.warnings, *like))


def offers(shown: CrewPlan, outcomes: Iterable[Outcome]) -> list[Offer]:
    """The legal ones from the cheapest, and then the refusals from the nearest miss."""

    def rank(outcome: Outcome) -> tuple[bool, float, int, float]:
        hopeless = any(each.rule in _HOPELESS for each in outcome.refusals)
        return hopeless, badness(outcome.refusals), len(outcome.warnings), round(outcome.cost, 6)

    found = [offer(shown, outcome) for outcome in sorted(outcomes, key=rank)]
    return sorted(found, key=lambda each: not each.target)


def offer(shown: CrewPlan, outcome: Outcome) -> Offer:
    edit = outcome.edit
    changed = {} if outcome.refusals else outcome.duties
    like = {} if outcome.refusals else on_like_dates(shown, edit)
    return Offer(
        dates=list(like) if len(like) > 1 else [],
        target=(edit.target or "") if isinstance(edit, Move | Swap) else "",
        effects=[_effect(shown, name, duty) for name, duty in changed.items()],
        refusals=[breach(violation) for violation in outcome.refusals],
        warnings=[solver_text(warning) for warning in outcome.warnings],
        cost=round(outcome.cost, 4),
        penalties=[
            (solver_text(title(limit)), amount)
            for limit, amount in outcome.penalties.items()
            if round(amount, 2)
        ],
    )


def breach(violation: Violation) -> str:
    kind, _space, name = (violation.subject or "").partition(" ")
    name, message = key_words(name), solver_text(violation.message)
    if kind == "duty":
        return _("Duty %(name)s %(breach)s", name=name, breach=message)
    if kind == "depot":
        return _("Depot %(name)s %(breach)s", name=name, breach=message)
    if kind == "station":
        return _("Station %(name)s %(breach)s", name=name, breach=message)
    return message


def _effect(shown: CrewPlan, name: str, after: Duty | None) -> Effect:
    before = shown.duties.get(name)
    old, new = _passive(before), _passive(after)
    return Effect(
        name=name,
        before=before,
        after=after,
        labour_before=shown.review(name).labour if before else 0,
        labour_after=review_duty(shown.case, after).labour if after else 0,
        added=[leg_title(leg) for leg in new if leg not in old],
        dropped=[leg_title(leg) for leg in old if leg not in new],
    )


def _passive(duty: Duty | None) -> list[Leg]:
    return [leg for leg in duty.legs if leg.activity in ("ride", "transfer")] if duty else []
