"""One depot's pairings and crews as arrays, and what can be said of them without a search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.engine.compiled import Floats, Ints
from solver.pairings.case import Case, Crew
from solver.pairings.search.staffing import fitting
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
        crews = crews if case.crews else [case.crew("", "")]
        found: dict[bytes, int] = {}
        kinds = [found.setdefault(own.tobytes(), len(found)) for own in _prices(crews, tours)]
        table = np.frombuffer(b"".join(found)).reshape(len(found), 2 + len(tours))
        dearer = 2 * (rules.crew_cost + rules.short_penalty) + 1
        return cls(
            np.array([tour.start for tour in tours], np.float64),
            np.array([tour.end + rules.home_rest for tour in tours], np.float64),
            np.array([tour.duration for tour in tours], np.float64),
            float(rules.period or NEVER),
            float(rules.min_workload),
            float(rules.max_workload),
            np.array(kinds if case.crews else kinds * len(tours), np.int32),
            table[:, 0].copy(),
            table[:, 1].copy(),
            table[:, 2:].copy(),
            rules.unassigned_penalty if case.crews else dearer,
            bool(case.crews),
        )

    @property
    def count(self) -> int:
        return len(self.start)

    @cached_property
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
        # A crew too few leaves a pairing unassigned, and so does work beyond what the crews can do.
        used = np.arange(len(self.kinds) + 1)
        done = np.searchsorted(np.cumsum(np.sort(self.length)), used * self.most, "right")
        left = np.maximum(crews - used, self.count - done) * (self.leave - each.max())
        hired = np.append(0, np.cumsum(np.sort(self.fixed[self.kinds])))
        return float(each.sum() + (hired + left).min())

    def first_fit(self) -> Ints:
        """Each pairing in turn goes to the crew that has waited least, of as many as it takes."""
        return self.mended(np.full(self.count, NOBODY, np.int32))

    def mended(self, lines: Ints) -> Ints:
        """Legal lines, with new ones for what these leave out or have no room for."""
        lines = lines.copy()
        fitting.shed(self.length, self.most, lines)
        left = np.flatnonzero(lines == NOBODY)
        start, free, length = self.start[left], self.free[left], self.length[left]
        work = fitting.Work(start, free, length, np.argsort(free, kind="stable"))
        lines[left] = lines.max() + 1 + fitting.first_fit(work, self.period, self.most)
        return np.unique(lines, return_inverse=True)[1].astype(np.int32)

    def assigned(self, lines: Ints) -> Ints:
        """Give out lines of work, the fullest to the cheapest crew, while crews are left."""
        sizes = np.bincount(lines[lines != NOBODY], minlength=1)
        order = np.argsort(-sizes, kind="stable")[: min(len(self.kinds), np.count_nonzero(sizes))]
        usual = self.fixed + self.costs.mean(axis=1) * sizes.mean()
        crews = np.full(len(sizes) + 1, NOBODY, np.int32)
        crews[order] = np.argsort(usual[self.kinds], kind="stable")[: len(order)]
        owners: Ints = crews[lines]
        return owners


def _prices(crews: Sequence[Crew], tours: Sequence[Tour]) -> Iterator[Floats]:
    """For each crew, its own cost, its penalty, and its cost for each pairing."""
    places: dict[str, list[int]] = {}
    for place, tour in enumerate(tours if any(crew.train_costs for crew in crews) else (), 2):
        for trip in tour.trips:
            places.setdefault(trip.train, []).append(place)
    for crew in crews:
        prices = np.full(2 + len(tours), float(crew.pairing_cost))
        prices[:2] = crew.crew_cost, crew.short_penalty
        for train in sorted(crew.train_costs.keys() & places.keys()):
            np.add.at(prices, places[train], crew.train_costs[train])
        yield prices
