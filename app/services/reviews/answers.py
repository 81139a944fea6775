"""The settings that answer each reason for concern, worked out from the duties concerned.

A price steers the search and costs no trip its driver. A limit rules duties out, and may.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from app.core.i18n import _
from app.core.i18n.formats import clock, mean_as_clock, number
from app.services.reviews.measures import Measures, limit
from app.services.rules.values import for_depots, in_order, key_for, split_key
from solver.crew import RULES, Case, Duty, review_duty
from solver.crew.checking.duty import working_days

_STEP = 5 * 60
_HOUR = 3600
# A duty with more than this to spare did not worry anyone by that figure, so it sets nothing.
_ROOMY_MEAL, _ROOMY_CONNECTION, _ROOMY_MORNING = 30 * 60, 10 * 60, 3 * _HOUR


@dataclass(frozen=True)
class Answer:
    """`values` are rule overrides. `goal` is an aim that they need."""

    name: str
    title: str
    why: str
    values: dict[str, str]
    goal: str = ""
    is_limit: bool = False


Duties = Sequence[Measures]


def answers(case: Case, reason: str, concerned: Duties, everyone: Duties) -> list[Answer]:
    """The gentlest first."""
    known = [measures for measures in concerned if measures.duty.depot in case.depots]
    if reason not in _ANSWERS or not known:
        return []
    return [answer for answer in _ANSWERS[reason](case, known, everyone) if answer.values]


def ruled_out(case: Case, answer: Answer, duties: Sequence[Duty]) -> int:
    """How many of these duties are legal now, and would not be under the answer's limits."""
    depots, on_dates = dict(case.depots), dict(case.depots_on)
    for key, text in answer.values.items() if answer.is_limit else ():
        rule, name = split_key(key)
        value = {rule: RULES[rule].parse(text)}
        depots[name] = replace(depots[name], rules=replace(depots[name].rules, **value))
        for on, depot in on_dates.items():
            if depot.name == name:
                on_dates[on] = replace(depot, rules=replace(depot.rules, **value))
    stricter = replace(case, depots=depots, depots_on=on_dates) if answer.is_limit else case
    legal = [duty for duty in duties if not review_duty(case, duty).violations]
    return sum(bool(review_duty(stricter, duty).violations) for duty in legal)


def in_case(case: Case, key: str) -> str:
    """The value that an override would replace."""
    rule, depot = split_key(key)
    return RULES[rule].show(getattr(case.depots[depot].rules if depot else case.rules, rule))


def still_binding(case: Case, settings: Mapping[str, str]) -> dict[str, str]:
    """Those that still tighten the rules. One set under relaxed rules could now loosen them."""

    def binds(key: str, text: str) -> bool:
        rule = RULES[split_key(key)[0]]
        return not rule.per_depot or rule.loosens(text, in_case(case, key))

    own = for_depots(settings, case.depots)
    return {key: text for key, text in own.items() if binds(key, text)}


