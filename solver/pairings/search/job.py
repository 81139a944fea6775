"""Both stages for a case, and again for each point of its sweep."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from solver.engine.clock import Clock
from solver.engine.progress import Listener, Reporter, passed
from solver.engine.showing import Showing, uncollected
from solver.messages import msg
from solver.pairings.case import Case
from solver.pairings.check import judge
from solver.pairings.plan import Leg, Plan
from solver.pairings.rules import PENALTY_SWEEP, Rules
from solver.pairings.search.choosing.cover import Cover
from solver.pairings.search.choosing.greedy import without_waste
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.column_generation.program import END, Columns
from solver.pairings.search.left_out import LeftOut
from solver.pairings.search.staffing.crews import Crews
from solver.pairings.sweeps import differences, label_of, variants
from solver.pairings.unassigned import note_of

# Of a plan's time, for choosing its pairings, and at most for explaining its uncovered trips.
_FIRST_STAGE, _EXPLAINING = 0.75, 0.3
# The time kept for staffing other pairings, as a multiple of what the first took.
_STAFFING_AGAIN = 1.25


class Job:
    """Progress is about the plan for the case's own rules, which comes first."""

    @uncollected()
    def __init__(self, case: Case, seed: int, clock: Clock, listener: Listener[Plan]) -> None:
        self.case, self._seed, self._clock = case, seed, clock
        self._reporter, self._showing = Reporter(clock, listener), Showing[Plan](clock)
        self._shown, self._lock = Columns(), threading.Lock()
        self._cost: float | None = None
        trips = list(case.trips.values())
        self._network = Network(trips, case.depots, case.rules)
        durations, lines = self._network.shortest()
        fits = np.isfinite(durations)
        self._shortest = np.append(np.cumsum(fits) - 1, END).astype(np.int32)[lines[fits]]
        self._trips, left = list(compress(trips, fits)), list(compress(trips, ~fits))
        self._legs = [Leg(trip.train, trip.day) for trip in self._trips]
        self._left = LeftOut(case, left)

    def run(self) -> Plan:
        rules, others = self.case.rules, variants(self.case.rules)
        again = rules.sweep == PENALTY_SWEEP
        clock = self._clock.share(1 / (1 + len(others) * (1 if again else 0.3)))
        pairings, plan = self._own_plan(clock)
        self._reporter.announce(plan, cost=self._cost)
        swept: list[Plan] = []
        for done, variant in enumerate(others):
            if self._clock.left <= 2 * self._showing.took:
                break
            self._reporter.announce(stage=msg("sweeping"))
            clock = self._clock.share(1 / (len(others) - done))
            staff = partial(self._staffed, variant, clock, again)
            cover = self._choose(variant, clock, self._pulse) if again else None
            if self._showing.final:
                break
            crews = self._settle(cover, clock, staff) if cover else staff(pairings)
            if self._showing.final:
                break
            swept.append(self._checked(variant, crews)[0])
        if missing := len(others) - len(swept):
            note = msg("The run ended with {count} of the sweep's plans still to make.", missing)
            plan = replace(plan, notes=(*plan.notes, note))
        cut = bool(missing) or any(one.cut_short for one in (plan, *swept))
        return replace(plan, alternatives=tuple(swept), seconds=self._clock.seconds, cut_short=cut)

    def _own_plan(self, clock: Clock) -> tuple[Plan, Plan]:
        """The pairings, and the whole plan. With no time to make that, it is the last shown."""
        cover = self._choose(self.case.rules, clock, self._hear)
        if not (last := self._showing.final):
            crews = self._settle(cover, clock, partial(self._staffed_in_view, cover, clock))
            if not (last := self._showing.final):
                return crews.pairings, self._make(lambda: crews)
        return last, replace(last, uncovered=self._left.rows, cut_short=True)

    def _settle(self, cover: Cover | None, clock: Clock, staff: Callable[[Plan], Crews]) -> Crews:
        """Stage two. The time that it leaves goes back to a stage one that was cut short."""
        began = clock.seconds
        crews = staff(self._pairings(cover))
        kept = _STAFFING_AGAIN * (clock.seconds - began)
        spare = self._showing.sparing(replace(clock, ends=clock.ends - kept), 1.5)
        if not (cover and cover.cut_short and spare.left):
            return crews
        self._shown = staffed = cover.incumbent.best
        cover.run(spare, 1.0)
        pairings = self._pairings(cover)
        if cover.incumbent.best is not staffed:
            return crews if self._showing.final else staff(pairings)
        crews.pairings = replace(pairings, pairings=crews.pairings.pairings)
        return crews

    def _staffed(self, rules: Rules, clock: Clock, rejoin: bool, pairings: Plan) -> Crews:
        crews = self._crews(rules, pairings, self._reporter.pulse)
        crews.run(self._showing.sparing(clock), rejoin)
        return crews

    def _staffed_in_view(self, cover: Cover | None, clock: Clock, pairings: Plan) -> Crews:
        shown = math.inf

        def hear() -> None:
            nonlocal shown
            with self._lock:
                if self._is_due and (cost := crews.cost) < shown:
                    shown = cost
                    self._reporter.announce(self._make(lambda: crews), cost=self._cost)
                self._reporter.pulse()

        self._reporter.announce(
            stage=msg("assigning crews"), lower_bound=cover.bound if cover else 0.0
        )
        crews = self._crews(self.case.rules, pairings, hear)
        self._showing.hasten()
        hear()
        crews.run(self._showing.sparing(clock))
        return crews

    def _choose(
        self, rules: Rules, clock: Clock, hear: Callable[[str, Cover], None]
    ) -> Cover | None:
        if not self._trips:
            self._left.explain(clock)
            return None
        network = self._network
        if self._left.rows or rules is not self.case.rules:
            network = Network(self._trips, self.case.depots, rules)
        cover = Cover(network, self._shortest, self._seed, clock, hear)
        hear(msg("first plan"), cover)
        self._left.explain(self._showing.sparing(clock).share(_EXPLAINING))
        cover.run(self._showing.sparing(clock, 1.5), _FIRST_STAGE)
        return cover

    @uncollected()
    def _pairings(self, cover: Cover | None) -> Plan:
        """By depot and time. Who works a trip is settled with the crews.

        A pairing is named for its first trip, so that it keeps its name from plan to plan.
        """
        if not cover:
            return Plan({}, (), self._left.rows, lower_bound=0.0)
        network, best = cover.network, without_waste(cover.incumbent.best, len(self._trips))
        order = np.lexsort((network.start[best.rows[:, 0]], network.origin[best.rows[:, 0]]))
        pairings: dict[str, tuple[Leg, ...]] = {}
        for rows in best[order].lists():
            name = "P{}-{}".format(*self._legs[rows[0]])
            while name in pairings:
                name += "+"
            pairings[name] = tuple([self._legs[row] for row in rows])
        bound = cover.bound if cover.incumbent.proven else math.floor(100 * cover.bound) / 100
        return Plan(
            pairings, (), self._left.rows, lower_bound=round(bound, 2), cut_short=cover.cut_short
        )

    @uncollected()
    def _crews(self, rules: Rules, pairings: Plan, report: Callable[[], None]) -> Crews:
        return Crews(replace(self.case, rules=rules), pairings, self._seed, report)

    def _checked(self, rules: Rules, crews: Crews) -> tuple[Plan, float | None]:
        variant = differences(self.case.rules, rules)
        plan = replace(crews.plan(), variant=variant, label=label_of(rules))
        figures = passed(judge(self.case, plan))
        notes = (note_of(figures["unassigned"]),) if figures["unassigned"] else ()
        return replace(plan, notes=notes, seconds=self._clock.seconds), figures["cost"]

    @property
    def _is_due(self) -> bool:
        return self._showing.is_due(bool(self._reporter.listener))

    def _make(self, crews: Callable[[], Crews]) -> Plan:
        def make() -> Plan:
            plan, self._cost = self._checked(self.case.rules, crews())
            return plan

        return self._showing.make(make)

    def _pulse(self, *_: object) -> None:
        self._reporter.pulse()

    def _hear(self, stage: str, cover: Cover) -> None:
        news = {"stage": stage, "lower_bound": cover.bound, "uncovered": len(self._left.rows)}
        rules, reporter = self.case.rules, self._reporter
        with self._lock:
            if cover.found and cover.incumbent.best is not self._shown and self._is_due:
                self._shown = cover.incumbent.best
                plan = self._make(lambda: self._crews(rules, self._pairings(cover), reporter.pulse))
                reporter.announce(plan, cost=self._cost, **news)
            elif stage != reporter.latest.stage or reporter.is_due:
                reporter.announce(None, **news)
