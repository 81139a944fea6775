"""Running pricing passes: the arguments, buffers and threads that the kernel needs."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from solver.crew.search.column_generation.columns import HEAD, Columns, join
from solver.crew.search.column_generation.problem import Duals, Restriction, dual_scale
from solver.crew.search.graph.records import Graph
from solver.crew.search.pricing.alarm import alarm
from solver.crew.search.pricing.batch import Batch, compiled_list, fold_costs, price_batch
from solver.crew.search.pricing.context import PricingContext
from solver.crew.search.pricing.crews import Crew
from solver.crew.search.pricing.records import (
    BARRED,
    FINISH,
    PRICED,
    Effort,
)
from solver.crew.search.pricing.taking import ColumnBuffer
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Ints, Records, Singles
from solver.engine.simd import WIDTH
from solver.engine.threads import cores, together

# A pass with no more labels at a node than this is over too soon to need an alarm.
_QUICK_WIDTH = 8


class Found(NamedTuple):
    """For each pass, the least reduced cost found and a bound on it; and a bound for each slot.

    `sources` has a window that gave each trip a duty, or -1. `best_rates` are, for each pass, those
    that gave the best bound, as `TrialRates` keeps them.
    """

    columns: Columns
    least: Floats
    floors: Floats
    slot_floors: Floats
    sources: Ints
    best_rates: Singles


class Runner:
    """Runs passes under one restriction.

    `driving` is the length of the trips still open. Only the crews that `can_work` may be priced.
    """

    def __init__(self, context: PricingContext, restriction: Restriction) -> None:
        self.context, self.restriction = context, restriction
        first, follower = restriction.first, restriction.follower
        self.driving = float(fold_costs(context.durations[None], first, follower)[0, first].sum())
        self._graphs: dict[bool, Any] = {}
        self.can_work = np.array([_can_work(crew, restriction) for crew in context.crews], np.bool_)
        if context.subproblems:
            rows = np.unique(context.costs_of[self.can_work])
            self._costs_of = np.searchsorted(rows, context.costs_of).astype(np.int32)
            self._costs = fold_costs(context.trip_costs[rows], first, follower)

    def run(
        self,
        picks: Records,
        duals: Duals,
        effort: Effort,
        per_job: int,
        clock: Clock | None = None,
        rates: Singles | None = None,
    ) -> Found:
        """No column is a rejected duty, though the bounds allow for them."""
        found, context = self._run(picks, duals, effort, per_job, clock, rates), self.context
        if not context.rejections:
            return found

        def again(crews: Flags, tasks: Floats) -> Columns:
            own = crews[context.crew_of[picks["sub"]]] & (found.least < effort.cutoff)
            plain = effort._replace(proof=False)
            return self._run(picks[own], duals._replace(tasks=tasks), plain, per_job, clock).columns

        follower = self.restriction.follower
        columns = context.rejections.screen(found.columns, duals.tasks, follower, again)
        return found._replace(columns=columns)

    def _run(
        self,
        picks: Records,
        duals: Duals,
        effort: Effort,
        per_job: int,
        clock: Clock | None,
        rates: Singles | None = None,
    ) -> Found:
        """Passes in a job see each other's damping, so a crew's passes go together.

        How passes are dealt out does not depend on the machine, and so nor does the result.
        """
        least, floors = np.zeros(len(picks)), np.zeros(len(picks))
        slot_floors, sources = np.zeros(len(duals.slots)), np.full(len(duals.tasks), -1, np.int32)
        best = np.zeros((len(picks), len(PRICED)), np.float32)
        if not len(picks):
            return Found(join([]), least, floors, slot_floors, sources, best)
        open_duals = duals.tasks[self.restriction.first]
        worth = np.clip(open_duals, 0, 2 * dual_scale(open_duals, self.context.unit)).sum()
        trials = self.context.rates
        usual = trials.usual(worth / max(1.0, self.driving))
        rates = trials.within_ends(usual * (trials.fixed if rates is None else rates), picks["sub"])
        duals = self._complete(duals)
        if effort.fine not in self._graphs:
            self._graphs[effort.fine] = compiled_list(self._linked(effort.fine))
        if effort.width > self.context.widest:
            effort, per_job = effort._replace(width=self.context.widest), 1
        shares, clock = self._deal(picks, per_job), clock or Clock()
        with alarm(clock, wanted=effort.width > _QUICK_WIDTH) as halt:
            job = partial(self._job, duals=duals, effort=effort, clock=clock, halt=halt)
            parts = together([partial(job, picks[own], rates[own]) for own in shares], cores())
        for own, out in zip(shares, parts, strict=True):
            least[own], floors[own] = out.least, out.floors
            best[own] = out.best_rates / np.maximum(usual[:, 0], 1e-20)
            slot_floors = np.minimum(slot_floors, out.slot_floors)
            sources = np.where(out.sources < 0, sources, out.sources)
        return Found(
            join([out.columns for out in parts]), least, floors, slot_floors, sources, best
        )

    def _linked(self, fine: bool) -> Iterator[Graph]:
        """In a district most dates have no crew left to price, and their graphs are never read."""
        context, (first, follower, *_) = self.context, self.restriction
        used = set(context.graph_of[self.can_work[context.crew_of]].tolist())
        for number, layout in enumerate(context.layouts):
            yield layout.graph(first, follower, fine) if number in used else layout.unlinked

    def _deal(self, picks: Records, per_job: int) -> list[Records]:
        """Shares of about equal work, as places in `picks`."""
        order = np.argsort(self.context.crew_of[picks["sub"]], kind="stable")
        work = np.cumsum(self.context.sizes[picks["sub"][order], picks["part"][order]])
        count = 2 * max(1, len(picks) // (2 * per_job))
        cuts = np.searchsorted(work, np.arange(1, count) * work[-1] / count)
        return [own for own in np.split(order, cuts) if len(own)]

    def _complete(self, duals: Duals) -> Duals:
        """With no price on the sums if none is given, and a bar on the lodgings that are full."""
        beds, limits = self.context.beds, duals.limits.copy()
        limits[:beds][self.restriction.room[:beds] < 1] = -BARRED
        sums = duals.sums if len(duals.sums) else np.zeros(self.context.sums)
        return duals._replace(limits=limits, sums=sums)

    def _job(
        self,
        picks: Records,
        rates: Singles,
        duals: Duals,
        effort: Effort,
        clock: Clock,
        halt: Flags,
    ) -> Found:
        clock.check()
        work, most = (
            self.context.work(effort.fine)._replace(halt=halt),
            effort.columns * effort.labellings,
        )
        out = self._buffer(len(picks) * most, len(duals.slots), len(work.block))
        if effort.listing:
            out = out._replace(finishes=np.empty(effort.columns, FINISH))
        subproblems = self.context.compiled_subproblems
        prices = duals.tasks, duals.slots, duals.limits, duals.sums
        outlooks = np.zeros((len(picks), WIDTH), np.float32)
        batch = Batch(self.context.graph_of, self._costs_of, self._costs, rates, outlooks)
        price_batch(self._graphs[effort.fine], subproblems, batch, picks, prices, effort, work, out)
        heads, data = out.columns.heads[: out.filled[0]], out.columns.data[: out.filled[1]]
        columns = Columns(heads, data.copy())
        best = rates[np.arange(len(picks)), :, outlooks.argmax(axis=1)]
        return Found(columns, picks["least"], picks["floor"], out.slot_floors, out.sources, best)

    def _buffer(self, columns: int, slots: int, nodes: int) -> ColumnBuffer:
        """No route has more steps than its graph has nodes, so the first column always fits."""
        context = self.context
        extra = slots + 2 * len(context.work().weights)
        data = np.empty(columns * (256 + extra) + 3 * nodes + extra + 16, np.int32)
        return ColumnBuffer(
            columns=Columns(np.empty(columns, HEAD), data),
            filled=np.zeros(3, np.int32),
            follower=self.restriction.follower,
            ride_costs=context.ride_costs,
            transfer_costs=context.transfer_costs,
            finishes=np.empty(context.most_ends, FINISH),
            route=np.empty(nodes + 2, np.int32),
            taken=np.zeros(len(context.durations), np.int32),
            slot_floors=np.zeros(slots),
            sources=np.full(len(context.durations), -1, np.int32),
        )


def _can_work(crew: Crew, restriction: Restriction) -> bool:
    has_days = all(crew.limits.count(limit) <= restriction.room[limit] for limit in crew.limits)
    if crew.past and not restriction.first[crew.past.task]:
        return False
    return has_days and not (crew.slots and crew.slots.keys() <= restriction.taken)


def sample(odds: Floats, count: int, rng: np.random.Generator) -> Records:
    """Weighted sampling without replacement."""
    keys = rng.exponential(size=len(odds)) / (odds + 1e-30)
    return np.argpartition(keys, count)[:count] if count < len(keys) else np.arange(len(keys))
