"""What was read from a case, for a dispatcher to compare with what was meant."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from app.pages.runs.skills import Skill, skills
from solver.crew import RULES, Case, Depot, Train
from solver.crew.checking.limit_words import sentence
from solver.crew.reading.case import LAYOUTS
from solver.crew.standby.turns import crewed_trains, timetable_of, turns_of
from solver.rules import Rule
from solver.tables import Table, Tables


@dataclass(frozen=True)
class RuleInForce:
    """`values` has one entry for the whole case, or one for each depot where they differ."""

    rule: Rule
    values: dict[str, str]


@dataclass(frozen=True)
class DateRead:
    """`begun` counts the duties that have."""

    date: date
    trains: int
    due: int
    basic_duties: int
    begun: int


@dataclass(frozen=True)
class Overview:
    """`trains` need a crew, and `ridden` do not. Standby `turns` are neither."""

    read: list[Table]
    first_start: int
    last_end: int
    calls: Counter[str]
    rules: list[RuleInForce]
    trains: int
    ridden: int
    turns: list[Train]
    skills: dict[str, Skill]
    limits: list[tuple[str, str]]
    dates: list[DateRead]


def overview(case: Case, tables: Tables) -> Overview:
    known, trains = [layout.name for layout in LAYOUTS], timetable_of(case).values()
    return Overview(
        read=[tables[name] for name in known if name in tables],
        first_start=min((trip.start for trip in case.trips), default=0),
        last_end=max((trip.end for trip in case.trips), default=0),
        calls=Counter(call.station for train in trains for call in train.calls),
        rules=[found for rule in RULES.values() if (found := _unless_default(case, rule))],
        trains=crewed_trains(case),
        ridden=len(trains) - crewed_trains(case),
        turns=list(turns_of(case).values()),
        skills=skills(case.stations.values(), trains, case.knowledge),
        limits=[(limit.name, sentence(limit)) for limit in case.limits],
        dates=_dates(case),
    )


def _dates(case: Case) -> list[DateRead]:
    counts = (
        [
            Counter(train.date for train in timetable_of(case).values() if train.type != "ride"),
            Counter(case.trips[trip].date for trip in case.due),
            Counter(basic.date for basic in case.basic_duties.values()),
            Counter(duty.date for duty in case.worked.values()),
        ]
        if case.dates
        else []
    )
    return [DateRead(day, *(count[day] for count in counts)) for day in case.dates]


def _unless_default(case: Case, rule: Rule) -> RuleInForce | None:
    def shown(depot: Depot) -> str:
        return rule.show(getattr(depot.rules if rule.per_depot else case.rules, rule.name))

    values = {name: shown(depot) for name, depot in case.depots.items()}
    distinct = set(values.values())
    if distinct == {rule.show(rule.parse(rule.default))}:
        return None
    return RuleInForce(rule, values if len(distinct) > 1 else {"": distinct.pop()})
