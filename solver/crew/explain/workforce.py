"""Who is at work in a plan, and where one more duty would go."""

from collections.abc import Iterator
from dataclasses import replace

from solver.crew.case import DAY, Case, Depot
from solver.crew.checking.duty import days_by_depot, review_duty, working_days
from solver.crew.explain.findings import Advice
from solver.crew.explain.fixes import Fix, with_depots
from solver.crew.plan import Duty, Plan
from solver.crew.rostering.hours import allowed_hours
from solver.planner import Violation


class Workforce:
    """Its methods take the plan's case, or that case with a change."""

    def __init__(self, case: Case, plan: Plan) -> None:
        self.case = case
        self._early = [duty for duty in plan.duties if _comes_early(case, duty)]
        self.work = {duty.name: frozenset(review_duty(case, duty).trips) for duty in plan.duties}
        self.driven = frozenset[int]().union(*self.work.values())
        self.uncovered = [trip for trip in range(len(case.trips)) if trip not in self.driven]
        self.days = days_by_depot(plan.duties)

    def room(self, depot: Depot) -> int:
        """The working days that the depot's cap leaves, as far as one more duty needs them."""
        cap = depot.rules.max_working_days
        return 2 if cap is None else min(2, cap - self.days[depot.name])

    def idle(self, case: Case) -> Case:
        """The case with only the basic duties that the plan suspends, whatever the caps."""
        return _without(case, set(self.work))

    def spare(self, case: Case) -> Case:
        """The case with only the crews that could join the plan."""
        depots = (_capped(depot, self.room(depot)) for depot in case.depots.values())
        return with_depots(self.idle(case), *depots)

    def unbound(self, case: Case) -> Case:
        """The case with all crews that a new plan would be free to give other work."""
        caps = ((depot, depot.rules.max_working_days) for depot in case.depots.values())
        depots = (_capped(depot, 2 if cap is None else cap) for depot, cap in caps)
        return with_depots(_without(case, _bound(case)), *depots)

    def settled(self, case: Case) -> frozenset[int]:
        """The trips that locks give to a duty."""
        kept = (self.work[k.duty] for k in case.locks if k.action == "keep" and k.duty)
        assigned = (k.trip for k in case.locks if k.action == "assign" and k.trip is not None)
        return frozenset(assigned).union(*kept)

    def takers(self, case: Case, duty: Duty) -> Iterator[Duty]:
        """A legal duty under each name that may work it, those with no other work first."""
        trips = set(review_duty(case, duty).trips)
        barred = [lock for lock in case.locks if lock.action == "forbid" and lock.trip in trips]
        if not case.depots[duty.depot].available or any(k.depot == duty.depot for k in barred):
            return
        names = _in_hours(case, duty) if case.basic_duties else [""]
        for name in sorted(names, key=lambda name: name in self.work):
            named = replace(duty, name=name or duty.name)
            if all(lock.duty != name for lock in barred):
                if review_duty(case, named).violations:
                    return
                yield named

    def fits(self, case: Case, duty: Duty) -> bool:
        """Whether a legal duty can join the plan with no trip losing its driver."""
        trips = set(review_duty(case, duty).trips)
        free = not case.basic_duties or duty.name not in self.work
        room = working_days(duty) <= self.room(case.depots[duty.depot])
        return free and room and trips.isdisjoint(self.driven)

    def advice(self, fix: Fix, duty: Duty) -> Advice | None:
        """The fix as advice, if the check accepts the duty once the fix is made."""
        case = fix.apply(self.case)
        duty = _clocked(case, duty)
        bound = _bound(case) if case.basic_duties else set()
        witness = next((one for one in self.takers(case, duty) if one.name not in bound), None)
        if witness is None or not self.settled(case).isdisjoint(review_duty(case, duty).trips):
            return None
        cap = case.depots[duty.depot].rules.max_working_days
        if cap is not None and cap < working_days(duty):
            return None
        # Letting one duty clock out later can take away the next one's early clock-in.
        unseated = {early.name for early in self._early if breaches(case, early)}
        if unseated & bound:
            return None
        return Advice(fix, witness, not unseated and self.fits(case, witness))


def breaches(case: Case, duty: Duty) -> tuple[Violation, ...]:
    """The case's rules that a duty from a trial breaks."""
    return review_duty(case, _clocked(case, duty)).violations


def rows_against(case: Case, duty: Duty) -> list[int]:
    """The rows of the locks that a legal duty would break."""
    trips = set(review_duty(case, duty).trips)
    kept = {old.name: old for old in case.previous}
    rows = set()
    for lock in case.locks:
        own = lock.duty == duty.name and bool(case.basic_duties)
        if lock.action == "keep":
            broken = own or not trips.isdisjoint(review_duty(case, kept[lock.duty or ""]).trips)
        elif lock.action == "assign":
            broken = own != (lock.trip in trips)
        else:
            broken = lock.trip in trips and (own or lock.depot == duty.depot)
        if broken:
            rows.add(lock.row)
    return sorted(rows)


def _clocked(case: Case, duty: Duty) -> Duty:
    """The duty with the hours that this case's times for signing on and off give it."""
    review = review_duty(case, duty)
    return replace(duty, clock_in=review.clock_in, clock_out=review.clock_out)


def _comes_early(case: Case, duty: Duty) -> bool:
    """Whether the duty shortens the rest at home before it."""
    basic = case.basic_duties.get(duty.name)
    return basic is not None and bool(basic.follows) and duty.clock_in < basic.clock_in


def _bound(case: Case) -> set[str]:
    return {lock.duty for lock in case.locks if lock.duty and lock.action != "forbid"}


def _without(case: Case, names: set[str]) -> Case:
    """The case less these duties, which must include all that locks give work to."""
    away = {n: replace(b, available=False) for n, b in case.basic_duties.items() if n in names}
    locks = tuple(lock for lock in case.locks if lock.action == "forbid")
    return replace(case, basic_duties=case.basic_duties | away, locks=locks)


def _capped(depot: Depot, days: int) -> Depot:
    if days == 1:
        return replace(depot, rules=replace(depot.rules, max_duty_overnight=0))
    return depot if days else replace(depot, available=False)


def _in_hours(case: Case, duty: Duty) -> list[str]:
    rules = case.depots[duty.depot].rules
    end = duty.clock_out + DAY * (duty.kind == "overnight")
    return [
        basic.name
        for basic in case.basic_duties.values()
        if basic.available and basic.depot == duty.depot
        if basic.kind == duty.kind or (duty.kind == "day" and rules.overnight_may_become_day)
        for earliest, latest in [allowed_hours(basic, rules)]
        if earliest <= duty.clock_in and end <= latest
    ]
