"""Running pricing passes: the arguments, scratch space and threads that the kernel needs."""

import threading
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.crew.search.column_generation.columns import HEAD, Columns, join
from solver.crew.search.column_generation.problem import Duals, Restriction, dual_scale
from solver.crew.search.graph.records import FORMS
from solver.crew.search.pricing.batch import PICK, Batch, compiled_list, fold_costs, price_batch
from solver.crew.search.pricing.handicap import SLOPE_ROWS
from solver.crew.search.pricing.labels import SLICE_BITS
from solver.crew.search.pricing.rates import TrialRates
from solver.crew.search.pricing.records import (
    BARRED,
    FINISH,
    LABEL,
    PRICED,
    Effort,
    Subproblem,
    Tariff,
    Work,
)
from solver.crew.search.pricing.rejected import Rejections
from solver.crew.search.pricing.subgraphs import Crew, GraphCache, Subgraph
from solver.crew.search.pricing.subproblem import ColumnBuffer
from solver.crew.search.pricing.tariff import Tariffs
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Ints, Records
from solver.engine.simd import WIDTH
from solver.engine.threads import cores, together

WIDEST_BEAM = 1024
# 64 MB a thread, of which only the pages that labels reach are ever touched.
_LABELS = 1 << 21
# The same again under limits, for their states.
_STATE_ROWS = 1 << 21


class Found(NamedTuple):
    """For each pass, the least reduced cost found and a bound on it; and a bound for each slot.

    `sources` has a window that gave each trip a duty, or -1.
    """

    columns: Columns
    least: Floats
    floors: Floats
    slot_floors: Floats
    sources: Ints


class PricingContext:
    """Every subproblem and window of a search, and whatever else does not change as it dives."""

    def __init__(self, graphs: GraphCache, crews: Sequence[Crew], ride_costs: Floats, unit: float):
        case, roads = graphs.case, graphs.network.roads
        self.crews, self.ride_costs, self.unit = crews, ride_costs, unit
        parts = [(n, part) for n, crew in enumerate(crews) for part in graphs.subgraphs(crew)]
        self.beds = len(graphs.network.few_beds)
        self.sums = 1 + max((number for crew in crews for number, _ in crew.sums), default=-1)
        self._tariffs = list(map(Tariffs(case, self.beds > 0).of, crews))
        self.rates = TrialRates(case, unit)
        self.subproblems = [
            _subproblem(graphs, n, crews[n], part, self._tariffs[n]) for n, part in parts
        ]
        self.crew_of = np.array([number for number, _ in parts], np.int32)
        self.compiled_subproblems = compiled_list(self.subproblems)
        self.graph_of = np.array([part.layout for _, part in parts], np.int32)
        self.windows = np.array(
            [(0, n, *window, 0, 0) for n, (_, part) in enumerate(parts) for window in part.windows],
            PICK,
        )
        self.windows["number"] = np.arange(len(self.windows))
        self.first_window = np.searchsorted(self.windows["sub"], np.arange(len(parts) + 1))
        plain = (ride_costs == case.rules.cost_ride).all()
        self.layouts = [one if plain else one.with_ride_costs(ride_costs) for one in graphs.layouts]
        self.durations = np.array([trip.end - trip.start for trip in case.trips], np.float64)
        self.trip_costs = np.array([crew.trip_costs for crew in crews])
        self.transfer_costs = np.zeros(len(case.transfers))
        self.transfer_costs[roads["transfer"]] = roads["cost"]
        self.most_ends = max((len(sub.ends) for sub in self.subproblems), default=0)
        self.rejections = Rejections(case, crews)
        self._local = threading.local()

    def window_of(self, crew: int, clock_in: int) -> int:
        """The number of the window that holds a crew's duties with this clock-in, or -1."""
        own = self.crew_of[self.windows["sub"]] == crew
        return int(np.flatnonzero(own & (self.windows["first"] <= clock_in)).max(initial=-1))

    def work(self) -> Work:
        """This thread's scratch space."""
        if not hasattr(self._local, "work"):
            nodes = max(len(layout.nodes) for layout in self.layouts)
            rows = max(
                len(one.nodes) * one.levels * (1 + one.setting.timing.stays) for one in self.layouts
            )
            active = any(tariff.active for tariff in self._tariffs)
            gauge_rows = max(tariff.rows for tariff in self._tariffs)
            slices = (max(int(layout.times.max()) for layout in self.layouts) >> SLICE_BITS) + 1
            self._local.work = Work(
                bounds=np.full((2 * rows, WIDTH), BARRED, np.float32),
                rested=np.full((2 * nodes, WIDTH), BARRED, np.float32),
                allowance=np.zeros((1, WIDTH), np.float32),
                labels=np.empty(_LABELS, LABEL),
                block=np.full(nodes, -1, np.int32),
                held=np.zeros(nodes, np.int32),
                heaps=np.zeros((slices, WIDEST_BEAM), np.float32),
                heap_sizes=np.zeros(slices, np.int32),
                ceilings=np.zeros(slices, np.float32),
                used=np.zeros(2, np.int32),
                floor=np.zeros(1, np.float32),
                states=np.empty((_STATE_ROWS * active, WIDTH), np.float32),
                rates=np.zeros((len(PRICED), WIDTH), np.float32),
                fares=np.zeros((FORMS, WIDTH), np.float32),
                slopes=np.zeros((2 * gauge_rows * SLOPE_ROWS, WIDTH), np.float32),
                weights=np.zeros(max(len(tariff.terms) for tariff in self._tariffs)),
            )
        work: Work = self._local.work
        return work


