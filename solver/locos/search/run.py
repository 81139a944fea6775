"""The way into the search."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.progress import Listener, Reporter, passed
from solver.engine.showing import Showing, uncollected
from solver.locos.case import Case
from solver.locos.check import violations
from solver.locos.explain import explain, unproven
from solver.locos.plan import Plan, Uncovered
from solver.locos.reading import read_case
from solver.locos.rules import PRICED, RULES
from solver.locos.search.branch_and_price.overtime import Overtime
from solver.locos.search.branch_and_price.program import Solution
from solver.locos.search.branch_and_price.tree import Tree
from solver.locos.search.inspections import timed
from solver.locos.search.model import Model
from solver.locos.search.periods import Outcome, Periods
from solver.messages import msg
from solver.planner import Verdict
from solver.tables.table import tables_of_lines

# The seconds that making and explaining a plan may go on for, once the time is up.
_GRACE = 0.8
_TINY_CASE = {
    "types": ("type,inspection_hours", "A,72"),
    "locos": ("loco,type,station,ready,last_inspection", "1,A,X,2026-01-01 12:00,2026-01-01 0:00"),
    "tasks": (
        "task,train,from,departure,to,arrival,loco,order",
        "1,1,X,2026-01-01 13:00,X,2026-01-01 14:00,,",
        "2,2,X,2026-01-03 13:00,X,2026-01-03 14:00,1,1",
    ),
}


class _Made(NamedTuple):
    solution: Solution
    plan: Plan


@cache
def warm_up() -> None:
    Job(read_case(tables_of_lines(_TINY_CASE)), 0, Clock(), None).run()


class Job:
    """A plan is made of the first solution and of the last, and of others while that is cheap."""

    def __init__(self, case: Case, seed: int, clock: Clock, on_progress: Listener[Plan]) -> None:
        self.case, self.seed, self.clock = case, seed, clock
        self._reporter, self._overtime = Reporter(clock, on_progress), Overtime.after(clock, _GRACE)
        self._showing = Showing[_Made](clock)
        # With no price at all, every route ties. The usual prices then guide the search instead.
        self._priced = any(getattr(case.rules, rule) for rule in PRICED.values())
        unpriced = () if self._priced else PRICED.values()
        usual: dict[str, Any] = {rule: int(RULES[rule].default) for rule in unpriced}
        self._guide = replace(case, rules=replace(case.rules, **usual)) if usual else case

    def run(self) -> Plan:
        with uncollected():
            try:
                tree = self._first_tree()
                made = self._show(tree)
            except TimeUpError:
                return self._finished(self._idle(), cut_short=True)
        with self.clock.unpaused():
            return self._search(tree, made)

    def _first_tree(self) -> Tree:
        self.model = model = Model(self._guide, self._overtime.check)
        given = model.as_planned(self._overtime)
        return Tree(model.program, model.pricing, given, self.seed, self.clock, self._report)

    def _search(self, tree: Tree, made: _Made) -> Plan:
        # The last plan has to be made in time too, and explained, which takes longer.
        tree.clock = self._showing.sparing(self.clock, plans=2)
        tree.run()
        with suppress(TimeUpError):
            self._show(tree)
        made = self._showing.plan or made
        plan = replace(made.plan, **self._bounds(tree, made.solution))
        cut_short = tree.cut_short or made.solution is not tree.best
        plan = self._finished(plan, cut_short, made.solution.shortfall)
        if tree.least_shortfall:
            plan = self._with_longer_period(plan)
        return replace(plan, seconds=self.clock.seconds)

    def _idle(self) -> Plan:
        """For a case so large, or a limit so short, that no plan could be made in time."""
        left = (task for task in self.case.scope.tasks.values() if self.case.is_required(task))
        return Plan({}, tuple(Uncovered(task.name) for task in left), 0, 0)

    def _finished(self, plan: Plan, cut_short: bool, shortfall: float = math.inf) -> Plan:
        doubt, notes = "", list[str]()
        if plan.importance_bound != shortfall:
            doubt = unproven(cut_short)
            notes.append(
                msg(
                    "The search ended early. A plan may exist whose uncovered importance is "
                    "{least}.",
                    plan.importance_bound,
                )
            )
        left = [self.case.scope.tasks[row.task] for row in plan.uncovered]
        try:
            uncovered = explain(self.case, left, doubt, self._overtime.check)
        except TimeUpError:
            untold = msg("The run ended before it could tell why this task has no locomotive.")
            uncovered = tuple(Uncovered(task.name, doubt or untold) for task in left)
            cut_short = True
        return replace(
            plan,
            uncovered=uncovered,
            notes=tuple(notes),
            cut_short=cut_short,
            seconds=self.clock.seconds,
        )

    def _with_longer_period(self, plan: Plan) -> Plan:
        rules = self.case.rules
        if rules.longest_period_hours <= rules.period_hours:
            return plan
        self._reporter.announce(stage=msg("trying longer periods"), lower_bound=plan.lower_bound)
        longest = min(rules.longest_period_hours, self.case.longest_period)
        found = Periods(self.seed, self.clock, self._reporter.pulse).shortest(self._guide, longest)
        return replace(
            plan,
            full_cover_hours=found.hours,
            notes=(*plan.notes, _period_note(self.case, found, longest)),
            cut_short=plan.cut_short or found.cut_short,
        )

    def _bounds(self, tree: Tree, solution: Solution) -> dict[str, Any]:
        """The tree's bound says nothing of solutions with more shortfall than its best."""
        bound = math.ceil(tree.bound) * self._priced * (solution.shortfall == tree.best.shortfall)
        return {"lower_bound": bound, "importance_bound": tree.least_shortfall}

    def _show(self, tree: Tree) -> _Made:
        """Check and announce the best solution's plan, unless that is done."""
        if (made := self._showing.plan) and made.solution is tree.best:
            return made
        made = self._showing.make(partial(self._made, tree))
        self._reporter.announce(
            made.plan,
            stage=_stage(tree),
            cost=made.solution.cost * self._priced,
            uncovered=len(made.plan.uncovered),
            lower_bound=made.plan.lower_bound,
        )
        return made

    def _made(self, tree: Tree) -> _Made:
        best, model = tree.best, self.model
        load = tree.program.load(best.routes)[: tree.program.tasks]
        plan = Plan(
            sequences=timed(self.case, model.sequences(best.routes), self._overtime),
            uncovered=tuple(Uncovered(model.required[n].name) for n in np.flatnonzero(load == 0)),
            **self._bounds(tree, best),
        )
        passed(Verdict({}, violations(self.case, plan, self._overtime.check)))
        return _Made(best, replace(plan, seconds=self.clock.seconds))

    def _report(self, tree: Tree) -> None:
        self._overtime.check()  # It counts from when it first sees a stop.
        watched = bool(self._reporter.listener)
        if self._showing.is_due(watched):
            self._show(tree)
        if watched and self._reporter.is_due and (made := self._showing.plan):
            bound = self._bounds(tree, made.solution)["lower_bound"]
            self._reporter.announce(stage=_stage(tree), lower_bound=bound)


def _stage(tree: Tree) -> str:
    return msg("proving the best plan") if tree.nodes > 1 else msg("weighing the changes")


def _period_note(case: Case, found: Outcome, longest: int) -> str:
    if found.hours:
        return msg(
            "The shortest longer period in which every train is covered is {hours} hours.",
            found.hours,
        )
    if found.hopeless:
        return msg("No longer period would cover every train.")
    if longest <= case.rules.period_hours:
        return msg("The tables do not reach far enough to try a longer period.")
    if found.failed == longest:
        return msg("No longer period of up to {hours} hours covers every train.", longest)
    return msg(
        "The run ended before a period of {hours} hours or more could be settled.", found.failed + 1
    )
