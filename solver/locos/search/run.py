"""The way into the search."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

from solver.engine.clock import Clock
from solver.engine.progress import Listener, Reporter, passed
from solver.locos.case import Case
from solver.locos.check import check
from solver.locos.explain import explain
from solver.locos.plan import Plan, Uncovered
from solver.locos.reading import read_case
from solver.locos.rules import PRICED, RULES
from solver.locos.search.branch_and_price.program import Solution
from solver.locos.search.branch_and_price.tree import Tree
from solver.locos.search.inspections import timed
from solver.locos.search.model import Model
from solver.locos.search.periods import Outcome, Periods
from solver.locos.trains import Task
from solver.messages import msg
from solver.tables.table import tables_of_lines

_TINY_CASE = {
    "types": ("type,inspection_hours", "A,72"),
    "locos": ("loco,type,station,ready,last_inspection", "1,A,X,2026-01-01 12:00,2026-01-01 0:00"),
    "tasks": (
        "task,train,from,departure,to,arrival,loco,order",
        "1,1,X,2026-01-01 13:00,X,2026-01-01 14:00,,",
        "2,2,X,2026-01-03 13:00,X,2026-01-03 14:00,1,1",
    ),
}


@cache
def warm_up() -> None:
    Job(read_case(tables_of_lines(_TINY_CASE)), 0, Clock(), None).run()


class Job:
    def __init__(self, case: Case, seed: int, clock: Clock, on_progress: Listener[Plan]) -> None:
        self.case, self.seed, self.clock = case, seed, clock
        self._reporter = Reporter(clock, on_progress)
        self._shown: Solution | None = None
        # With no price at all, every route ties. The usual prices then guide the search instead.
        self._priced = any(getattr(case.rules, rule) for rule in PRICED.values())
        unpriced = () if self._priced else PRICED.values()
        usual: dict[str, Any] = {rule: int(RULES[rule].default) for rule in unpriced}
        self.model = Model(replace(case, rules=replace(case.rules, **usual)))

    def run(self) -> Plan:
        model = self.model
        tree = Tree(
            model.program, model.pricing, model.as_planned(), self.seed, self.clock, self._report
        )
        self._report(tree)
        tree.run()
        self._report(tree)
        plan, least = self._plan(tree), tree.least_shortfall
        proven = least == tree.best.shortfall
        plan = replace(plan, uncovered=explain(self.model.case, self._left(tree), proven))
        if not proven:
            note = msg(
                "The search ended early. A plan may exist whose uncovered importance is {least}.",
                least,
            )
            plan = replace(plan, notes=(note,))
        if least:
            plan = self._with_longer_period(plan, tree)
        return replace(plan, seconds=self.clock.seconds)

    def _with_longer_period(self, plan: Plan, tree: Tree) -> Plan:
        rules = self.case.rules
        if rules.longest_period_hours <= rules.period_hours:
            return plan
        self._reporter.announce(stage=msg("trying longer periods"), lower_bound=self._bound(tree))
        longest = min(rules.longest_period_hours, self.case.longest_period)
        periods = Periods(self.seed, self.clock, self._reporter.pulse)
        found = periods.shortest(self.model.case, longest)
        notes = (*plan.notes, _period_note(self.case, found, longest))
        return replace(plan, full_cover_hours=found.hours, notes=notes)

    def _bound(self, tree: Tree) -> int:
        return math.ceil(tree.bound) * self._priced

    def _left(self, tree: Tree) -> list[Task]:
        load = tree.program.load(tree.best.routes)
        return [task for row, task in enumerate(self.model.required) if not load[row]]

    def _plan(self, tree: Tree) -> Plan:
        plan = Plan(
            sequences=timed(self.case, self.model.sequences(tree.best.routes)),
            uncovered=tuple(Uncovered(task.name) for task in self._left(tree)),
            lower_bound=self._bound(tree),
            importance_bound=tree.least_shortfall,
            seconds=self.clock.seconds,
        )
        passed(check(self.case, plan))
        return plan

    def _report(self, tree: Tree) -> None:
        if not self._reporter.listener:
            return
        stage = msg("proving the best plan") if tree.nodes > 1 else msg("weighing the changes")
        if tree.best is not self._shown:
            self._shown, plan = tree.best, self._plan(tree)
            cost, left = tree.best.cost * self._priced, len(plan.uncovered)
            self._reporter.announce(
                plan, stage=stage, cost=cost, uncovered=left, lower_bound=self._bound(tree)
            )
        elif self._reporter.is_due:
            self._reporter.announce(stage=stage, lower_bound=self._bound(tree))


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
