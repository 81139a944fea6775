"""The fewest drivers and the least walking, exactly; then the frontier, exactly if it is small."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from solver.engine.clock import TimeUpError
from solver.errors import NoPlanError
from solver.messages import msg
from solver.shunting.balance.annealing import Annealer
from solver.shunting.balance.assignment import least_walking
from solver.shunting.balance.cover import fewest_duties
from solver.shunting.balance.exact import exact_frontier
from solver.shunting.balance.frontier import chains, trade_of
from solver.shunting.balance.points import plan_of
from solver.shunting.balance.staffing import with_dependents
from solver.shunting.case import Case
from solver.shunting.job import Job
from solver.shunting.plan import Plan

# Rounds, pairs of passes in each, and a pass's moves for each task: at first, and then thoroughly.
_QUICK, _THOROUGH = (4, 2, 600), (13, 4, 4000)
_LONGEST_PASS = 1_000_000
# Pairs of passes.
_PATIENCE = 24
# The share of the tasks that the exact method must get through, for it to be tried again.
_WORTH_TRYING = 0.3


def search(job: Job) -> Plan:
    first = _first(job)
    job.offer(first, stage=msg("first plan"))
    run, finished = None, False
    with suppress(TimeUpError):
        run = _Search(job)
        run.improve()
        finished = run.draw_curve()
    if last := job.showing.final:
        return replace(last, cut_short=True)
    return replace(job.finish(run.plan if run else first), cut_short=not finished)


def compile_kernels(case: Case) -> None:
    _first(job := Job(case))
    run = _Search(job)
    run.anneal(1, 1, 1)
    run.prove()


def _first(job: Job) -> Callable[[], Plan]:
    job.announce(stage=msg("counting the drivers"))
    duties, available = fewest_duties(job), len(job.case.drivers)
    if available < len(duties):
        message = msg(
            "Too few drivers: the tasks need {needed}, and the case has {available}. "
            "Add drivers, or use the objective cost, which may cancel tasks.",
            len(duties),
            available,
        )
        raise NoPlanError(message)
    note = msg(
        "The number of drivers is proven. The search ended before it had found the least "
        "walking, or any other trade-off."
    )
    return lambda: replace(plan_of(job, [duties], note), lower_bound=0.0)


class _Search:
    def __init__(self, job: Job) -> None:
        self._job, self.exact = job, False
        self._exact_to: int | None = None
        self._shift, after, self._levels = least_walking(job)
        self._least = int(self._levels[-1].cost)
        self._curve = self._levels if job.case.staffing and not job.case.cancel_dependents else ()
        self._frontier = [trade_of(self._shift, chains(self._shift, after))]
        job.showing.hasten()
        job.offer(self.plan, lower_bound=self._least)

    def improve(self) -> None:
        self.anneal(*_QUICK)
        reached = self.prove()
        if not self.exact:
            improved = self.anneal(*_THOROUGH)
            if improved and reached > _WORTH_TRYING:
                self.prove()
        if not self.exact and reached > _WORTH_TRYING:
            self.prove_start()

    @cached_property
    def _annealer(self) -> Annealer:
        return Annealer(self._shift, self._frontier[0], self._job.seed, self._job.clock)

    @property
    def even(self) -> bool:
        """Whether the least walking is shared out perfectly, which leaves nothing to trade."""
        return not self._frontier[0].spread

    def anneal(self, rounds: int, pairs: int, moves: int) -> bool:
        """Return whether the frontier improved."""
        job, before, idle = self._job, self._frontier, 0
        job.announce(stage=msg("evening out the work"))
        for _ in range(rounds):
            if self.even or idle >= _PATIENCE:
                break
            job.tick()
            idle += pairs
            if self._annealer.round(pairs, min(moves * len(job.tasks), _LONGEST_PASS), job.clock):
                self._frontier, idle = self._annealer.frontier, 0
                job.offer(self.plan)
        job.tick()
        return self._frontier is not before

    def prove(self) -> float:
        """Return the share of the tasks that the exact method got through."""
        self._job.announce(stage=msg("proving the frontier"))
        trades, reached = exact_frontier(self._shift, self._frontier, self._job.tick)
        if trades:
            self._frontier, self.exact = trades, True
            self._job.offer(self.plan)
        return reached

    def prove_start(self) -> None:
        """Prove as much of the frontier, from the least walking on, as the exact method can."""
        extras = [trade.extra for trade in self._frontier]
        for reach in dict.fromkeys(extras[(len(extras) - 1) * part // 4] for part in range(5)):
            trades, _ = exact_frontier(self._shift, self._frontier, self._job.tick, reach)
            if not trades:
                return
            self._frontier, self._exact_to = trades, self._least + reach

    def draw_curve(self) -> bool:
        """Return whether there was time for it."""
        job = self._job
        if not job.case.staffing or not job.case.cancel_dependents:
            return True
        job.showing.hasten()
        job.announce(stage=msg("trying other numbers of drivers"))
        self._curve = with_dependents(job, self._levels)
        return bool(job.clock.left)

    def plan(self) -> Plan:
        exact = self.exact or self.even
        if exact:
            note = msg("The frontier is exact: no trade-off is missing, and none can be bettered.")
        elif self._exact_to is not None:
            note = msg(
                "The frontier is exact up to {metres} metres. Beyond that it is the best "
                "found, so better trade-offs may exist.",
                self._exact_to,
            )
        else:
            note = msg(
                "The number of drivers and the least walking are proven. The frontier is "
                "the best found, so better trade-offs may exist."
            )
        plan = plan_of(self._job, [chains(self._shift, t.after) for t in self._frontier], note)
        notes = list(plan.notes)
        if 0 < len(self._curve) < len(self._levels):
            notes.append(
                msg("The staffing curve leaves out some numbers of drivers, for lack of time.")
            )
        return replace(
            plan, staffing=self._curve, lower_bound=self._least, exact=exact, notes=tuple(notes)
        )
