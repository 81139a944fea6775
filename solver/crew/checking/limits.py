"""How duties stand against limits: each on its own, and a depot's together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from solver.crew.checking.limit_words import bounded_amount, fact, missed
from solver.crew.checking.measures import MEASURES
from solver.crew.dates import Date, dated
from solver.crew.limits import Limit
from solver.crew.plan import Duty
from solver.messages import msg
from solver.planner import Violation
from solver.tables.cells import format_minutes

Measures = Mapping[str, int]


@dataclass(frozen=True)
class Standing:
    """One duty against a limit or, if `duty` is blank, the duties of a depot on a date.

    `duty` is a key. `value` is in the terms of the limit's ends, and None for the mean or share
    of no duties. `excess` is negative for a shortfall. For a mean it is the sum's, and for a share,
    duties.
    """

    limit: Limit
    depot: str
    duty: str
    value: float | None
    excess: float
    date: Date = None

    @property
    def penalty(self) -> float:
        size = MEASURES[self.limit.measure].unit.size
        return (self.limit.penalty or 0.0) * abs(self.excess) / size

    @property
    def broken(self) -> bool:
        return self.limit.hard and bool(self.excess)

    @property
    def words(self) -> str:
        """By how much it misses the limit, lacking only the subject."""
        limit, value = self.limit, self.value or 0
        if self.duty:
            return missed(limit, fact(limit.measure, int(value)), self.excess)
        text = bounded_amount(limit, value)
        if limit.scope == "total":
            return missed(limit, msg("has a total of {amount}", text), self.excess)
        if limit.scope == "mean":
            return missed(limit, msg("has a mean of {amount}: in all", text), self.excess)
        return missed(limit, msg("has a share of {amount}: in duties", text), self.excess)

    @property
    def violation(self) -> Violation:
        subject = msg("depot {name}", dated(self.depot, self.date))
        subject = msg("duty {name}", self.duty) if self.duty else subject
        return Violation(rule_of(self.limit), self.words, subject)


def rule_of(limit: Limit) -> str:
    """What a violation of the limit has as its `rule`."""
    return limit.rule or f"limit:{limit.name or limit.measure}"


def duty_standings(limits: Iterable[Limit], duty: Duty, measures: Measures) -> Iterator[Standing]:
    """Against each limit on single duties that concerns this one, and whose conditions it meets."""
    for limit in limits:
        own = limit.scope == "duty" and limit.concerns(duty.depot, duty.kind)
        if own and limit.holds_for(measures):
            value = measures[limit.measure]
            yield Standing(limit, duty.depot, duty.key, value, limit.excess(value), duty.date)


def depot_standings(
    limits: Iterable[Limit],
    depots: Iterable[str],
    duties: Sequence[tuple[Duty, Measures]],
    date: Date = None,
) -> Iterator[Standing]:
    """Against each total, mean and share, for every depot that it concerns."""
    names = list(depots)
    for limit in limits:
        for depot in names if limit.scope != "duty" else ():
            if limit.depot in ("", depot):
                group = [m for d, m in duties if d.depot == depot and limit.concerns(depot, d.kind)]
                yield _together(limit, depot, group, date)


def _together(limit: Limit, depot: str, group: Sequence[Measures], date: Date) -> Standing:
    chosen = [measures[limit.measure] for measures in group if limit.holds_for(measures)]
    times = {"mean": len(chosen), "share": len(group) / 100}.get(limit.scope, 1)
    value = sum(chosen) / times if times else None
    return Standing(limit, depot, "", value, limit.excess(sum(chosen), times), date)


def rule_breaches(limits: Iterable[Limit], measures: Measures) -> Iterator[tuple[str, str]]:
    """The built-in rules that a duty breaks, each by its name."""
    for limit in limits:
        value = measures[limit.measure]
        if (excess := limit.excess(value)) and limit.holds_for(measures):
            doing = fact(limit.measure, value)
            if limit.when:
                minutes = map(format_minutes, (value, measures["labour"]))
                doing = msg("has {minutes} min of breaks for {labour} min of labour", *minutes)
            yield limit.rule, missed(limit, doing, excess)
