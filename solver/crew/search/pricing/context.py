"""What all pricing passes of a search share: its subproblems, and each thread's scratch space."""

import threading
from collections.abc import Sequence
from functools import cache

import numpy as np

from solver.crew.search.graph.layout import Layout
from solver.crew.search.graph.network import few_beds
from solver.crew.search.graph.records import FORMS, NEVER
from solver.crew.search.pricing.batch import PARTS, PICK, compiled_list
from solver.crew.search.pricing.crews import Crew
from solver.crew.search.pricing.handicap import SLOPE_ROWS
from solver.crew.search.pricing.labels import SLICE_BITS
from solver.crew.search.pricing.nearness import Nearness, passing_nodes
from solver.crew.search.pricing.rates import TrialRates
from solver.crew.search.pricing.records import (
    BARRED,
    LABEL,
    PRICED,
    Subproblem,
    Tariff,
    Work,
)
from solver.crew.search.pricing.rejected import Rejections
from solver.crew.search.pricing.subgraphs import GraphCache, Subgraph
from solver.crew.search.pricing.tariff import Tariffs
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Records
from solver.engine.simd import WIDTH

WIDEST_BEAM = 1024
# 64 MB a thread, of which only the pages that labels reach are ever touched.
_LABELS = 1 << 21
# The same again under limits, for their states.
_STATE_ROWS = 1 << 21
# Under limits few labels dominate others, and a pass's time grows with the square of its width. So
# a graph's nodes share this many labels, down to a least number each.
_WIDTHS, _NARROWEST = 200_000, 128


