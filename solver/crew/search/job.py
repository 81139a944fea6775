"""One call of `solve`: running searches on a case, and turning what they find into plans."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from solver.crew.case import Case
from solver.crew.check import check, standings
from solver.crew.checking.duty import review_duty
from solver.crew.checking.limits import Standing
from solver.crew.plan import Duty, Plan
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.search import Search
from solver.crew.search.model import Model
from solver.crew.search.naming import in_order
from solver.crew.search.objective import Objective
from solver.crew.search.patterns import Pattern, follow_like_days
from solver.crew.search.scope import Scope
from solver.crew.tidying import tidy
from solver.crew.trips import uncovered_rows
from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Floats
from solver.engine.progress import Listener, Reporter, passed
from solver.errors import NoPlanError
from solver.messages import COMMA, msg, sentences

_DETOUR_ATTEMPTS = 3
# Seconds that drawing and checking a last plan take for each trip, and that may fall after the time
# limit. A search ends early to make room for the rest.
_A_TRIP, _GRACE = 6e-5, 0.3
# A previous plan that has lost no more than this share of the trips needs only a local repair.
_FEW = 0.15
_LOCAL_PATIENCE = 40


@dataclass(frozen=True)
class Result:
    """`duals` of the trips let a similar search start warm. `waste` is the cost above the LP's."""

    duties: Sequence[Duty]
    duals: Floats | None = None
    waste: float = 0.0


