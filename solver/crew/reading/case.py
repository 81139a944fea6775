"""Reads every table of a case, and puts them together."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace

from solver.crew.case import DAY, Case, Depot
from solver.crew.plan_tables import PREVIOUS_DUTIES, PREVIOUS_LEGS, read_previous
from solver.crew.reading import network
from solver.crew.reading.contradictions import report_contradictions
from solver.crew.reading.knowledge import KNOWLEDGE, read_knowledge
from solver.crew.reading.limit_conflicts import report_conflicts, report_unknown_distances
from solver.crew.reading.limits import LIMITS, read_limits
from solver.crew.reading.locks import LOCKS, Vocabulary, read_lock_rows, resolve_locks
from solver.crew.reading.rejected import REJECTED, read_rejected
from solver.crew.reading.standby import STANDBY, read_standby
from solver.crew.reading.successions import DAYS_OFF, SUCCESSIONS, read_successions
from solver.crew.reading.timetable import TIMETABLE, read_timetable
from solver.crew.reading.unavailable import BARE_NAMES, UNAVAILABLE, read_unavailable
from solver.crew.rules import MEALS, RULES, CaseRules, DepotRules
from solver.crew.trips import cut_trips
from solver.messages import msg
from solver.rules import RULES_TABLE, Settings, read_rules
from solver.tables import Tables, format_clock
from solver.tables.reader import Names, Reader

LAYOUTS = (
    network.STATIONS,
    network.DEPOTS,
    network.ZONES,
    TIMETABLE,
    network.TRANSFERS,
    network.BASIC_DUTIES,
    RULES_TABLE,
    PREVIOUS_DUTIES,
    PREVIOUS_LEGS,
    LOCKS,
    REJECTED,
    UNAVAILABLE,
    SUCCESSIONS,
    DAYS_OFF,
    LIMITS,
    network.DISTANCES,
    KNOWLEDGE,
    STANDBY,
)


def read_case(tables: Tables, overrides: Mapping[str, str] | None = None) -> Case:
    """Raise `BadInputError` with every fault. `overrides` replace rows of the rules table."""
    reader = Reader(tables)
    reader.recognise((*LAYOUTS, BARE_NAMES))
    stations, station_names = network.read_stations(reader)
    homes, depot_names = network.read_depots(reader, station_names)
    zones = network.read_zones(reader, depot_names, station_names)
    trains, train_names = read_timetable(reader, station_names)
    if turns := read_standby(reader, station_names, train_names):
        trains |= turns
        train_names = replace(train_names, known=train_names.known and {*train_names.known, *turns})
    settings = read_rules(reader, RULES, depot_names, overrides or {})
    _check_meals(settings, homes)
    _check_night(settings, homes)
    rules = CaseRules(**{f.name: settings.value(f.name) for f in fields(CaseRules)})
    depot_rules = {
        name: DepotRules(**{f.name: settings.value(f.name, name) for f in fields(DepotRules)})
        for name in homes
    }
    limits = read_limits(reader, depot_names)
    report_conflicts(limits, depot_rules)
    distances = network.read_distances(reader, station_names)
    transfers = network.read_transfers(reader, station_names, rules.cost_transfer)
    basic, basic_names = network.read_basic_duties(reader, depot_names)
    read_successions(reader, basic, basic_names)
    unavailable = read_unavailable(reader, basic_names, depot_names)
    knowledge = read_knowledge(reader, depot_names, basic_names)

    faults_before = len(reader.faults)
    previous = read_previous(reader)
    known = {duty.name for duty in previous} if len(reader.faults) == faults_before else None
    if rules.goal == "least_change" and known == set():
        _blame(settings, ["goal"], "", msg("needs a previous plan to stay close to"))
    stranger = msg("is not a duty of the previous plan")
    if not previous:
        stranger = msg("is not a duty of the previous plan: none is given")
    previous_names = Names(stranger, known)
    duty_names = previous_names if basic_names.known == set() else basic_names
    # Trips, and so what a lock means, are only known once the rest is sound.
    sound = not reader.faults
    lock_rows = read_lock_rows(
        reader, Vocabulary(duty_names, previous_names, depot_names, train_names, station_names)
    )
    if not sound:
        reader.finish()

    depots = {
        name: Depot(
            name,
            places[0].station,
            frozenset(zones.get(name, ())),
            depot_rules[name],
            available=name not in unavailable.depots,
            places=places,
        )
        for name, places in homes.items()
    }
    for name, duty in basic.items():
        if name in unavailable.duties or duty.depot in unavailable.depots:
            basic[name] = replace(duty, available=False)
    trips = cut_trips(trains, stations, rules)
    case = Case(stations, depots, trains, trips, transfers, basic, rules, previous=previous)
    own = tuple(limit for limit, _ in limits)
    case = replace(case, limits=own, knowledge=knowledge, distances=distances)
    report_unknown_distances(case, limits)
    case = replace(case, locks=resolve_locks(case, lock_rows), rejected=read_rejected(reader, case))
    report_contradictions(case, {row.number: row for _, row in lock_rows}, unavailable)
    reader.finish()
    return case


def _check_meals(settings: Settings, depots: Iterable[str]) -> None:
    """A meal that does not fit in its window would make every duty illegal."""
    for depot in depots:
        for meal in MEALS:
            names = [f"{meal}_{x}" for x in ("from", "until", "minutes_day", "minutes_overnight")]
            opens, closes, *needs = (settings.value(name, depot) for name in names)
            if max(needs) > max(closes - opens, 0):
                longest = names[2 + needs.index(max(needs))]
                window = msg("{start} to {end}", format_clock(opens), format_clock(closes))
                rule, need = RULES[longest].citation, RULES[longest].show(max(needs))
                message = msg(
                    "leaves no room for {rule} {need} in the window from {window}",
                    rule,
                    need,
                    window,
                )
                _blame(settings, [*names[:2], longest], depot, message)


def _check_night(settings: Settings, depots: Iterable[str]) -> None:
    """Nights that overlap would count some minutes twice."""
    names = ["night_until", "night_from"]
    for depot in depots:
        dawn, dusk = (settings.value(name, depot) for name in names)
        if abs(dawn - dusk) > DAY:
            window = msg("{start} to {end}", format_clock(dusk), format_clock(dawn))
            message = msg("makes a night from {window}, whose ends are over a day apart", window)
            _blame(settings, names, depot, message)


def _blame(settings: Settings, names: list[str], depot: str, message: str) -> None:
    """Fault the first of these rules that the case sets, unless one is at fault already."""
    origins = [origin for name in names if (origin := settings.origin(name, depot))]
    if all(row.ok for row, _ in origins):
        row, column = origins[0]
        row.fault(column, message)