class Runner:
    """Runs passes under one restriction. `driving` is the length of the trips still open."""

    def __init__(self, context: PricingContext, restriction: Restriction) -> None:
        self.context, self.restriction = context, restriction
        first, follower = restriction.first, restriction.follower
        self.driving = float(fold_costs(context.durations[None], first, follower)[0, first].sum())
        if context.subproblems:
            self._graphs = compiled_list(one.graph(first, follower) for one in context.layouts)
            self._costs = fold_costs(context.trip_costs, first, follower)

    def run(
        self, picks: Records, duals: Duals, effort: Effort, per_job: int, clock: Clock | None = None
    ) -> Found:
        """No column is a rejected duty, though the bounds allow for them."""
        found, context = self._run(picks, duals, effort, per_job, clock), self.context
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
        self, picks: Records, duals: Duals, effort: Effort, per_job: int, clock: Clock | None
    ) -> Found:
        """Passes in a job see each other's damping. The clock is checked between jobs.

        How passes are dealt out does not depend on the machine, and so nor does the result.
        """
        least, floors = np.zeros(len(picks)), np.zeros(len(picks))
        slot_floors, sources = np.zeros(len(duals.slots)), np.full(len(duals.tasks), -1, np.int32)
        if not len(picks):
            return Found(join([]), least, floors, slot_floors, sources)
        open_duals = duals.tasks[self.restriction.first]
        worth = np.clip(open_duals, 0, 2 * dual_scale(open_duals, self.context.unit)).sum()
        rates = self.context.rates.at(worth / max(1.0, self.driving))
        duals = self._complete(duals)
        batch = Batch(self.context.graph_of, self._costs, rates)
        count = min(len(picks), 2 * max(1, len(picks) // (2 * per_job)))
        shares = [picks[number::count].copy() for number in range(count)]
        jobs = [partial(self._job, batch, share, duals, effort, clock) for share in shares]
        parts = together(jobs, cores())
        for number, out in enumerate(parts):
            least[number::count], floors[number::count] = out.least, out.floors
            slot_floors = np.minimum(slot_floors, out.slot_floors)
            sources = np.where(out.sources < 0, sources, out.sources)
        return Found(join([out.columns for out in parts]), least, floors, slot_floors, sources)

    def _complete(self, duals: Duals) -> Duals:
        """With no price on the sums if none is given, and a bar on the lodgings that are full."""
        beds, limits = self.context.beds, duals.limits.copy()
        limits[:beds][self.restriction.room[:beds] < 1] = -BARRED
        sums = duals.sums if len(duals.sums) else np.zeros(self.context.sums)
        return duals._replace(limits=limits, sums=sums)

    def _job(
        self, batch: Batch, picks: Records, duals: Duals, effort: Effort, clock: Clock | None
    ) -> Found:
        if clock:
            clock.check()
        work = self.context.work()
        out = self._buffer(len(picks) * effort.columns, len(duals.slots), len(work.block))
        if effort.listing:
            out = out._replace(finishes=np.empty(effort.columns, FINISH))
        subproblems = self.context.compiled_subproblems
        prices = duals.tasks, duals.slots, duals.limits, duals.sums
        price_batch(self._graphs, subproblems, batch, picks, prices, effort, work, out)
        heads, data = out.columns.heads[: out.filled[0]], out.columns.data[: out.filled[1]]
        columns = Columns(heads, data.copy())
        return Found(columns, picks["least"], picks["floor"], out.slot_floors, out.sources)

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


def _subproblem(
    graphs: GraphCache, number: int, crew: Crew, subgraph: Subgraph, tariff: Tariff
) -> Subproblem:
    return Subproblem(
        crew=number,
        usable=subgraph.usable,
        starts=subgraph.starts,
        ends=subgraph.ends,
        slots=subgraph.slots,
        limits=np.array(crew.limits, np.int32),
        base_cost=float(crew.base_cost),
        early_before=graphs.case.rules.early_before,
        early_rate=graphs.case.rules.cost_early_hour / 3600,
        comfort=float(crew.comfort),
        strain=float(crew.strain),
        tariff=tariff,
    )
