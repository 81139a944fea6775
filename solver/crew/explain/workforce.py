"""Who is at work in a plan, and where one more duty would go."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile

from solver.crew.case import DAY, Case, Depot
from solver.crew.checking.duty import days_by_depot, review_duty, working_days
from solver.crew.explain.findings import Advice
from solver.crew.explain.fixes import Fix, SetRule, with_depots
from solver.crew.explain.graded_fixes import MOVING_RULES
from solver.crew.explain.hindrances import breaches, clocked
from solver.crew.explain.sharing import Sharing
from solver.crew.explain.trials import Trials
from solver.crew.plan import Duty, Plan
from solver.crew.rostering.hours import allowed_hours

# Trips often try the same steps of a fix, and a case remembers its reviews.
_CASES_KEPT = 32


class Workforce:
    """Its methods take the plan's case, or that case with a change."""

    def __init__(self, case: Case, plan: Plan) -> None:
        self.case, self.plan, self.sharing = case, plan, Sharing(case, plan.duties)
        self._changed = lru_cache(_CASES_KEPT)(self._change)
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

    def free(self, case: Case) -> Case:
        """The case with only the crews that the plan and the caps leave over."""
        depots = (_capped(depot, self.room(depot)) for depot in case.depots.values())
        return with_depots(self.idle(case), *depots)

    def spare(self, case: Case) -> Case:
        """As `free`, and with only the duties that the beds and depots' limits have room for."""
        return self.sharing.confined(self.free(case))

    def unbound(self, case: Case) -> Case:
        """The case with all crews that a new plan would be free to give other work."""
        caps = ((depot, depot.rules.max_working_days) for depot in case.depots.values())
        depots = (_capped(depot, 2 if cap is None else cap) for depot, cap in caps)
        return with_depots(_without(case, _bound(case)), *depots)

    def trial(self, trials: Trials, case: Case, trips: list[int], spare: bool) -> dict[int, Duty]:
        """On just the crews and trips that the plan leaves over, or else on all not locked."""
        if spare:
            return trials.run(self.spare(case), trips, self.driven)
        return trials.run(self.unbound(case), trips, self.settled(case))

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
                if not (broken := review_duty(case, named).violations):
                    yield named
                # Skills and overtime go with the name. Nothing else does, within its hours.
                elif not all(each.rule.startswith(("knowledge", "limit:")) for each in broken):
                    return

    def is_free(self, case: Case, duty: Duty) -> bool:
        """Whether the plan leaves a legal duty its crew, its working days and its trips."""
        trips = set(review_duty(case, duty).trips)
        free = not case.basic_duties or duty.name not in self.work
        room = working_days(duty) <= self.room(case.depots[duty.depot])
        return free and room and trips.isdisjoint(self.driven)

    def fits(self, case: Case, duty: Duty) -> bool:
        """Whether a legal duty can join the plan with no trip losing its driver."""
        return self.is_free(case, duty) and not self.sharing.broken_by(case, duty)

    def joiner(self, case: Case, duty: Duty) -> Duty | None:
        """The duty under a name with which it fits."""
        free = takewhile(lambda one: self.is_free(case, one), self.takers(case, duty))
        return next((one for one in free if self.fits(case, one)), None)

    def advice(self, fix: Fix, duty: Duty) -> Advice | None:
        """The fix as advice, if the check accepts the duty once the fix is made."""
        case, unseated = self._changed(fix)
        duty = clocked(case, duty)
        bound = _bound(case) if case.basic_duties else set()
        witness = next((one for one in self.takers(case, duty) if one.name not in bound), None)
        if witness is None or not self.settled(case).isdisjoint(review_duty(case, duty).trips):
            return None
        if unseated & _bound(case):
            return None
        joiner = None if unseated else self.joiner(case, duty)
        if joiner and joiner.name not in bound:
            return Advice(fix, joiner, True)
        return Advice(fix, witness, False) if self._has_a_plan(case, witness, unseated) else None

    def _change(self, fix: Fix) -> tuple[Case, set[str]]:
        """The case with a fix, and the plan's duties that the fix makes illegal.

        Letting one duty clock out later can take away the next one's early clock-in.
        """
        case, exposed = fix.apply(self.case), self._early
        if isinstance(fix, SetRule) and fix.rule in MOVING_RULES and case.limits:
            exposed = list(self.plan.duties)
        return case, {duty.name for duty in exposed if breaches(case, duty)}

    def _has_a_plan(self, case: Case, duty: Duty, unseated: set[str]) -> bool:
        """Whether it goes with the duties that it leaves alone, or with just the locked ones."""
        trips, own = set(review_duty(case, duty).trips), duty.name if case.basic_duties else ""
        apart = {name for name, work in self.work.items() if work.isdisjoint(trips)}
        cap = case.depots[duty.depot].rules.max_working_days
        for names in apart - unseated - {own}, _bound(case):
            days = days_by_depot([duty, *(d for d in self.plan.duties if d.name in names)])
            within = cap is None or days[duty.depot] <= cap
            if within and not self.sharing.broken_by(case, duty, among=names):
                return True
        return False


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
