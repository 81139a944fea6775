"""What a search minimises."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from solver.crew.case import Case
from solver.crew.checking.duty import working_days
from solver.crew.plan import Duty
from solver.engine.compiled import Floats


@dataclass(frozen=True)
class Objective:
    """What a search minimises. With only the case's own `day_cost`, it is the plan's cost.

    `offered` are working days that each depot should use exactly. A day costs `strain` times the
    square of its labour's distance from `comfort` seconds. `stay_close` prices changes to the
    previous plan. Rides on the trains of the trips in `undriven` are avoided.
    """

    day_cost: float
    offered: Mapping[str, int] = field(default_factory=dict)
    comfort: float = 0.0
    strain: float = 0.0
    stay_close: bool = False
    undriven: frozenset[int] = frozenset()


def day_caps(case: Case, objective: Objective, kept: Iterable[Duty]) -> dict[str, int]:
    """The working days left to each depot that has a limit."""
    own = {name: depot.rules.max_working_days for name, depot in case.depots.items()}
    caps = {name: cap for name, cap in {**own, **objective.offered}.items() if cap is not None}
    for duty in kept:
        if duty.depot in caps:
            caps[duty.depot] -= working_days(duty)
    return caps


def granularity(case: Case, objective: Objective, uncovered: Floats) -> float:
    """The largest amount that divides every price, if they are all whole thousandths."""
    prices = {objective.day_cost, case.rules.cost_ride, *uncovered.tolist()}
    prices.update(transfer.cost for transfer in case.transfers)
    whole = [round(price * 1000) for price in prices]
    exact = all(abs(n - p * 1000) < 1e-6 for n, p in zip(whole, prices, strict=True))
    plain = not (case.rules.cost_early_hour or objective.stay_close or objective.undriven)
    plain = plain and not any(limit.penalty for limit in case.limits)
    return math.gcd(*whole) / 1000 if exact and plain and not objective.strain else 0.0
