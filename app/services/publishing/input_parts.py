"""The parts of a crew case that can change under a plan."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from solver import crew
from solver.crew.standby.turns import timetable_of, turns_of

TIMETABLE, NETWORK, BASIC_PLAN, RULES, CREWS, ATTENDANCE, TABLES = (
    "timetable", "network", "basic_plan", "rules", "unavailable", "attendance", "tables",
)  # fmt: skip
LIMITS, KNOWLEDGE, DISTANCES, STANDBY = "limits", "knowledge", "distances", "standby"
BORDERS, LODGINGS = "neighbouring_dates", "lodgings"


def changed_parts(then: crew.Case, named_as_today: crew.Case, now: crew.Case) -> tuple[str, ...]:
    """A renamed depot is a change to the network, and to nothing that merely names it."""
    return tuple(
        name
        for name, part in _PARTS.items()
        if part(then if name == NETWORK else named_as_today) != part(now)
    )


def _rules(case: crew.Case) -> object:
    usual = {name: depot.rules for name, depot in case.depots.items()}
    own = {key: d.rules for key, d in case.depots_on.items() if d.rules != usual[d.name]}
    return case.rules, usual, own


def place_in_roster(basic: crew.BasicDuty) -> object:
    """Where the next or the last phase has moved a duty is a matter for the check alone.

    A dated neighbour's name and hours depend on where the span ends, and on the plans in force.
    """
    near = (*basic.follows, *basic.precedes)
    placed = {one.midnight if basic.date else replace(one, settled=None) for one in near}
    return placed, basic.day_off


def _attendance(case: crew.Case) -> object:
    return {
        name: place_in_roster(basic)
        for name, basic in case.basic_duties.items()
        if basic.follows or basic.precedes or basic.day_off is not None
    }


# As the planner reads them, so that the order and the spelling of rows make no difference.
_PARTS: dict[str, Callable[[crew.Case], object]] = {
    TIMETABLE: timetable_of,
    STANDBY: turns_of,
    NETWORK: lambda case: (
        case.stations,
        {name: (depot.homes, depot.zone) for name, depot in case.depots.items()},
        set(case.transfers),
    ),
    LODGINGS: lambda case: {
        night: beds for night, beds in case.lodgings.items() if beds != case.stations[night[0]].beds
    },
    DISTANCES: lambda case: case.distances,
    KNOWLEDGE: lambda case: set(case.knowledge),
    BASIC_PLAN: lambda case: {
        (b.key, b.depot, b.kind, b.clock_in, b.clock_out) for b in case.basic_duties.values()
    },
    RULES: _rules,
    LIMITS: lambda case: Counter(case.limits),
    CREWS: lambda case: [
        {name for name, each in crews.items() if not each.available}
        for crews in (case.depots, case.basic_duties, case.depots_on)
    ],
    ATTENDANCE: _attendance,
}