def _workload(case: Case, concerned: Duties, everyone: Duties) -> Iterator[Answer]:
    days, excess = Counter[str](), Counter[str]()
    for one in everyone:
        days[one.duty.depot] += working_days(one.duty)
    labour = sum(one.labour for one in everyone)
    mean = max(labour // days.total(), _HOUR)
    for one in concerned:
        excess[one.duty.depot] += max(one.labour - mean * working_days(one.duty), 0)
    spare = {depot: max(math.ceil(seconds / mean), 1) for depot, seconds in excess.items()}
    more = max(math.ceil(100 * spare[depot] / days[depot]) for depot in spare)
    why = _(
        "Together they have %(excess)s more labour than the plan’s mean of %(mean)s a day. This "
        "offers their depots enough spare days to take it over, and at least one each.",
        excess=clock(excess.total()),
        mean=mean_as_clock(max(labour / days.total(), _HOUR)),
    )
    values = _shown({"spare_days_percent": min(case.rules.spare_days_percent + more, 100)})
    yield Answer("spare_days", _("Aim for lighter duties"), why, values, goal="lighter_duties")
    yield _labour_limit(case, concerned, everyone)


def _labour_limit(case: Case, concerned: Duties, everyone: Duties) -> Answer:
    limits: dict[str, int] = {}
    for one in concerned:
        duty, rule = one.duty, f"max_labour_{one.duty.kind}"
        alike = [
            m.labour for m in everyone if (m.duty.depot, m.duty.kind) == (duty.depot, duty.kind)
        ]
        below, key = (one.labour - 1) // _STEP * _STEP, key_for(rule, duty.depot)
        if one.labour >= fmean(alike) and below < limit(case, duty, rule):
            limits[key] = min(below, limits.get(key, below))
    why = _("Just under the lightest of them that is above its depot’s mean.")
    return Answer("labour", _("Limit the labour"), why, _shown(limits), is_limit=True)


def _early_start(case: Case, concerned: Duties, _everyone: Duties) -> Iterator[Answer]:
    concerned = [
        one for one in concerned if one.clock_in < case.rules.early_before + _ROOMY_MORNING
    ]
    if not concerned:
        return
    latest, day = max(one.clock_in for one in concerned), _working_day(case)
    before = max(case.rules.early_before, math.ceil(latest / _HOUR + 0.5) * _HOUR)
    early = fmean(before - one.clock_in for one in concerned)
    price = max(day / 2 * _HOUR / early, 2 * case.rules.cost_early_hour)
    why = _(
        "On average they clock in %(early)s before %(time)s. At this price, that costs at least "
        "half a working day.",
        early=clock(early),
        time=clock(before),
    )
    values = _shown({"cost_early_hour": _rounded_up(price), "early_before": before})
    yield Answer("early_price", _("Put a price on early clock-ins"), why, values)


def _short_meal(case: Case, concerned: Duties, _everyone: Duties) -> Iterator[Answer]:
    limits: dict[str, int] = {}
    for one in concerned:
        if one.meal:
            duty, meal = one.duty, one.meal.name
            window = limit(case, duty, f"{meal}_until") - limit(case, duty, f"{meal}_from")
            rule = f"{meal}_minutes_{duty.kind}"
            most = min(limit(case, duty, rule) + _ROOMY_MEAL, window)
            _raise(case, limits, key_for(rule, duty.depot), one.meal.length, most)
    why = _("Longer than the shortest meal of each.")
    yield Answer("meals", _("Lengthen the meals"), why, _shown(limits), is_limit=True)


def _tight_connection(case: Case, concerned: Duties, _everyone: Duties) -> Iterator[Answer]:
    limits: dict[str, int] = {}
    for one in concerned:
        # No rule lengthens a station's own connection time.
        if (wait := one.connection) and not wait.by_station:
            most = limit(case, one.duty, wait.rule) + _ROOMY_CONNECTION
            _raise(case, limits, key_for(wait.rule, one.duty.depot), wait.length, most)
    why = _("Longer than the tightest connection of each.")
    yield Answer("connections", _("Lengthen the connections"), why, _shown(limits), is_limit=True)


def _rides(case: Case, concerned: Duties, _everyone: Duties) -> Iterator[Answer]:
    if counts := [one.rides for one in concerned if one.rides]:
        price = max(_working_day(case) / fmean(counts), 2 * case.rules.cost_ride)
        why = _(
            "Their mean number of rides is %(rides)s. At this price, so many cost at least a "
            "working day.",
            rides=number(fmean(counts)),
        )
        values = _shown({"cost_ride": _rounded_up(price)})
        yield Answer("ride_price", _("Make rides dearer"), why, values)


def _raise(case: Case, limits: dict[str, int], key: str, length: int, most: int) -> None:
    """Lift a least length to the next round figure above `length`, if that is within `most`."""
    rule, depot = split_key(key)
    above = (length // _STEP + 1) * _STEP
    if getattr(case.depots[depot].rules, rule) < above <= most:
        limits[key] = max(above, limits.get(key, 0))


def _working_day(case: Case) -> float:
    """A case that puts no price on a day still needs a yardstick."""
    return case.rules.cost_working_day or 1.0


def _rounded_up(price: float) -> float:
    return math.ceil(round(price * 100, 6)) / 100


def _shown(values: Mapping[str, float]) -> dict[str, str]:
    return {key: RULES[split_key(key)[0]].show(values[key]) for key in in_order(values)}


_ANSWERS: dict[str, Callable[[Case, Duties, Duties], Iterator[Answer]]] = {
    "workload": _workload,
    "early_start": _early_start,
    "short_meal": _short_meal,
    "tight_connection": _tight_connection,
    "rides": _rides,
}
