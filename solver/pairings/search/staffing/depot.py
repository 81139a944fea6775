"""One depot's pairings and crews as arrays, and what can be said of them without a search."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.engine.compiled import Floats, Ints
from solver.pairings.case import Case, Crew
from solver.pairings.timing import Tour

NOBODY = -1
# The period of a horizon that does not repeat.
NEVER = 1e12


@dataclass(frozen=True)
class Depot:
    """Pairings are in order of `start`, and a crew is `free` again once it has rested.

    Crews that are alike are of one kind, which has a `fixed` cost, a `short` penalty and `costs`
    by pairing. An assignment gives each pairing a crew's number or `NOBODY`, which costs `leave`.
    Unless crews are `listed` there is one for each pairing, and `leave` is never worth paying.
    """

    start: Floats
    free: Floats
    length: Floats
    period: float
    least: float
    most: float
    kinds: Ints
    fixed: Floats
    short: Floats
    costs: Floats
    leave: float
    listed: bool

    @classmethod
    def of(cls, case: Case, tours: Sequence[Tour], crews: Sequence[Crew]) -> "Depot":
        rules = case.rules
        crews = crews if case.crews else [case.crew("", "")] * len(tours)
        found: dict[tuple[float, ...], int] = {}
        prices = {id(crew): _prices(crew, tours) for crew in {id(c): c for c in crews}.values()}
        numbers = {key: found.setdefault(own, len(found)) for key, own in prices.items()}
        table = np.array(list(found), np.float64).reshape(len(found), 2 + len(tours))
        dearer = 2 * (rules.crew_cost + rules.short_penalty) + 1
        return cls(
            np.array([tour.start for tour in tours], np.float64),
            np.array([tour.end + rules.home_rest for tour in tours], np.float64),
            np.array([tour.duration for tour in tours], np.float64),
            float(rules.period or NEVER),
            float(rules.min_workload),
            float(rules.max_workload),
            np.array([numbers[id(crew)] for crew in crews], np.int32),
            table[:, 0].copy(),
            table[:, 1].copy(),
            table[:, 2:].copy(),
            rules.unassigned_penalty if case.crews else dearer,
            bool(case.crews),
        )

    @property
    def count(self) -> int:
        return len(self.start)

    @property
    def width(self) -> int:
        """No crew has more pairings."""
        by_work = np.searchsorted(np.cumsum(np.sort(self.length)), self.most, "right")
        spans = np.cumsum(np.sort(self.free - self.start))
        room = min(self.period, self.free.max() - self.start.min())
        return int(min(by_work, np.searchsorted(spans, room, "right")))

    def counting(self) -> "Depot":
        """The same pairings, where all that costs is the number of crews."""
        kinds, costs = np.zeros(self.count, np.int32), np.zeros((1, self.count))
        prices = {"fixed": np.ones(1), "short": np.zeros(1), "costs": costs}
        return replace(self, kinds=kinds, **prices, least=0.0, leave=3.0, listed=False)  # type: ignore[arg-type]

    def cost(self, owners: Ints) -> float:
        taken = np.flatnonzero(owners != NOBODY)
        loads = np.bincount(owners[taken], self.length[taken], len(self.kinds))
        crews = self.fixed[self.kinds] + self.short[self.kinds] * (loads < self.least)
        own = self.costs[self.kinds[owners[taken]], taken].sum()
        return float(crews[loads > 0].sum() + own + self.leave * (self.count - len(taken)))

    def busy(self) -> Ints:
        """How many crews are away or resting as each pairing starts."""
        free = np.sort(self.free)
        begun = np.searchsorted(self.start, self.start, "right")
        carried = self.count - np.searchsorted(free, self.start + self.period, "right")
        busy: Ints = (begun - np.searchsorted(free, self.start, "right") + carried).astype(np.int32)
        return busy

    def fewest(self) -> int:
        """Crews that all pairings need: for the busiest moment, and for the sum of the work."""
        by_work = -(-self.length.sum() // self.most)
        return int(max(self.busy().max(), by_work, -(-self.count // self.width)))

    def cheapest(self, crews: int) -> float:
        """A bound on the cost, given that so many crews are needed for all pairings."""
        if not self.listed:
            # The short crews work at least the shortest pairings, and the others the lower limit.
            shorts = np.arange(crews + 1)
            work = (crews - shorts) * self.least + np.append(0, np.cumsum(np.sort(self.length)))[
                shorts
            ]
            return float(
                crews * self.fixed[0] + np.argmax(work <= self.length.sum()) * self.short[0]
            )
        each = self.costs.min(axis=0, initial=self.leave)
        # A crew too few leaves a pairing unassigned.
        options = np.append(self.fixed[self.kinds], np.full(crews, self.leave - each.max()))
        return float(each.sum() + np.sort(options)[:crews].sum())

    def first_fit(self) -> Ints:
        """Each pairing in turn goes to the crew that has waited least, of as many as it takes."""
        owners = np.zeros(self.count, np.int32)
        free, due, loads = np.zeros((3, self.count))
        used = 0
        for pairing, (start, length) in enumerate(zip(self.start, self.length, strict=True)):
            able = (free[:used] <= start) & (due[:used] >= self.free[pairing])
            able &= loads[:used] + length <= self.most
            crew = int(np.argmax(np.where(able, free[:used], -1))) if able.any() else used
            if crew == used:
                due[crew], used = start + self.period, used + 1
            owners[pairing], free[crew] = crew, self.free[pairing]
            loads[crew] += length
        return owners

    def assigned(self, lines: Ints) -> Ints:
        """Give out lines of work, the fullest to the cheapest crew, while crews are left."""
        sizes = np.bincount(lines[lines != NOBODY], minlength=1)
        order = np.argsort(-sizes, kind="stable")[: min(len(self.kinds), np.count_nonzero(sizes))]
        usual = self.fixed + self.costs.mean(axis=1) * sizes.mean()
        crews = np.full(len(sizes) + 1, NOBODY, np.int32)
        crews[order] = np.argsort(usual[self.kinds], kind="stable")[: len(order)]
        owners: Ints = crews[lines]
        return owners


def _prices(crew: Crew, tours: Sequence[Tour]) -> tuple[float, ...]:
    own = crew.train_costs
    costs = (crew.pairing_cost + sum(own.get(t.train, 0) for t in tour.trips) for tour in tours)
    return crew.crew_cost, crew.short_penalty, *costs
