"""How evenly a roster shares its work.

In any given week, one member begins at each day of the cycle. So the sums from each day on are
what the members have in that week, whichever week it is, and however long the cycle.
"""

from collections.abc import Iterable, Sequence
from statistics import fmean, pstdev

from solver.planner import Figures
from solver.rosters.case import HOUR, MONTH_WEEKS, QUARTER_WEEKS, WEEK
from solver.rosters.lived import Lived, totals

_SATURDAY, _SUNDAY = 5, 6
_YEAR_WEEKS = 52


def shares(days: Sequence[Lived]) -> dict[str, Sequence[float]]:
    """By measure, an amount for each member."""
    labour = [day.labour for day in days]
    earlies, nights = [day.early for day in days], [day.night for day in days]
    month = MONTH_WEEKS * WEEK
    return {
        "week_hours": [seconds / HOUR for seconds in totals(labour, WEEK)],
        "month_hours": [seconds / HOUR for seconds in totals(labour, month)],
        "week_earlies": totals(earlies, WEEK),
        "month_earlies": totals(earlies, month),
        "week_nights": totals(nights, WEEK),
        "month_nights": totals(nights, month),
        "weekend_days_off": weekend_days_off(days, QUARTER_WEEKS),
        "year_weekend_days_off": weekend_days_off(days, _YEAR_WEEKS),
    }


def weekend_days_off(days: Sequence[Lived], weeks: int) -> list[int]:
    """For each member, by their day of the cycle on the first Monday."""
    dates = [WEEK * week + day for week in range(weeks) for day in (_SATURDAY, _SUNDAY)]
    off = [day.off for day in days]
    return [sum(off[(monday + date) % len(off)] for date in dates) for monday in range(len(off))]


def evenness(groups: Iterable[Sequence[Sequence[Lived]]]) -> Figures:
    """Each group has its cycles. A spread is a standard deviation from the own group's mean.

    No roster can even out what one depot has more of than another.
    """
    amounts: dict[str, list[float]] = {}
    deviations: dict[str, list[float]] = {}
    for cycles in groups:
        each = [shares(days) for days in cycles]
        for measure in each[0]:
            own = [amount for one in each for amount in one[measure]]
            mean = fmean(own)
            amounts.setdefault(measure, []).extend(own)
            deviations.setdefault(measure, []).extend(amount - mean for amount in own)
    figures: Figures = {}
    for measure, own in amounts.items():
        spread = pstdev(deviations[measure])
        kinds = {"mean": fmean(own), "least": min(own), "most": max(own), "spread": spread}
        figures |= {f"{measure}_{kind}": round(value, 2) for kind, value in kinds.items()}
    return figures
