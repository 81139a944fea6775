"""How a limit's measure is spread over the duties of a plan, and what the limit would bite."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.core.cache import Recent
from app.services.plans.renamed import plan_as_named_today, renames_for
from app.services.plans.store import plan_key
from app.services.rules.agreement import Agreement
from app.services.rules.values import Values
from app.services.upkeep.current_plans import ANY_DISTANCE, Current, case_of, distances_of
from solver import crew
from solver.crew.checking.limits import Measures, depot_standings, duty_standings
from solver.errors import BadInputError


@dataclass(frozen=True)
class _Measured:
    depots: Sequence[str]
    duties: Sequence[tuple[crew.Duty, Measures]]


_measured: Recent[_Measured] = Recent(6)


@dataclass(frozen=True)
class Spread:
    """`standings` has one for each duty concerned or, for a total, mean or share, each depot."""

    limit: crew.Limit
    standings: Sequence[crew.Standing]

    @property
    def bitten(self) -> list[crew.Standing]:
        """The furthest beyond the limit first."""
        beyond = (standing for standing in self.standings if standing.excess)
        return sorted(beyond, key=lambda standing: -abs(standing.excess))

    @property
    def penalty(self) -> float:
        return sum(standing.penalty for standing in self.standings)


def spread(plan: Current, values: Values, limit: crew.Limit) -> Spread | None:
    """None if no duty can be measured, as under rules that cut its trips otherwise."""
    try:
        found = _measure(plan, values, "km" in limit.measures)
    except BadInputError:
        return None
    if not found.duties:
        return None
    each = (one for duty, own in found.duties for one in duty_standings([limit], duty, own))
    return Spread(limit, [*each, *depot_standings([limit], found.depots, found.duties)])


def _measure(plan: Current, values: Values, with_km: bool) -> _Measured:
    stored = plan.stored

    def afresh() -> _Measured:
        case = case_of(stored, Agreement(values, ANY_DISTANCE if with_km else {}), {})
        # A depot's totals are each date's own, so one date stands for a span.
        duties = [
            d for d in plan_as_named_today(stored).duties if d.date in (None, *plan.dates[:1])
        ]
        pairs = ((duty, crew.measure_duty(case, duty)) for duty in duties)
        return _Measured(list(case.depots), [(duty, own) for duty, own in pairs if own])

    inputs = values, renames_for(stored), distances_of(stored) if with_km else {}
    key = plan_key(stored), plan.dates[:1], *(frozenset(each.items()) for each in inputs)
    return _measured.get(key, afresh)
