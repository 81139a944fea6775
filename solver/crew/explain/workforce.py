"""Who is at work in a plan, and where one more duty would go."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile

from solver.crew.case import DAY, Case
from solver.crew.changes import same_course
from solver.crew.checking.duty import days_by_date, review_duty
from solver.crew.dates import Date
from solver.crew.explain.caps import capped, over_cap
from solver.crew.explain.findings import Advice
from solver.crew.explain.fixes import Fix, SetRule
from solver.crew.explain.graded_fixes import MOVING_RULES
from solver.crew.explain.hindrances import breaches, clocked
from solver.crew.explain.sharing import Sharing
from solver.crew.explain.trials import Trials
from solver.crew.plan import Duty, Plan
from solver.crew.rostering.hours import allowed_hours

# Trips often try the same steps of a fix, and a case remembers its reviews.
_CASES_KEPT = 32


class Workforce:
    """Its methods take the plan's case, or that case with a change.

    `work` has the trips that each duty has yet to drive, by its key. One that has begun, and has
    none, is free to take some: it is among the `resting`.
    """

    def __init__(self, case: Case, plan: Plan) -> None:
        self.case, self.plan, self.sharing = case, plan, Sharing(case, plan.duties)
        self._changed = lru_cache(_CASES_KEPT)(self._change)
        self._early = [duty for duty in plan.duties if _comes_early(case, duty)]
        work = {duty.key: frozenset(review_duty(case, duty).to_drive) for duty in plan.duties}
        self.work = {key: trips for key, trips in work.items() if trips or key not in case.worked}
        self.resting = {duty.key: duty for duty in plan.duties if duty.key not in self.work}
        self.driven = frozenset[int]().union(*work.values())
        self.uncovered = sorted(case.due - self.driven)
        self.days = days_by_date(plan.duties)

    def idle(self, case: Case) -> Case:
        """The case with only the crews that the plan gives nothing to drive, whatever the caps."""
        return _without(case, self.work.keys() | _bound(case))

    def free(self, case: Case) -> Case:
        """The case with only the crews that the plan and the caps leave over."""
        return capped(self.idle(case), self.days)

    def spare(self, case: Case) -> Case:
        """As `free`, and with only the duties that the depots' limits have room for."""
        return self.free(self.sharing.confined(case))

    def unbound(self, case: Case) -> Case:
        """The case with all crews that a new plan would be free to give other work."""
        return capped(_without(case, _bound(case)), days_by_date(case.worked.values()))

    def holds_back(self, case: Case) -> bool:
        """Whether the plan takes a crew, a bed or room that a new plan could give to another."""
        taken = (case.beds(*night) for night in self.sharing.full(case))
        return any(taken) or self.spare(case) != self.unbound(case)

    def trial(self, trials: Trials, case: Case, trips: list[int], spare: bool) -> dict[int, Duty]:
        """On just the crews, beds and trips that the plan leaves, or else on all not locked."""
        if spare:
            return trials.run(self.spare(case), trips, self.driven, self.sharing.full(case))
        return trials.run(self.unbound(case), trips, self.settled(case))

    def extra_cost(self, duty: Duty) -> float:
        """What one more duty adds to the plan's duties and changes, less the depots' penalties."""
        case, gone = self.case, self.resting.get(duty.key)
        cost = review_duty(case, duty).cost - (review_duty(case, gone).cost if gone else 0)
        if case.rules.cost_changed_duty and (gone or case.basic_duties):
            before = case.previous_by_key.get(duty.key)
            was = not same_course(case, before, gone) if before and gone else bool(before or gone)
            now = not (before and same_course(case, before, duty))
            return cost + case.rules.cost_changed_duty * (now - was)
        return cost + case.rules.cost_changed_duty

    def over_cap(self, case: Case, duty: Duty) -> list[Date]:
        """The dates on which one more duty would take its depot over its working days."""
        gone = [self.resting[duty.key]] if duty.key in self.resting else []
        return over_cap(case, duty, self.days - days_by_date(gone))

    def settled(self, case: Case) -> frozenset[int]:
        """The trips that locks give to a duty."""
        kept = (self.work.get(k.duty, ()) for k in case.locks if k.action == "keep" and k.duty)
        assigned = (k.trip for k in case.locks if k.action == "assign" and k.trip is not None)
        return frozenset(assigned).union(*kept)

    def takers(self, case: Case, duty: Duty) -> Iterator[Duty]:
        """A legal duty under each name that may work it, those with no other work first."""
        trips = set(review_duty(case, duty).to_drive)
        barred = [lock for lock in case.locks if lock.action == "forbid" and lock.trip in trips]
        if not case.depot_of(duty).available or any(k.depot == duty.depot for k in barred):
            return
        for named in sorted(_renamed(case, duty), key=lambda one: one.key in self.work):
            if all(lock.duty != _own_key(case, named) for lock in barred):
                if not (broken := review_duty(case, named).violations):
                    yield named
                # Skills and overtime go with the name. Nothing else does, within its hours.
                elif not all(each.rule.startswith(("knowledge", "limit:")) for each in broken):
                    return

    def is_free(self, case: Case, duty: Duty) -> bool:
        """Whether the plan leaves a legal duty its crew, its working days and its trips."""
        trips = set(review_duty(case, duty).trips)
        free = _own_key(case, duty) not in self.work and not self.over_cap(case, duty)
        return free and trips.isdisjoint(self.driven)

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
        bound, takers = _bound(case), self.takers(case, duty)
        witness = next((one for one in takers if _own_key(case, one) not in bound), None)
        if witness is None or not self.settled(case).isdisjoint(review_duty(case, duty).trips):
            return None
        if unseated & _bound(case):
            return None
        joiner = None if unseated else self.joiner(case, duty)
        if joiner and _own_key(case, joiner) not in bound:
            return Advice(fix, joiner, True)
        return Advice(fix, witness, False) if self._has_a_plan(case, witness, unseated) else None

    def needs(self, advice: Advice, trip: int) -> bool:
        """Whether its duty drives the trip, and could not as the case stands."""
        drives = trip in review_duty(self._changed(advice.fix)[0], advice.witness).trips
        return drives and not any(self.takers(self.case, advice.witness))

    def _change(self, fix: Fix) -> tuple[Case, set[str]]:
        """The case with a fix, and the plan's duties that the fix makes illegal.

        Letting one duty clock out later can take away the next one's early clock-in.
        """
        case, exposed = fix.apply(self.case), self._early
        if isinstance(fix, SetRule) and fix.rule in MOVING_RULES and case.limits:
            exposed = list(self.plan.duties)
        return case, {duty.key for duty in exposed if breaches(case, duty)}

    def _has_a_plan(self, case: Case, duty: Duty, unseated: set[str]) -> bool:
        """Whether it goes with the duties that it leaves alone, or with just the locked ones."""
        trips, own = set(review_duty(case, duty).trips), _own_key(case, duty)
        apart = {name for name, work in self.work.items() if work.isdisjoint(trips)}
        for names in (apart | self.resting.keys()) - unseated - {own}, _bound(case):
            stay = case.worked | {d.key: d for d in self.plan.duties if d.key in names}
            days = days_by_date(one for key, one in stay.items() if key != own)
            if not (over_cap(case, duty, days) or self.sharing.broken_by(case, duty, among=names)):
                return True
        return False