class Job:
    def __init__(self, case: Case, seed: int, clock: Clock, on_progress: Listener[Plan]) -> None:
        self.case, self.seed = case, seed
        self.bound: float | None = None
        self.cut_short = self.searched_widely = self._is_quiet = False
        self._favourites: Sequence[Duty] = ()
        self._reporter = Reporter(clock, on_progress)
        self.scope = Scope(case, clock)
        self.deadline = clock
        # On a busy machine, that takes about as long as building did.
        ending = max(_A_TRIP * len(case.trips), clock.seconds)
        self.clock = replace(clock, ends=clock.ends - max(0.0, ending - _GRACE))
        settled = (*self.scope.staff.kept, *self.scope.locked_duties())
        self.locked = Result(in_order(case, (case.worked | {d.key: d for d in settled}).values()))
        # Other duties may yet mend a total, a mean or a share.
        open_sums = {one.violation for one in self._broken_sums(self.locked.duties)}
        broken = [
            v for v in check(case, self.plan(self.locked.duties)).violations if v not in open_sums
        ]
        if broken:
            rows = COMMA.join(str(row) for row in sorted({lock.row for lock in case.locks}))
            raise NoPlanError(
                msg("The locks in rows {rows} cannot all hold: {broken}.", rows, str(broken[0]))
            )

    def optimise(self, objective: Objective, start: Result, clock: Clock, patience: int) -> Result:
        """The best plan found for the objective. It is no worse than `start`, if that suits it."""
        try:
            model, search = self._model(objective, start, clock)
        except TimeUpError:
            return self._unsearched(start)
        local = objective.stay_close and len(search.best.uncovered) < _FEW * len(self.case.due)
        # Nothing later is worth more than a first plan, so that may take all the time there is.
        search.clock = self.clock if self._is_bare(start) else clock
        search.begin()
        search.clock = clock
        if local:
            patience = _LOCAL_PATIENCE
        else:
            self.searched_widely = True
            search.relax()
            if not (objective.stay_close or objective.offered):
                plan_day = partial(self._repeating, objective=objective, patience=patience)
                self._favourites = follow_like_days(model, search, plan_day)
            search.run_dives()
        if self._is_cost(objective):
            search.raise_bound()
            search.close()
        for attempt in range(_DETOUR_ATTEMPTS + 1):
            if not clock.left:
                break
            # Mend rides on undriven trains before the long search, and again if it adds any.
            result = _result(model, search)
            undriven = self._undriven(result.duties) - objective.undriven
            if undriven and attempt < _DETOUR_ATTEMPTS:
                objective = replace(objective, undriven=objective.undriven | undriven)
                model, search = self._model(objective, result, clock)
                search.prefer(model.columns(self._favourites))
                search.relax()
            elif attempt:
                break
            search.improve(patience // 8 if attempt else patience)
        self.cut_short |= not clock.left
        result = _result(model, search)
        if broken := self._broken_sums(result.duties):
            raise NoPlanError(_out_of_reach(broken, cut_short=not clock.left))
        return result

    def _repeating(self, day: Case, clock: Clock, objective: Objective, patience: int) -> Pattern:
        job = Job(day, self.seed, clock, lambda news: self.announce(news.stage))
        found = job.optimise(objective, job.locked, job.clock, patience)
        self.cut_short |= job.cut_short
        return Pattern(tidy(day, job.plan(found.duties), job.deadline).duties, found.waste)

    def prove(self, start: Result) -> None:
        """Find a bound on the cost, after a search that had another aim."""
        objective, self._is_quiet = Objective(self.case.rules.cost_working_day), True
        with suppress(TimeUpError):
            if self._is_cost(objective):
                search = self._model(objective, start, self.clock)[1]
                search.relax()
                search.raise_bound(share=1.0)

    def plan(self, duties: Sequence[Duty]) -> Plan:
        driven = {trip for duty in duties for trip in review_duty(self.case, duty).trips}
        rows = uncovered_rows(self.case, self.case.due - driven)
        return Plan(tuple(duties), rows, self.bound, self.clock.seconds)

    def announce(self, stage: str, plan: Plan | None = None) -> None:
        news = {}
        if plan:
            cost = float(passed(check(self.case, plan))["cost"] or 0.0)
            news = {"cost": cost, "uncovered": len(plan.uncovered)}
        self._reporter.announce(plan, stage=stage, lower_bound=self.bound, **news)

    def _unsearched(self, start: Result) -> Result:
        """With no time to build the graphs: what is legal of the start, or the locked duties."""
        self.cut_short = True
        # Of two duties that drive one trip the check blames the later, and locked ones come first.
        blamed = {one.subject for one in check(self.case, self.plan(start.duties)).violations}
        legal = [duty for duty in start.duties if msg("duty {name}", duty.key) not in blamed]
        legal = in_order(self.case, (self.case.worked | {d.key: d for d in legal}).values())
        if not check(self.case, self.plan(legal)).violations:
            return Result(legal)
        if broken := self._broken_sums(self.locked.duties):
            raise NoPlanError(_out_of_reach(broken, cut_short=True))
        return self.locked

    def _model(self, objective: Objective, start: Result, clock: Clock) -> tuple[Model, Search]:
        model = Model(self.scope, objective, start.duals)
        decisions = Decisions(model.whole)
        decisions.fix_all(model.columns(start.duties))
        bare = self._is_bare(start) and not objective.stay_close
        if bare:
            decisions.fix_all(sorted(model.whole.pool, key=lambda column: column.cost))
        columns, shown, is_cost = decisions.assigned(), math.inf, self._is_cost(objective)

        def report(search: Search) -> None:
            nonlocal shown
            best, settled = search.best, model.settled_cost(search.problem)
            if is_cost and math.isfinite(search.bound):
                self.bound = max(self.bound or 0.0, search.bound + settled)
            if not self._reporter.listener:
                return
            better = best.cost + settled < shown - 1e-6 and not self._is_quiet
            if better and best.columns and not best.overshoot:
                shown = best.cost + settled
                self.announce(search.stage, self.plan(model.duties(best)))
            elif self._reporter.is_due:
                self.announce(search.stage)

        if bare:
            first = Search(model.whole, model.pricing, self.seed, self.clock, report, columns)
            first.fill()
            columns = list(first.best.columns)
            self.scope.driven[[trip for column in columns for trip in column.tasks]] = True
        return model, Search(model.problem, model.pricing, self.seed, clock, report, columns)

    def _is_bare(self, start: Result) -> bool:
        return len(start.duties) <= len(self.locked.duties)

    def _is_cost(self, objective: Objective) -> bool:
        """Whether a bound on the objective is one on the cost of every plan."""
        # Legs that take no time, changed between in no time, form cycles that the graph omits.
        instant = any(network.has_instant_leg for network in self.scope.graphs.networks.values())
        cycles = instant and any(
            not self.case.connection(depot.rules, station)
            for depot in (*self.case.depots.values(), *self.case.depots_on.values())
            for station in self.case.stations
        )
        whole = not cycles and all(layout.whole for layout in self.scope.graphs.layouts)
        return objective == Objective(self.case.rules.cost_working_day) and whole

    def _broken_sums(self, duties: Sequence[Duty]) -> list[Standing]:
        together = any(limit.hard and limit.scope != "duty" for limit in self.case.limits)
        found = standings(self.case, duties) if together else ()
        return [one for one in found if one.broken and not one.duty]

    def _undriven(self, duties: Sequence[Duty]) -> frozenset[int]:
        """The trips that nobody drives, if some duty rides on one of them."""
        reviews = [review_duty(self.case, duty) for duty in duties]
        left = self.case.due.difference(*(r.trips for r in reviews))
        riding = left and check(self.case, self.plan(duties)).figures["rides_on_uncovered"]
        return left if riding else frozenset()


def _out_of_reach(broken: Sequence[Standing], cut_short: bool) -> str:
    misses = msg("; ").join(str(standing.violation) for standing in broken)
    found = msg("No plan was found that keeps every hard limit. In the nearest, {misses}.", misses)
    advice = msg("Ease the limit, or give it a penalty.")
    if cut_short:
        advice = msg(
            "The search was cut short. Give it longer, ease the limit, or give it a penalty."
        )
    return sentences(found, advice)


def _result(model: Model, search: Search) -> Result:
    master = search.root.master
    waste = max(0.0, search.best.cost - master.value)
    return Result(model.duties(search.best), master.prices().tasks, waste)
