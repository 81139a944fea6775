"""Each rule that holds for a duty, as what it uses against what is allowed."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from app.core.i18n import N_
from app.printing.diagrams.itinerary import NAMES
from app.services.plans.waits import waits
from solver.crew import MEASURES, BasicDuty, Case, DepotRules, Duty, DutyReview, Limit
from solver.crew.activities import shifts
from solver.crew.case import DAY, LONG_AGO
from solver.crew.checking.limits import duty_standings
from solver.crew.checking.measures import Unit
from solver.crew.limits import built_in
from solver.crew.rules import MEALS

Side = Literal["at most", "at least", "from", "until"]


@dataclass(frozen=True)
class Allowance:
    """`name` is still to be translated. "from" and "until" compare times of day."""

    rule: str
    name: str
    used: int
    side: Side
    allowed: int
    day: int | None = None

    @property
    def slack(self) -> int:
        """Negative if the rule is missed."""
        most = self.side in ("at most", "until")
        return self.allowed - self.used if most else self.used - self.allowed

    @property
    def is_clock(self) -> bool:
        return self.side in ("from", "until")


def allowances(case: Case, duty: Duty, review: DutyReview) -> list[Allowance]:
    """None can be given for a duty whose legs do not match the case, nor for a closed one."""
    if not review.steps or review.closed:
        return []
    rules, basic = case.depot_of(duty).rules, case.basic_duties.get(duty.key)
    found = (
        *whole_duty(case, duty, review),
        *connections(case, duty, review),
        *_meals(rules, duty, review, case.now_on(duty.date)),
        *(_home(rules, review, basic) if basic else ()),
    )
    return sorted(found, key=lambda each: each.is_clock)


def whole_duty(case: Case, duty: Duty, review: DutyReview) -> Iterator[Allowance]:
    """On a duty's hours, and on how much it works and rests. Of two on one measure, the tighter."""
    rules, basic = case.depot_of(duty).rules, case.basic_duties.get(duty.key)
    limits = (*built_in(rules, duty.kind), *(_basic_hours(rules, duty, basic) if basic else ()))
    by_measure: dict[str, list[Allowance]] = {}
    past = {"clock_in": review.begun > 0, "sleep": review.sleep and not review.bed}
    for standing in duty_standings(limits, duty, review.measures):
        if not past.get((limit := standing.limit).measure):
            by_measure.setdefault(limit.measure, []).append(_of_limit(limit, review.measures))
    yield from (min(alike, key=lambda each: each.slack) for alike in by_measure.values())
    name, driven = N_("Driving without a break"), _longest_stint(review)
    yield Allowance("max_continuous", name, driven, "at most", rules.max_continuous)


def _basic_hours(rules: DepotRules, duty: Duty, basic: BasicDuty) -> Iterable[Limit]:
    latest = basic.end + rules.max_late_clock_out - DAY * (duty.kind == "overnight")
    yield Limit("clock_in", basic.clock_in - rules.max_early_clock_in, rule="max_early_clock_in")
    yield Limit("clock_out", most=latest, rule="max_late_clock_out")


def _of_limit(limit: Limit, measures: Mapping[str, int]) -> Allowance:
    """A rule has one end."""
    measure, used = MEASURES[limit.measure], measures[limit.measure]
    clock = measure.unit is Unit.CLOCK
    side: Side = "until" if clock else "at most"
    if limit.most is None:
        side = "from" if clock else "at least"
    return Allowance(limit.rule, measure.label, used, side, int(limit.most or limit.least or 0))


def connections(case: Case, duty: Duty, review: DutyReview) -> Iterator[Allowance]:
    """Stations may have times of their own, so the tightest need not be the shortest."""
    gaps = list(waits(case, duty, review))
    for rule, name in (
        ("min_connection", N_("Tightest connection")),
        ("transfer_margin", N_("Wait after a transfer")),
    ):
        if own := [gap for gap in gaps if gap.rule == rule]:
            tightest = min(own, key=lambda gap: gap.slack)
            yield Allowance(rule, name, tightest.length, "at least", tightest.least)
    if gaps:
        longest, most = max(gap.from_now for gap in gaps), case.depot_of(duty).rules.max_gap
        yield Allowance("max_gap", N_("Longest wait"), longest, "at most", most)


def _longest_stint(review: DutyReview) -> int:
    """Of those with driving still to come."""
    rested, longest = {span.end for span in review.breaks}, 0
    worked = review.steps[: review.begun]
    for steps in shifts(review):
        driven = 0
        for step in steps:
            driven = 0 if step.start in rested else driven
            driven += step.end - step.start if step.activity == "drive" else 0
            if step.activity == "drive" and step not in worked:
                longest = max(longest, driven)
    return longest


def _meals(rules: DepotRules, duty: Duty, review: DutyReview, now: int) -> Iterator[Allowance]:
    """Those whose window the duty reaches into, and has room for after what it has worked."""
    settled = max(now, review.steps[review.begun - 1].end) if review.begun else LONG_AGO
    start, end = review.clock_in, review.clock_in + review.duty_time
    rests = [(span.start, span.end) for span in (*review.breaks, review.sleep) if span]
    for day in range(len(review.days)):
        for meal in MEALS:
            rule = f"{meal}_minutes_{duty.kind}"
            opens, closes = (getattr(rules, f"{meal}_{at}") + day * DAY for at in ("from", "until"))
            if 0 < getattr(rules, rule) <= closes - settled and start < closes and opens < end:
                free = ((opens, start), *rests, (end, closes))
                used = max(0, *(min(b, closes) - max(a, opens) for a, b in free))
                number = day + 1 if len(review.days) > 1 else None
                yield Allowance(rule, NAMES[meal], used, "at least", getattr(rules, rule), number)


def _home(rules: DepotRules, review: DutyReview, basic: BasicDuty) -> Iterator[Allowance]:
    """Against the roster's neighbouring duties, at the hours that they are known to have."""
    end = review.clock_in + review.duty_time
    rests = [
        n.midnight + (n.rostered if n.settled is None else n.settled) - end for n in basic.precedes
    ]
    rests += (
        review.clock_in - n.midnight - (n.rostered if n.settled is None else n.settled)
        for n in basic.follows
        if not review.begun
    )
    if rests and rules.min_home_rest:
        name = N_("Rest at home")
        yield Allowance("min_home_rest", name, min(rests), "at least", rules.min_home_rest)
