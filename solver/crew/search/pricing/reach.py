"""Which trips a legal duty can drive at all, with every other duty out of the way."""

from collections.abc import Iterable

import numpy as np

from solver.crew.search.column_generation.columns import Column, unpack_all
from solver.crew.search.column_generation.problem import Duals, Restriction
from solver.crew.search.pricing.batch import BARE, WHOLE
from solver.crew.search.pricing.context import PricingContext
from solver.crew.search.pricing.efforts import EXACT, PLAIN
from solver.crew.search.pricing.passes import Runner
from solver.crew.search.pricing.records import Effort
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Records


class Reach:
    """Pricing with a prize on some trips that dwarfs every cost. The crews must cost nothing.

    `beds` are those left at each station that has few.
    """

    def __init__(
        self, context: PricingContext, open_trips: Flags, slots: int, beds: Floats, clock: Clock
    ) -> None:
        follower = np.full(len(open_trips), -1, np.int32)
        self._runner = Runner(context, Restriction(open_trips, follower, beds))
        self._context, self._slots, self._clock = context, slots, clock
        costs = [1e-3, *context.ride_costs[:1], *context.transfer_costs]
        costs += [sub.early_rate * sub.early_before for sub in context.subproblems[:1]]
        self._prize = 1000 * float(max(costs))

    def cover(self, trips: Iterable[int], found: dict[int, Column]) -> bool:
        """Put in `found` a duty for each trip that has one. Say if the rest surely have none.

        What is found before the clock runs out is kept.
        """
        wanted, picks = set(trips), self._widest_windows()
        for part in (BARE, WHOLE):
            picks["part"] = part
            self._collect(picks, PLAIN._replace(labellings=4), wanted, found)
        picks = self._in_doubt(picks, PLAIN._replace(proof=True), wanted)
        for effort in (EXACT._replace(proof=False, width=64), EXACT):
            self._collect(picks, effort, wanted, found)
        return not len(self._in_doubt(picks, EXACT, wanted))

    def together(self, trips: Iterable[int], key: str) -> Column | None:
        """A duty with this key that drives all these trips, and as few others as it can."""
        wanted, context = set(trips), self._context
        own = [
            n for n, sub in enumerate(context.subproblems) if key in context.crews[sub.crew].keys
        ]
        picks = context.windows[np.isin(context.windows["sub"], own)]
        duals = self._duals(wanted, others=-self._prize / 500)
        effort = EXACT._replace(cutoff=-self._prize * (len(wanted) - 0.5), columns=4, proof=False)
        # Each salt opens a trip on one day only, so that driving it twice cannot pass for two.
        for salt in np.random.default_rng(0).integers(1 << 29, size=1 + 16 * len(wanted)).tolist():
            found = unpack_all(self._runner.run(picks, duals, effort, 16, self._clock).columns)
            if whole := [column for column in found if wanted <= set(column.tasks)]:
                return min(whole, key=lambda column: (len(column.tasks), column.cost))
            effort = effort._replace(dear=0.0, salt=salt)
        return None

    def _collect(
        self, picks: Records, effort: Effort, wanted: set[int], found: dict[int, Column]
    ) -> None:
        """Move trips from `wanted` to `found` for as long as some subproblem has a duty for one."""
        effort = effort._replace(cutoff=-self._prize / 2, columns=8, damping=0.0)
        while len(picks := self._reaching(picks, wanted)):
            per_job = 16 if effort.beam else 4
            result = self._runner.run(picks, self._duals(wanted), effort, per_job, self._clock)
            fresh = {t: c for c in unpack_all(result.columns) for t in c.tasks if t in wanted}
            found |= fresh
            wanted.difference_update(fresh)
            picks = picks[result.least < effort.cutoff] if fresh else picks[:0]

    def _in_doubt(self, picks: Records, effort: Effort, wanted: set[int]) -> Records:
        """The picks that a proof with this effort cannot rule out."""
        picks = self._reaching(picks, wanted)
        effort = effort._replace(cutoff=-self._prize / 2, columns=0)
        floors = self._runner.run(picks, self._duals(wanted), effort, 8, self._clock).floors
        return picks[floors < effort.cutoff]

    def _reaching(self, picks: Records, wanted: set[int]) -> Records:
        trips = np.zeros(len(self._context.durations), np.bool_)
        trips[list(wanted)] = True
        return self._context.reaching(picks, trips)

    def _widest_windows(self) -> Records:
        """One window for each subproblem. Its bounds are looser, which matters little here."""
        windows, firsts = self._context.windows, self._context.first_window
        picks = windows.take(firsts[1:] - 1)
        picks["first"] = windows["first"][firsts[:-1]]
        return picks

    def _duals(self, wanted: set[int], others: float = 0.0) -> Duals:
        trips = np.full(len(self._runner.restriction.first), others)
        trips[list(wanted)] = self._prize
        return Duals(trips, np.zeros(self._slots), np.zeros(self._context.beds))
