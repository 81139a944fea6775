"""Each rule that holds for a duty, as what it uses against what is allowed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from app.core.i18n import N_
from app.printing.diagrams.itinerary import NAMES
from solver.crew import BasicDuty, Case, DepotRules, Duty, DutyReview
from solver.crew.case import DAY
from solver.crew.checking.duty import working_days
from solver.crew.checking.steps import Step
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


def allowances(case: Case, duty: Duty, review: DutyReview) -> list[Allowance]:
    """None can be given for a duty whose legs do not match the case."""
    if not review.steps:
        return []
    rules, basic = case.depots[duty.depot].rules, case.basic_duties.get(duty.name)
    return [
        *limits(rules, duty, review),
        *connections(rules, review),
        *_meals(rules, duty, review),
        *_clocks(rules, review, basic),
        *(_home(rules, review, basic) if basic else ()),
    ]


def limits(rules: DepotRules, duty: Duty, review: DutyReview) -> Iterator[Allowance]:
    """On how much a crew works and rests."""
    for rule, name, used in (
        (f"max_labour_{duty.kind}", N_("Labour"), review.labour),
        (f"max_duty_{duty.kind}", N_("Duty time"), review.duty_time),
        ("max_continuous", N_("Driving without a break"), _longest_stint(review)),
    ):
        yield Allowance(rule, name, used, "at most", getattr(rules, rule))
    if review.sleep:
        yield Allowance("min_sleep", N_("Sleep"), review.sleep.length, "at least", rules.min_sleep)
        return
    owed = [f"min_rest_over_{hours}h" for hours in (6, 8) if review.labour > hours * 3600]
    if owed:
        rule = max(owed, key=lambda rule: getattr(rules, rule))
        rest = sum(span.length for span in review.breaks)
        yield Allowance(rule, N_("Breaks in all"), rest, "at least", getattr(rules, rule))


def connections(rules: DepotRules, review: DutyReview) -> Iterator[Allowance]:
    gaps = [(one, other, other.start - one.end) for one, other in _neighbours(review)]
    margins = [gap for one, _, gap in gaps if one.activity == "transfer"]
    changes = [
        gap
        for one, other, gap in gaps
        if one.activity != "transfer" and one.vehicle != other.vehicle
    ]
    for rule, name, waits in (
        ("min_connection", N_("Shortest connection"), changes),
        ("transfer_margin", N_("Wait after a transfer"), margins),
    ):
        if waits:
            yield Allowance(rule, name, min(waits), "at least", getattr(rules, rule))
    if gaps:
        longest = max(gap for _, _, gap in gaps)
        yield Allowance("max_gap", N_("Longest wait"), longest, "at most", rules.max_gap)


def _neighbours(review: DutyReview) -> list[tuple[Step, Step]]:
    """The steps that follow one another within a day."""
    return [pair for steps in review.days for pair in pairwise(steps)]


def _longest_stint(review: DutyReview) -> int:
    rested = {span.end for span in review.breaks}
    same_day = {id(other) for _, other in _neighbours(review)}
    longest = driven = 0
    for step in review.steps:
        if step.start in rested or id(step) not in same_day:
            driven = 0
        driven += step.end - step.start if step.activity == "drive" else 0
        longest = max(longest, driven)
    return longest


def _meals(rules: DepotRules, duty: Duty, review: DutyReview) -> Iterator[Allowance]:
    """Those whose window the duty reaches into."""
    start, end = review.clock_in, review.clock_in + review.duty_time
    rests = [(span.start, span.end) for span in (*review.breaks, review.sleep) if span]
    for day in range(working_days(duty)):
        for meal in MEALS:
            rule = f"{meal}_minutes_{duty.kind}"
            opens, closes = (getattr(rules, f"{meal}_{at}") + day * DAY for at in ("from", "until"))
            if getattr(rules, rule) and start < closes and opens < end:
                free = ((opens, start), *rests, (end, closes))
                used = max(0, *(min(b, closes) - max(a, opens) for a, b in free))
                number = day + 1 if review.sleep else None
                yield Allowance(rule, NAMES[meal], used, "at least", getattr(rules, rule), number)


def _clocks(rules: DepotRules, review: DutyReview, basic: BasicDuty | None) -> Iterator[Allowance]:
    """The tighter of the depot's hours and the basic duty's."""
    first = [(rules.earliest_clock_in, "earliest_clock_in")]
    last = [(rules.latest_clock_out, "latest_clock_out")]
    if basic:
        spare_days = (basic.kind == "overnight") - (review.sleep is not None)
        first.append((basic.clock_in - rules.max_early_clock_in, "max_early_clock_in"))
        latest = basic.clock_out + DAY * spare_days + rules.max_late_clock_out
        last.append((latest, "max_late_clock_out"))
    yield Allowance(max(first)[1], NAMES["clock-in"], review.clock_in, "from", max(first)[0])
    yield Allowance(min(last)[1], NAMES["clock-out"], review.clock_out, "until", min(last)[0])


def _home(rules: DepotRules, review: DutyReview, basic: BasicDuty) -> Iterator[Allowance]:
    """Against the roster's neighbouring duties, at the hours that they are known to have."""
    end = review.clock_in + review.duty_time
    rests = [
        n.midnight + (n.rostered if n.settled is None else n.settled) - end for n in basic.precedes
    ]
    rests += (
        review.clock_in - n.midnight - (n.rostered if n.settled is None else n.settled)
        for n in basic.follows
    )
    if rests and rules.min_home_rest:
        name = N_("Rest at home")
        yield Allowance("min_home_rest", name, min(rests), "at least", rules.min_home_rest)
