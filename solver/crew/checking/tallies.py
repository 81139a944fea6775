"""A whole plan against each of its case's limits: who misses it, by how much, and at what price."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.crew.checking.limit_words import amount, bounded_amount, bounds, demand
from solver.crew.checking.limits import Standing
from solver.crew.checking.measures import MEASURES, Unit
from solver.crew.dates import dated
from solver.crew.limits import Limit
from solver.messages import msg


@dataclass(frozen=True)
class Tally:
    """`standings` are those of the duties that the limit bears on, or else of the depots."""

    limit: Limit
    standings: tuple[Standing, ...]

    @cached_property
    def missed(self) -> list[Standing]:
        """The furthest first."""
        return sorted((one for one in self.standings if one.excess), key=lambda s: -abs(s.excess))

    @property
    def title(self) -> str:
        name, words = self.limit.name, demand(self.limit)
        return msg("{name} ({demand})", name, words) if name else words

    @property
    def penalty(self) -> float | None:
        """None for a hard limit."""
        return None if self.limit.hard else sum(one.penalty for one in self.missed)

    @property
    def outcome(self) -> tuple[str, ...]:
        """A line for all the duties, or one for each depot."""
        if self.limit.scope != "duty":
            return tuple(map(depot_outcome, self.standings))
        if not self.standings:
            return (msg("It bears on no duty"),)
        counts = len(self.missed), len(self.standings)
        if not self.missed:
            return (msg("Duties that miss it: {missed} of {count}", *counts),)
        total = amount(self.limit.measure, sum(abs(one.excess) for one in self.missed))
        return (msg("Duties that miss it: {missed} of {count}, by {total} in all", *counts, total),)


def tallies(limits: Sequence[Limit], standings: Iterable[Standing]) -> tuple[Tally, ...]:
    # By identity, as two rows of the table may be alike.
    found: dict[int, list[Standing]] = {id(limit): [] for limit in limits}
    for standing in standings:
        found[id(standing.limit)].append(standing)
    return tuple(Tally(limit, tuple(found[id(limit)])) for limit in limits)


def depot_outcome(standing: Standing) -> str:
    depot = dated(standing.depot, standing.date)
    if standing.value is None:
        return msg("Depot {depot}: no such duties", depot)
    values = depot, bounded_amount(standing.limit, standing.value), bounds(standing.limit)
    if not standing.excess:
        return msg("Depot {depot}: {value} ({bounds})", *values)
    return msg("Depot {depot}: {value} ({bounds}), {miss}", *values, miss(standing))


def miss(standing: Standing) -> str:
    """Such as "0:12 over", in the units that a penalty is paid for."""
    limit, measure = standing.limit, MEASURES[standing.limit.measure]
    far = amount(limit.measure, abs(standing.excess))
    if limit.scope == "share":
        far = (measure.single if far == "1" and measure.single else measure.having)(far)
    if measure.unit is Unit.CLOCK:
        words = msg("{amount} late", far) if standing.excess > 0 else msg("{amount} early", far)
    else:
        words = msg("{amount} over", far) if standing.excess > 0 else msg("{amount} short", far)
    return msg("{miss} in all", words) if limit.scope == "mean" else words
