"""The search for the cheapest pairings, from a greedy cover to a proof."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Floats, Ints
from solver.engine.threads import cores, together
from solver.messages import msg
from solver.pairings.rules import PARTITIONING
from solver.pairings.search.choosing.conflict import refuse, refuse_if_impossible
from solver.pairings.search.choosing.first_order_master import FirstOrderMaster
from solver.pairings.search.choosing.greedy import by_waste, first_cover, greedy, without_waste
from solver.pairings.search.choosing.neighbourhoods import improve
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.column_generation.enumeration import close_gap
from solver.pairings.search.column_generation.master import Master
from solver.pairings.search.column_generation.program import Columns, Incumbent, Program

_ROUGH_ROUNDS, _PENALTIES = 50, (2.0, 0.1)
# The rounds after which the favourites are made into a plan.
_EARLY_PLANS = (4, 12)
_ROUNDS = 2000
# A dive on simplex often ends at the optimum at once. If it does not, it is slow and poor.
_SIMPLEX_STEPS = 4
# Further dives, over these shares of the plan, are made while its relative gap is above this.
_DIVES, _CLOSE = ((1.0, 1.0), *((0.7, 0.6), (0.5, 0.5)) * 3), 6e-4
# Above this many trips, simplex and one integer program over all of them are too slow.
_LARGE = 3000
_COLUMNS, _COLUMNS_A_TRIP, _NODES = 6000, 6, 1000
# A partition is sought harder while there is none.
_COLUMNS_FOR_ANY, _NODES_FOR_ANY = 200_000, 20_000

Listener = Callable[[str, "Cover"], None]


class Cover:
    """Every trip of the network must be in some pairing. `shortest` has one for each.

    Under partitioning a trip may be left to an artificial column, dearer than any plan.
    """

    def __init__(
        self, network: Network, shortest: Ints, seed: int, clock: Clock, listener: Listener
    ) -> None:
        self.network, self._rng = network, np.random.default_rng(seed)
        self._strict = network.rules.model == PARTITIONING
        self._stage = msg("first plan")
        self.cut_short = False
        # The phase that a later `run` takes up, if the time ends within it.
        self._rest: Callable[[], None] | None = None
        count = len(network.trips)
        # No plan costs less than working each trip once, or more than a pairing for each.
        self._floor = network.costs
        self._ceiling = float(network.costs.sum() + count * network.rate * network.runs.longest)
        self._seeds = by_waste(network, shortest)
        self.program = program = self._program()
        first = program.artificials if self._strict else first_cover(network, self._seeds, clock)
        self.incumbent = Incumbent(
            program, first, clock, report=lambda _: listener(self._stage, self)
        )
        self.incumbent.prove(self._floor.sum())

    @property
    def found(self) -> bool:
        return not self._strict or self.incumbent.cost < self.program.artificials.costs[0]

    @property
    def cost(self) -> float:
        return self.incumbent.cost - self.network.offset

    @property
    def bound(self) -> float:
        incumbent = self.incumbent
        return self.cost if incumbent.proven else incumbent.bound - self.network.offset

    def run(self, clock: Clock, share: float) -> None:
        """Take a `share` of the time, or as much as it takes to find a partition.

        After a run that was cut short, another goes on from the start of the phase it was in.
        Raise `NoPlanError` if there is no partition, and `KouroError` if none was found.
        """
        own = clock.share(share)
        self.incumbent.clock = self.network.clock = own if self.found else clock
        with suppress(TimeUpError):
            self.incumbent.tick()
            if self._rest:
                self._rest()
            elif self._strict:
                self._partition(own)
            else:
                self._cover(self._rough_master())
        self.cut_short = not self.incumbent.clock.left and not self.incumbent.proven
        if not self.found:
            refuse(self.network, self.incumbent, self.incumbent.bound > self._ceiling)

    def _cover(self, rough: FirstOrderMaster) -> None:
        incumbent, rows = self.incumbent, self.program.rows
        self._rest = partial(self._cover, rough)
        if rows > _LARGE:
            self._dive(rough, 1.0)
            rough.relax(_PENALTIES[1] * np.geomspace(1, 0.25, _ROUGH_ROUNDS // 2))
            self._rest = partial(self._improve, rough.duals)
            self._rest()
            return
        master = Master(incumbent, rough.near(0.03))
        master.duals, master.bound = rough.duals, rough.bound
        self._dive(rough, 1.0)
        master.relax(_ROUNDS)
        master.dive(_SIMPLEX_STEPS)
        self._dive_again(rough, master)

    def _dive_again(self, rough: FirstOrderMaster, master: Master) -> None:
        self._rest = partial(self._dive_again, rough, master)
        for shares in _DIVES:
            if self._gap > _CLOSE:
                self._dive(rough, *shares)
        self._finish(master)

    def _partition(self, once_found: Clock) -> None:
        self._stage = msg("relaxation")
        refuse_if_impossible(self.network, self.incumbent)
        master = Master(self.incumbent, self._seeds)
        master.relax(_ROUNDS)
        self._stage = msg("diving")
        master.dive()
        if not self.found:
            close_gap(self.incumbent, master.duals, master.bound, _COLUMNS_FOR_ANY, _NODES_FOR_ANY)
        if self.found:
            self.incumbent.clock = self.network.clock = once_found
            self._finish(master)

    def _rough_master(self) -> FirstOrderMaster:
        """Its favourites make a fair plan, in case there is no time for a dive."""
        self._stage, incumbent = msg("relaxation"), self.incumbent
        rough = FirstOrderMaster(incumbent, self.network, self._rng)
        whole, incumbent.clock = incumbent.clock, incumbent.clock.share(0.4)
        for penalties in np.split(np.geomspace(*_PENALTIES, _ROUGH_ROUNDS), _EARLY_PLANS):
            with suppress(TimeUpError):
                rough.relax(penalties)
            favourites = Columns.joined(rough.favourites(), self._seeds)
            incumbent.offer(greedy(favourites, self.program.rows))
            if not incumbent.clock.left:
                break
        incumbent.clock = whole
        return rough

    def _dive(self, rough: FirstOrderMaster, *shares: float) -> None:
        """Side by side, one for each of `shares`."""
        self._stage, incumbent, rows = msg("diving"), self.incumbent, self.program.rows
        if incumbent.proven:
            return
        pairs = zip(map(self._all_but, shares), self._rng.spawn(len(shares)), strict=True)
        for found in together([partial(rough.dive, *pair) for pair in pairs], cores()):
            if incumbent.clock.left:
                incumbent.offer(without_waste(found, rows))
            else:
                incumbent.offer(greedy(Columns.joined(found, incumbent.best), rows))
        incumbent.clock.check()

    def _all_but(self, share: float) -> Columns:
        """The best plan, less a share of its pairings: those nearest a random time."""
        best = self.incumbent.best
        starts = self.network.start[best.rows[:, 0]]
        apart = np.abs(starts - self._rng.choice(starts))
        apart = np.minimum(apart, (self.network.rules.period or np.inf) - apart)
        return best[np.argsort(apart, kind="stable")[math.ceil(share * len(starts)) :]]

    def _improve(self, duals: Floats) -> None:
        self._stage = msg("improving")
        improve(self.incumbent, duals, lambda: self._gap <= _CLOSE / 2, self._rng)

    def _finish(self, master: Master) -> None:
        """A plan that is close already is searched further only if that could prove it."""
        incumbent, rows = self.incumbent, self.program.rows
        self._rest = partial(self._finish, master)
        self._improve(master.duals)
        self._stage = msg("proving the best plan")
        most = max(_COLUMNS, _COLUMNS_A_TRIP * rows)
        listed = self.network.within(master.duals, incumbent.cost - master.bound, most)
        if rows <= _LARGE and listed is not None:
            close_gap(incumbent, master.duals, master.bound, most, _NODES)
        elif rows <= _LARGE and self._gap > _CLOSE:
            close_gap(incumbent, master.duals, master.bound, most // 4, _NODES // 4)

    @property
    def _gap(self) -> float:
        return (self.cost - self.bound) / self.cost if self.cost > 0 else 0.0

    def _program(self) -> Program:
        network, ones = self.network, np.ones(len(self.network.trips))
        legs = self._seeds.total(ones).sum()
        unit, granularity = float(self._seeds.costs.sum() / legs) or 1.0, network.granularity
        if not self._strict:
            return Program(ones, ones * np.inf, network, unit, granularity)
        price = (self._ceiling // (granularity or 1) + 2) * (granularity or 1)
        artificials = Columns(np.arange(len(ones), dtype=np.int32)[:, None], ones * price)
        return Program(ones, ones, network, unit, granularity, artificials)