def rows_against(case: Case, duty: Duty) -> list[int]:
    """The rows of the locks that a legal duty would break."""
    trips, kept = set(review_duty(case, duty).trips), case.previous_by_key
    rows = set()
    for lock in case.locks:
        own = lock.duty == _own_key(case, duty)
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
    basic = case.basic_duties.get(duty.key)
    return basic is not None and bool(basic.follows) and duty.clock_in < basic.clock_in


def _bound(case: Case) -> set[str]:
    return {lock.duty for lock in case.locks if lock.duty and lock.action != "forbid"}


def _without(case: Case, names: Collection[str]) -> Case:
    """The case less these duties, which must include all that locks give work to."""
    away = {n: replace(b, available=False) for n, b in case.basic_duties.items() if n in names}
    locks = tuple(lock for lock in case.locks if lock.action == "forbid")
    worked = {key: duty for key, duty in case.worked.items() if key not in names}
    return replace(case, basic_duties=case.basic_duties | away, locks=locks, worked=worked)


def _own_key(case: Case, duty: Duty) -> str:
    """Blank for one more crew from scratch, whose name is nobody's."""
    return duty.key if case.basic_duties or duty.key in case.worked else ""


def _renamed(case: Case, duty: Duty) -> list[Duty]:
    """Under the name of each available basic duty whose hours hold it, unless it has begun."""
    if duty.key in case.worked or not case.basic_duties:
        own = case.basic_duties.get(duty.key)
        return [duty] if own is None or own.available else []
    rules = case.depot_of(duty).rules
    end = duty.clock_out + DAY * (duty.kind == "overnight")
    return [
        replace(duty, name=basic.name)
        for key, basic in case.basic_duties.items()
        if basic.date == duty.date and basic.depot == duty.depot
        if basic.available and key not in case.worked
        if basic.kind == duty.kind or (duty.kind == "day" and rules.overnight_may_become_day)
        for earliest, latest in [allowed_hours(basic, rules)]
        if earliest <= duty.clock_in and end <= latest
    ]
