"""One duty on its own: its hours, its rests, its cost and the rules that it breaks."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from solver.crew.case import DAY, Case
from solver.crew.checking.labour import breaches, longest_rest, meal_windows, rejections
from solver.crew.checking.limits import Measures, Standing, duty_standings
from solver.crew.checking.measures import MEASURES, Worked
from solver.crew.checking.steps import MismatchError, Step, match_day
from solver.crew.checking.timeline import Span, Timeline, lay_out
from solver.crew.dates import Date, later
from solver.crew.limits import built_in
from solver.crew.plan import Duty
from solver.crew.rules import RULES
from solver.messages import msg
from solver.planner import Violation

# Reviews kept, besides room for a few plans of a large case.
_REMEMBERED = 5000


@dataclass(frozen=True)
class DutyReview:
    """Durations are seconds. A span is on day 1's clock, so day 2 starts at 24:00.

    `clock_in` and `clock_out` are what the legs imply, the latter on the last day's clock.
    `meals` are those taken in a break or the sleep; `trips` index `Case.trips`.
    `days` holds the `steps` day by day. `measures` has those that a rule or a limit bounds, and
    `standings` the case's limits on this duty, whose penalties are part of `cost`.
    A duty whose legs do not match the case has no `steps`, and only its stated hours.

    The first `begun` steps were worked before now. With no others it is `closed`, and then
    `stranded` unless it ends at its depot.
    """

    clock_in: int
    clock_out: int
    duty_time: int
    labour: int
    violations: tuple[Violation, ...]
    breaks: tuple[Span, ...] = ()
    meals: tuple[Span, ...] = ()
    sleep: Span | None = None
    steps: tuple[Step, ...] = ()
    cost: float = 0.0
    days: tuple[tuple[Step, ...], ...] = ()
    measures: Measures = field(default_factory=dict, compare=False)
    standings: tuple[Standing, ...] = ()
    begun: int = 0
    closed: bool = False
    stranded: bool = False

    @property
    def bed(self) -> str:
        """The station where it has yet to sleep, if any."""
        return self.sleep.station if self.sleep and self.begun <= len(self.days[0]) else ""

    @property
    def trips(self) -> tuple[int, ...]:
        return tuple(step.trip for step in self.steps if step.trip is not None)

    @property
    def to_drive(self) -> tuple[int, ...]:
        """The trips that are not yet worked."""
        return tuple(step.trip for step in self.steps[self.begun :] if step.trip is not None)


def working_days(duty: Duty) -> int:
    return 2 if duty.kind == "overnight" else 1


def days_by_depot(duties: Iterable[Duty]) -> Counter[str]:
    return Counter(duty.depot for duty in duties for _ in range(working_days(duty)))


def days_by_date(duties: Iterable[Duty]) -> Counter[tuple[str, Date]]:
    """By depot and date. An overnight duty counts on both of its dates."""
    return Counter((d.depot, later(d.date, n)) for d in duties for n in range(working_days(d)))


def review_duty(case: Case, duty: Duty) -> DutyReview:
    """Remembered. From scratch, a search renames its duties from one plan to the next."""
    # Each step is atomic, so at worst two threads both work out the same review.
    known: dict[Duty, DutyReview] = case._reviews
    if (review := known.get(duty)) is None:
        if len(known) >= _REMEMBERED + len(case.trips) // 2:
            known.clear()
        nameless = _nameless(case, duty)
        if (review := known.get(nameless)) and not review.violations:
            own = tuple(replace(one, duty=duty.key) for one in review.standings)
            return replace(review, standings=own) if own else review
        known[duty] = review = review_afresh(case, duty)
        if not review.violations:
            known[nameless] = review
    return review


def _nameless(case: Case, duty: Duty) -> Duty:
    """Without its name, unless the case attaches hours, skills or a past to that."""
    if case.basic_duties or duty.name in case.skilled_duties or duty.key in case.worked:
        return duty
    return Duty("", duty.depot, duty.kind, duty.clock_in, duty.clock_out, duty.legs, duty.date)


def review_afresh(case: Case, duty: Duty) -> DutyReview:
    """`review_duty` for a duty that is not worth remembering."""
    subject = msg("duty {name}", duty.key)
    try:
        line = timeline_of(case, duty)
    except MismatchError as error:
        length = duty.clock_out + DAY * (working_days(duty) - 1) - duty.clock_in
        violation = Violation(error.rule, str(error), subject)
        return DutyReview(duty.clock_in, duty.clock_out, length, length, (violation,))
    depot = case.depot_of(duty)
    rules, stranded = depot.rules, line.closed and line.steps[-1].destination not in depot.homes
    steps, limits = line.steps, (*built_in(rules, duty.kind), *case.limits)
    measures = _measured(case, duty, line, {name for one in limits for name in one.measures})
    standings = tuple(
        duty_standings(() if line.closed else case.limits_on(duty.date), duty, measures)
    )
    meals = [(longest_rest(line, span), owed) for span, owed, _ in meal_windows(rules, duty, line)]
    rejected = () if line.closed else rejections(case, duty.depot, steps)
    broken = (*breaches(case, duty, line, measures), *rejected)
    early_hours = max(case.rules.early_before - line.start, 0) / 3600
    return DutyReview(
        clock_in=line.start,
        clock_out=line.clock_out,
        duty_time=line.end - line.start,
        labour=line.labour,
        violations=(
            *(Violation(rule, words, subject) for rule, words in broken),
            *(standing.violation for standing in standings if standing.broken),
        ),
        breaks=line.breaks,
        meals=tuple(meal for meal, owed in meals if meal.length >= owed),
        sleep=line.sleep,
        steps=steps,
        cost=case.rules.cost_working_day * working_days(duty)
        + case.rules.cost_early_hour * early_hours
        + case.rules.cost_stranded * stranded
        + sum(step.cost for step in steps)
        + sum(standing.penalty for standing in standings),
        days=line.days,
        measures=measures,
        standings=standings,
        begun=line.begun,
        closed=line.closed,
        stranded=stranded,
    )


def measure_duty(case: Case, duty: Duty) -> dict[str, int]:
    """Every measure, less `km` if a distance is not known. Empty if the legs do not match."""
    try:
        line = timeline_of(case, duty)
    except MismatchError:
        return {}
    unknown = any(case.metres[step.trip] is None for step in line.steps if step.trip is not None)
    return _measured(case, duty, line, (n for n in MEASURES if n != "km" or not unknown))


def timeline_of(case: Case, duty: Duty) -> Timeline:
    """Raise `MismatchError` if the legs do not match the case."""
    days = _match(case, duty)
    if not (worked := case.worked.get(duty.key)):
        return lay_out(case, duty, days)
    *whole, last = _match(case, worked)
    going = days[len(whole)][: len(last)] if len(days) > len(whole) else []
    if duty.depot != worked.depot or [*days[: len(whole)], going] != [*whole, last]:
        raise MismatchError("worked", msg("does not begin with the legs that it has worked"))
    return lay_out(case, duty, days, sum(map(len, whole)) + len(last))


def _measured(case: Case, duty: Duty, line: Timeline, names: Iterable[str]) -> dict[str, int]:
    worked = Worked(case, case.depot_of(duty).rules, line, case.basic_duties.get(duty.key))
    return {name: MEASURES[name].of(worked) for name in names}


def _match(case: Case, duty: Duty) -> list[list[Step]]:
    if duty.depot not in case.depots:
        message = msg("is at depot {depot}, which is not in the case", duty.depot)
        raise MismatchError("depot", message)
    if duty.date not in case.days:
        message = msg("has no date, but the case has dates")
        raise MismatchError("date", msg("is on none of the case’s dates") if duty.date else message)
    goes_on = case.depot_of(duty).rules.cross_midnight and any(g.day == 2 for g in duty.legs)
    numbers = range(1, max(working_days(duty), 1 + goes_on) + 1)
    if stray := [leg.day for leg in duty.legs if leg.day not in numbers]:
        kind = {"day": msg("day"), "overnight": msg("overnight")}.get(duty.kind, duty.kind)
        message = msg("has legs on day {day}, but its kind is {kind}", stray[0], kind)
        if stray[0] == 2:
            rule = RULES["cross_midnight"].mention
            message = msg("is a day duty with legs on day 2, but {rule} is no", rule)
        raise MismatchError("days", message)
    worked = case.worked[duty.key].legs if duty.key in case.worked else ()
    legs = ([leg for leg in duty.legs if leg.day == day] for day in numbers)
    days = [match_day(case, own, duty.date, worked) for own in legs]
    if not all(days):
        raise MismatchError("days", msg("has no legs on day {day}", days.index([]) + 1))
    return days