class PricingContext:
    """Every subproblem and window of a search, and whatever else does not change as it dives."""

    def __init__(
        self,
        graphs: GraphCache,
        crews: Sequence[Crew],
        ride_costs: Floats,
        unit: float,
        clock: Clock,
    ) -> None:
        """Raise `TimeUpError` if the clock ends while there are graphs to build."""
        case, tasks = graphs.case, graphs.tasks.count
        self.crews, self.ride_costs, self.unit = crews, ride_costs, unit
        parts = [(n, part) for n, own in enumerate(graphs.subgraphs(crews, clock)) for part in own]
        self.beds = len(few_beds(case))
        self.sums = 1 + max((number for crew in crews for number, _ in crew.sums), default=-1)
        self._tariffs = list(map(Tariffs(case, self.beds > 0, unit).of, crews))
        self.rates = TrialRates(case, unit, [self._tariffs[number] for number, _ in parts])
        self.subproblems = [
            _subproblem(graphs, n, crews[n], part, self._tariffs[n]) for n, part in parts
        ]
        self.crew_of = np.array([number for number, _ in parts], np.int32)
        near = cache(lambda crew, layout: Nearness(graphs.layouts[layout], crews[crew]))
        passing = [passing_nodes(layout) for layout in graphs.layouts]
        every = [
            one
            for whole, (n, part) in zip(self.subproblems, clock.heeding(parts), strict=True)
            for one in near(n, part.layout).parts(passing[part.layout], whole)
        ]
        self.compiled_subproblems = compiled_list(every)
        self.sizes = np.array([len(one.usable) for one in every], np.int64).reshape(-1, PARTS)
        self.graph_of = np.array([part.layout for _, part in parts], np.int32)
        self.windows = np.array(
            [(0, n, 0, *one, 0, 0) for n, (_, part) in enumerate(parts) for one in part.windows],
            PICK,
        )
        self.windows["number"] = np.arange(len(self.windows))
        self.first_window = np.searchsorted(self.windows["sub"], np.arange(len(parts) + 1))
        plain = (ride_costs == case.rules.cost_ride).all()
        self.layouts = [one if plain else one.with_ride_costs(ride_costs) for one in graphs.layouts]
        # The driving that is due.
        self.durations, due = np.zeros(tasks), sorted(case.due)
        self.durations[due] = [case.trips[trip].end - case.trips[trip].start for trip in due]
        # Most crews pay the same for each trip as some other.
        rows: dict[bytes, int] = {}
        self.costs_of = np.array(
            [rows.setdefault(crew.trip_costs.tobytes(), len(rows)) for crew in crews], np.int32
        )
        self.trip_costs = np.frombuffer(b"".join(rows)).reshape(len(rows), tasks)
        self.transfer_costs = np.zeros(len(case.transfers))
        for network in graphs.networks.values():
            self.transfer_costs[network.roads["transfer"]] = network.roads["cost"]
        self.most_ends = max((len(sub.ends) for sub in self.subproblems), default=0)
        self.limited = any(tariff.active for tariff in self._tariffs)
        nodes = max((len(layout.nodes) for layout in self.layouts), default=0)
        self.widest = max(_NARROWEST, _WIDTHS // max(1, nodes)) if self.limited else NEVER
        self._bound_rows = [_bound_rows(self.layouts, fine) for fine in (False, True)]
        self.rejections = Rejections(case, crews)
        self._local = threading.local()

    def window_of(self, crew: int, clock_in: int) -> int:
        """The number of the window that holds a crew's duties with this clock-in, or -1."""
        own = self.crew_of[self.windows["sub"]] == crew
        return int(np.flatnonzero(own & (self.windows["first"] <= clock_in)).max(initial=-1))

    def reaching(self, picks: Records, trips: Flags) -> Records:
        """The picks whose crew may do one of these tasks, and can get to it."""
        allowed = np.isfinite(self.trip_costs) & trips
        some = np.count_nonzero(allowed, axis=1)

        def reaches(number: int) -> bool:
            sub, layout = self.subproblems[number], self.layouts[self.graph_of[number]]
            if sub.opening.task >= 0 and trips[sub.opening.task]:
                return True
            if not some[row := self.costs_of[sub.crew]]:
                return False
            drives = layout.nodes["drive"][sub.usable]
            return bool(allowed[row, layout.drives["trip"][drives[drives >= 0]]].any())

        return picks[[reaches(number) for number in picks["sub"].tolist()]]

    def work(self, fine: bool = False) -> Work:
        """This thread's scratch space. Only `fine` bounds need many rows."""
        if not hasattr(self._local, "work"):
            nodes = max(len(layout.nodes) for layout in self.layouts)
            gauge_rows = max(tariff.rows for tariff in self._tariffs)
            slices = (
                max(int(layout.times.max(initial=0)) for layout in self.layouts) >> SLICE_BITS
            ) + 1
            self._local.work = Work(
                bounds=np.zeros((0, WIDTH), np.float32),
                rested=np.full((2 * nodes, WIDTH), BARRED, np.float32),
                allowance=np.zeros((1, WIDTH), np.float32),
                outlook=np.zeros((1, WIDTH), np.float32),
                labels=np.empty(_LABELS, LABEL),
                block=np.full(nodes, -1, np.int32),
                held=np.zeros(nodes, np.int32),
                heaps=np.zeros((slices, WIDEST_BEAM), np.float32),
                heap_sizes=np.zeros(slices, np.int32),
                ceilings=np.zeros(slices, np.float32),
                used=np.zeros(2, np.int32),
                floor=np.zeros(1, np.float32),
                halt=np.zeros(1, np.bool_),
                states=np.empty((_STATE_ROWS * self.limited, WIDTH), np.float32),
                rates=np.zeros((len(PRICED), WIDTH), np.float32),
                fares=np.zeros((FORMS, WIDTH), np.float32),
                slopes=np.zeros((2 * gauge_rows * SLOPE_ROWS, WIDTH), np.float32),
                weights=np.zeros(max(len(tariff.terms) for tariff in self._tariffs)),
            )
        work: Work = self._local.work
        if len(work.bounds) < (rows := self._bound_rows[fine]):
            work = work._replace(bounds=np.full((rows, WIDTH), BARRED, np.float32))
            self._local.work = work
        return work


def _bound_rows(layouts: Sequence[Layout], fine: bool) -> int:
    levels = ((one, one.fine_levels if fine else one.levels) for one in layouts)
    return max((2 * len(x.nodes) * n * (1 + x.setting.timing.stays) for x, n in levels), default=0)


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
        opening=subgraph.opening,
    )
