"""What a search minimises."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product

from solver.crew.case import Case
from solver.crew.checking.duty import days_by_date
from solver.crew.dates import Date, later
from solver.crew.plan import Duty
from solver.engine.compiled import Floats


@dataclass(frozen=True)
class Objective:
    """What a search minimises. With only the case's own `day_cost`, it is the plan's cost.

    `offered` are working days that each depot should use exactly. A day costs `strain` times the
    square of its labour's distance from `comfort` seconds. `stay_close` prices changes to the
    previous plan, where the case does not. Rides on the trains of the trips in `undriven` are
    avoided.
    """

    day_cost: float
    offered: Mapping[str, int] = field(default_factory=dict)
    comfort: float = 0.0
    strain: float = 0.0
    stay_close: bool = False
    undriven: frozenset[int] = frozenset()


def day_caps(
    case: Case, objective: Objective, settled: Iterable[Duty]
) -> dict[tuple[str, Date], int]:
    """The working days left to each depot that has a limit: on a date, or with None in all."""
    caps: dict[tuple[str, Date], int] = {}
    for name, day in product(case.depots, dict.fromkeys((*case.days, *map(later, case.days)))):
        if (cap := case.depot(name, day).rules.max_working_days) is not None:
            caps[name, day] = cap
    caps |= {(name, None): days for name, days in objective.offered.items()}
    for (name, day), count in days_by_date(settled).items():
        for key in caps.keys() & {(name, day), (name, None)}:
            caps[key] = max(0, caps[key] - count)
    return caps


def granularity(case: Case, objective: Objective, uncovered: Floats) -> float:
    """The largest amount that divides every price, if they are all whole thousandths."""
    prices = {
        objective.day_cost,
        case.rules.cost_ride,
        case.rules.cost_changed_duty,
        *uncovered.tolist(),
    }
    prices.update(transfer.cost for transfer in case.transfers)
    whole = [round(price * 1000) for price in prices]
    exact = all(abs(n - p * 1000) < 1e-6 for n, p in zip(whole, prices, strict=True))
    plain = not (case.rules.cost_early_hour or objective.stay_close or objective.undriven)
    plain = plain and not any(limit.penalty for limit in case.limits)
    return math.gcd(*whole) / 1000 if exact and plain and not objective.strain else 0.0
