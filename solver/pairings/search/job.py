"""Both stages for a case, and again for each point of its sweep."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.engine.clock import Clock
from solver.engine.progress import Listener, Reporter, passed
from solver.messages import msg
from solver.pairings.case import Case
from solver.pairings.check import check
from solver.pairings.plan import Leg, Plan, Uncovered
from solver.pairings.reach import Reach
from solver.pairings.rules import PENALTY_SWEEP, Rules
from solver.pairings.search.choosing.cover import Cover, without_waste
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.column_generation.program import Columns
from solver.pairings.search.staffing.crews import Crews
from solver.pairings.sweeps import differences, label_of, variants
from solver.pairings.unassigned import note_of

# Of a plan's time, for choosing its pairings.
_FIRST_STAGE = 0.75
# The most of the time that goes into making plans to show on the way.
_SHOWING = 0.1


class Job:
    """Progress is about the plan for the case's own rules, which comes first."""

    def __init__(self, case: Case, seed: int, clock: Clock, listener: Listener[Plan]) -> None:
        self.case, self._seed, self._clock = case, seed, clock
        self._reporter = Reporter(clock, listener)
        self._shown, self._next_showing = Columns(), 0.0
        trips, reach = list(case.trips.values()), Reach(case)
        prices, _ = Network(trips, case.depots, case.rules).through(np.zeros(len(trips)))
        fits = np.isfinite(prices).tolist()
        self._trips = [trip for trip, fit in zip(trips, fits, strict=True) if fit]
        left = (trip for trip, fit in zip(trips, fits, strict=True) if not fit)
        self._uncovered = tuple(Uncovered(t.train, t.day, reach.reason(t)) for t in left)

    def run(self) -> Plan:
        rules, others = self.case.rules, variants(self.case.rules)
        again = rules.sweep == PENALTY_SWEEP
        clock = self._clock.share(1 / (1 + len(others) * (1 if again else 0.3)))
        pairings = self._choose(rules, clock.share(_FIRST_STAGE), self._hear)
        self._reporter.announce(stage=msg("assigning crews"))
        plan = self._staff(rules, pairings, clock)
        self._reporter.announce(plan)
        swept: list[Plan] = []
        for done, variant in enumerate(others):
            if not self._clock.left:
                break
            self._reporter.announce(stage=msg("sweeping"))
            clock = self._clock.share(1 / (len(others) - done))
            if again:
                pairings = self._choose(
                    variant, clock.share(_FIRST_STAGE), lambda *_: self._reporter.pulse()
                )
            swept.append(self._staff(variant, pairings, clock))
        if missing := len(others) - len(swept):
            note = msg("The run ended with {count} of the sweep's plans still to make.", missing)
            plan = replace(plan, notes=(*plan.notes, note))
        return replace(plan, alternatives=tuple(swept), seconds=self._clock.seconds)

    def _choose(self, rules: Rules, clock: Clock, hear: Callable[[str, Cover], None]) -> Plan:
        if not self._trips:
            return Plan({}, (), self._uncovered, lower_bound=0.0)
        cover = Cover(Network(self._trips, self.case.depots, rules), self._seed, clock, hear)
        cover.run()
        self._next_showing = 0.0
        hear(self._reporter.latest.stage, cover)
        return self._pairings(cover)

    def _pairings(self, cover: Cover) -> Plan:
        """By depot and time. Who works a trip is settled with the crews.

        A pairing is named for its first trip, so that it keeps its name from plan to plan.
        """
        network, best = cover.network, without_waste(cover.incumbent.best, len(self._trips))
        order = np.lexsort((network.start[best.rows[:, 0]], network.origin[best.rows[:, 0]]))
        pairings: dict[str, tuple[Leg, ...]] = {}
        for rows in best[order].lists():
            name = "P{}-{}".format(*self._trips[rows[0]].key)
            while name in pairings:
                name += "+"
            pairings[name] = tuple(Leg(*self._trips[row].key) for row in rows)
        bound = cover.bound if cover.incumbent.proven else math.floor(100 * cover.bound) / 100
        return Plan(pairings, (), self._uncovered, lower_bound=round(bound, 2))

    def _staff(self, rules: Rules, pairings: Plan, clock: Clock | None) -> Plan:
        """With no clock, crews are assigned by first fit."""
        case = replace(self.case, rules=rules)
        crews = Crews(case, pairings, self._seed, clock or self._clock, self._reporter.pulse)
        if clock:
            crews.run()
        variant = differences(self.case.rules, rules)
        plan = replace(crews.plan(), variant=variant, label=label_of(rules))
        left = passed(check(self.case, plan))["unassigned"]
        notes = (note_of(left),) if left else ()
        return replace(plan, notes=notes, seconds=self._clock.seconds)

    def _hear(self, stage: str, cover: Cover) -> None:
        news = {"stage": stage, "lower_bound": cover.bound, "uncovered": len(self._uncovered)}
        if not self._reporter.listener:
            return
        now = self._clock.seconds
        if cover.found and cover.incumbent.best is not self._shown and now >= self._next_showing:
            self._shown = cover.incumbent.best
            plan = self._staff(self.case.rules, self._pairings(cover), None)
            self._next_showing = now + (self._clock.seconds - now) / _SHOWING
            self._reporter.announce(plan, cost=round(cover.cost, 2), **news)
        elif (
            stage != self._reporter.latest.stage or cover.incumbent.proven or self._reporter.is_due
        ):
            self._reporter.announce(None, **news)
