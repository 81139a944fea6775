"""Reads every table of a case, and puts them together."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace

from solver.crew.case import Case, Depot
from solver.crew.dates import Date, dated
from solver.crew.plan_tables import PREVIOUS_DUTIES, PREVIOUS_LEGS, WORKED
from solver.crew.reading import network
from solver.crew.reading.calendar import (
    DATES,
    point_to_dates,
    read_calendar,
    report_misspelt_services,
)
from solver.crew.reading.contradictions import report_contradictions
from solver.crew.reading.knowledge import KNOWLEDGE, read_knowledge
from solver.crew.reading.limit_conflicts import report_conflicts, report_unknown_distances
from solver.crew.reading.limits import LIMITS, read_limits
from solver.crew.reading.locks import LOCKS, Vocabulary, read_lock_rows, resolve_locks
from solver.crew.reading.lodgings import LODGINGS, read_lodgings
from solver.crew.reading.previous import read_previous
from solver.crew.reading.rejected import REJECTED, read_rejected
from solver.crew.reading.rules import blame, depot_rules, read_settings
from solver.crew.reading.standby import STANDBY, read_standby
from solver.crew.reading.successions import DAYS_OFF, SUCCESSIONS, read_successions
from solver.crew.reading.timetable import TIMETABLE, read_timetable
from solver.crew.reading.unavailable import BARE_NAMES, UNAVAILABLE, read_unavailable
from solver.crew.reading.worked import check_moments, read_worked
from solver.crew.rules import CaseRules, DepotRules
from solver.crew.trips import cut_trips
from solver.messages import msg
from solver.rules import RULES_TABLE
from solver.tables import Tables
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
    DATES,
    WORKED,
    LODGINGS,
)


def read_case(tables: Tables, overrides: Mapping[str, str] | None = None) -> Case:
    """Raise `BadInputError` with every fault. `overrides` replace rows of the rules table."""
    reader = Reader(tables)
    reader.recognise((*LAYOUTS, BARE_NAMES))
    calendar = read_calendar(reader)
    stations, station_names = network.read_stations(reader)
    homes, depot_names = network.read_depots(reader, station_names)
    zones = network.read_zones(reader, depot_names, station_names)
    trains, train_names = read_timetable(reader, station_names, calendar)
    if turns := read_standby(reader, station_names, train_names, calendar):
        trains |= turns
        known_trains = train_names.known and {*train_names.known, *(t.name for t in turns.values())}
        train_names = replace(train_names, known=known_trains)
    settings, settings_on = read_settings(reader, depot_names, overrides or {}, calendar)
    rules = CaseRules(**{f.name: settings.value(f.name) for f in fields(CaseRules)})
    usual = depot_rules(settings, homes)
    rules_on: dict[Date, dict[str, DepotRules]] = dict.fromkeys(calendar.days, usual)
    rules_on |= {day: depot_rules(own, homes) for day, own in settings_on.items()}
    limits = read_limits(reader, depot_names, calendar)
    report_conflicts(limits, rules_on)
    distances = network.read_distances(reader, station_names)
    transfers = network.read_transfers(reader, station_names, rules.cost_transfer, calendar)
    basic, basic_names = network.read_basic_duties(reader, depot_names, calendar)
    read_successions(reader, basic, basic_names, calendar)
    unavailable = read_unavailable(reader, basic_names, depot_names, calendar)
    knowledge = read_knowledge(reader, depot_names, basic_names, calendar)
    lodgings = read_lodgings(reader, stations, station_names, calendar)
    report_misspelt_services(reader, calendar, LAYOUTS)

    faults_before = len(reader.faults)
    previous = read_previous(reader, calendar, basic)
    known = {duty.name for duty in previous} if len(reader.faults) == faults_before else None
    if rules.goal == "least_change" and known == set():
        blame(settings, ["goal"], "", msg("needs a previous plan to stay close to"))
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
        point_to_dates(reader, (TIMETABLE, network.BASIC_DUTIES, STANDBY))
        reader.finish()

    def depot(name: str, own: DepotRules, days: Iterable[Date]) -> Depot:
        available = any(dated(name, day) not in unavailable.depots for day in days)
        zone = frozenset(zones.get(name, ()))
        return Depot(name, homes[name][0].station, zone, own, available, homes[name])

    depots = {name: depot(name, usual[name], calendar.days) for name in homes}
    each = {(n, day): depot(n, rules_on[day][n], [day]) for day in calendar.dates for n in homes}
    for key, duty in basic.items():
        if key in unavailable.duties or dated(duty.depot, duty.date) in unavailable.depots:
            basic[key] = replace(duty, available=False)
    case = Case(
        stations,
        depots,
        trains,
        cut_trips(trains, stations, rules),
        transfers,
        basic,
        rules,
        previous=previous,
        limits=tuple(limit for limit, _ in limits),
        knowledge=knowledge,
        lodgings=lodgings,
        distances=distances,
        dates=calendar.dates,
        worked_out=WORKED.name not in reader.tables,
        depots_on={key: own for key, own in each.items() if own != depots[own.name]},
    )
    report_unknown_distances(case, limits)
    if not check_moments(case, settings, calendar):
        reader.finish()
    if worked := read_worked(reader, case, calendar):
        case = replace(case, worked=worked)
    locks = resolve_locks(case, lock_rows, calendar)
    case = replace(case, locks=locks, rejected=read_rejected(reader, case))
    report_contradictions(case, {row.number: row for _, row in lock_rows}, unavailable)
    reader.finish()
    return case
