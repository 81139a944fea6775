"""The workbook's sheets on a railway's own limits. Amounts are minutes, kilometres or counts."""

from collections.abc import Iterator, Sequence

from app.core.i18n import _, language, solver_text
from app.printing.crew.limits import name_of
from app.services.plans.crew_plan import CrewPlan
from solver.crew import MEASURES, Case, Limit
from solver.crew.checking.limit_words import sentence
from solver.crew.checking.measures import Unit
from solver.crew.dates import Date
from solver.tables import format_clock

_Row = Sequence[str]
# Each row has its date, if it is of one, and its other cells.
Dated = Iterator[tuple[Date, _Row]]
BY_LIMIT = "title limit hard depot judged missed amount excess unit penalty"
MISSES = "title duty depot amount excess unit penalty"


def by_limit(shown: CrewPlan) -> Dated:
    """A row for a limit on single duties, and one for each depot for any other."""
    for tally in shown.tallies:
        limit = tally.limit
        what = limit.name, solver_text(sentence(limit)), _("Yes") if limit.hard else _("No")
        if limit.scope == "duty":
            counts = str(len(tally.standings)), str(len(tally.missed))
            excess = sum(abs(one.excess) for one in tally.missed)
            yield (
                None,
                (*what, limit.depot, *counts, "", *_missed(limit, excess, tally.penalty or 0)),
            )
            continue
        for one in tally.standings:
            value = _amount(limit, one.value)
            yield (
                one.date,
                (*what, one.depot, "", "", value, *_missed(limit, one.excess, one.penalty)),
            )


def misses(shown: CrewPlan) -> Dated:
    for tally in shown.tallies:
        limit, name = tally.limit, name_of(tally.limit)
        for one in tally.missed if limit.scope == "duty" else ():
            value = _amount(limit, one.value)
            who = shown.duties[one.duty].name, one.depot
            yield one.date, (name, *who, value, *_missed(limit, one.excess, one.penalty))


def limited(case: Case) -> dict[str, str]:
    """The heading of each measure that a limit bounds or depends on."""
    names = {name for limit in case.limits for name in limit.measures} - {"duties"}
    return {name: _heading(name) for name in MEASURES if name in names}


def measures(shown: CrewPlan) -> Dated:
    """Blank for a duty whose legs do not match the case."""
    names = list(limited(shown.case))
    for duty in shown.duties.values():
        review = shown.review(duty.key)
        own = [_measure(name, review.measures[name]) if review.steps else "" for name in names]
        penalty = _money(sum(one.penalty for one in review.standings))
        yield duty.date, (duty.name, duty.depot, *own, penalty)


def _heading(name: str) -> str:
    measure = MEASURES[name]
    if language() == "en":
        return f"{name}_minutes" if measure.unit is Unit.MINUTES else name
    label = solver_text(measure.label)
    if measure.unit in (Unit.MINUTES, Unit.KM):
        return _("%(name)s (%(unit)s)", name=label, unit=_unit(measure.unit))
    return label


def _measure(name: str, value: float) -> str:
    unit = MEASURES[name].unit
    return format_clock(round(value)) if unit is Unit.CLOCK else unit.number(value)


def _amount(limit: Limit, value: float | None) -> str:
    if value is None:
        return ""
    if limit.scope == "share":
        return f"{Unit.COUNT.number(value)}%"
    return _measure(limit.measure, value)


def _missed(limit: Limit, excess: float, penalty: float) -> _Row:
    unit = MEASURES[limit.measure].unit
    return unit.number(excess), _unit(unit), "" if limit.hard else _money(penalty)


def _unit(unit: Unit) -> str:
    return {Unit.KM: "km", Unit.COUNT: ""}.get(unit, _("minutes"))


def _money(penalty: float) -> str:
    return f"{penalty:.4f}".rstrip("0").rstrip(".")
