"""The fewest drivers and the least walking, exactly; then the frontier, exactly if it is small."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from solver.engine.clock import TimeUpError
from solver.engine.moments import written
from solver.errors import NoPlanError
from solver.messages import msg
from solver.shunting.balance.annealing import Annealer
from solver.shunting.balance.assignment import least_walking
from solver.shunting.balance.exact import exact_frontier
from solver.shunting.balance.frontier import Trade, chains, trade_of
from solver.shunting.balance.staffing import with_dependents
from solver.shunting.case import Case
from solver.shunting.job import Job
from solver.shunting.plan import Assignment, Duty, Level, Plan, Point, rounded

# Rounds, and the moves of a pass for each task: for a first frontier, and for a thorough one.
_QUICK, _THOROUGH = (8, 600), (50, 4000)
_LONGEST_PASS = 1_000_000
_PATIENCE = 25
# The share of the tasks that the exact method must get through, for it to be tried again.
_WORTH_TRYING = 0.3


def search(job: Job) -> Plan:
    run = _Search(job)
    with suppress(TimeUpError):
        run.anneal(*_QUICK)
        reached = run.prove()
        if not run.exact:
            improved = run.anneal(*_THOROUGH)
            if improved and reached > _WORTH_TRYING:
                run.prove()
        if not run.exact and reached > _WORTH_TRYING:
            run.prove_start()
    run.draw_curve()
    return run.plan()


def compile_kernels(case: Case) -> None:
    run = _Search(Job(case))
    run.anneal(1, 1)
    run.prove()


class _Search:
    def __init__(self, job: Job) -> None:
        self._job, self.exact = job, False
        self._exact_to: int | None = None
        job.announce(stage=msg("counting the drivers"))
        self._shift, after, self._levels = least_walking(job)
        needed, available = self._shift.drivers, len(job.case.drivers)
        if available < needed:
            message = msg(
                "Too few drivers: the tasks need {needed}, and the case has {available}. "
                "Add drivers, or use the objective cost, which may cancel tasks.",
                needed,
                available,
            )
            raise NoPlanError(message)
        self._least = int(self._levels[-1].cost)
        self._curve: tuple[Level, ...] = ()
        self._frontier = [trade_of(self._shift, chains(self._shift, after))]
        self._annealer = Annealer(self._shift, self._frontier[0], job.seed, job.clock)
        job.offer(self.plan, cost=self._least, lower_bound=self._least, uncovered=0)

    @property
    def even(self) -> bool:
        """Whether the least walking is shared out perfectly, which leaves nothing to trade."""
        return not self._frontier[0].spread

    def anneal(self, rounds: int, moves: int) -> bool:
        """Return whether the frontier improved."""
        job, before, idle = self._job, self._frontier, 0
        job.announce(stage=msg("evening out the work"))
        for _ in range(rounds):
            if self.even or idle == _PATIENCE:
                break
            job.tick()
            idle += 1
            if self._annealer.round(min(moves * len(job.tasks), _LONGEST_PASS)):
                self._frontier, idle = self._annealer.frontier, 0
                job.offer(self.plan)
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

    def draw_curve(self) -> None:
        job = self._job
        if job.case.staffing and job.case.cancel_dependents:
            job.announce(stage=msg("trying other numbers of drivers"))
            self._curve = with_dependents(job, self._levels)
        elif job.case.staffing:
            self._curve = self._levels

    def plan(self) -> Plan:
        duties: list[Duty] = []
        rows: list[Assignment] = []
        points, drivers, exact = [], self._shift.drivers, self.exact or self.even
        for number, trade in enumerate(self._frontier, 1):
            imbalance = rounded(Fraction(trade.spread, drivers))
            points.append(Point(str(number), drivers, self._least + trade.extra, imbalance))
            for duty, tasks in self._duties(trade, str(number)):
                duties.append(duty)
                rows += self._job.rows_of(duty, tasks)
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
        return Plan(
            duties=tuple(duties),
            assignments=tuple(rows),
            frontier=tuple(points),
            staffing=self._curve,
            lower_bound=self._least,
            exact=exact,
            notes=(note, *self._remarks()),
        )

    def _remarks(self) -> Iterator[str]:
        if shift := self._job.case.shift:
            yield msg(
                "The plan is for the shift from {start} to {end}. Tasks outside it: {count}.",
                written(shift.start),
                written(shift.end),
                shift.others,
            )
        if 0 < len(self._curve) < len(self._levels):
            yield msg("The staffing curve leaves out some numbers of drivers, for lack of time.")

    def _duties(self, trade: Trade, point: str) -> Sequence[tuple[Duty, list[int]]]:
        job, work, found = self._job, self._shift.work, []
        in_order = sorted(chains(self._shift, trade.after))
        for name, tasks in zip(job.case.drivers, in_order, strict=False):
            # The work of the first link runs to the end of the first task.
            sign_in = int(job.ends[tasks[0]] - work[-1, tasks[0]])
            sign_out = int(job.ends[tasks[-1]] + work[tasks[-1], -1])
            found.append((Duty(name, sign_in, sign_out, point), tasks))
        return found
