"""A case from its tables, or every fault in them."""

from collections.abc import Iterator, Mapping

from solver.messages import msg
from solver.pairings.case import Case, Crew, Trip
from solver.pairings.layouts import CREW_COSTS, CREWS, DEPOTS, LAYOUTS, TRAINS
from solver.pairings.rules import DAY, DEAREST, LONGEST_HORIZON, RULES, WORKLOAD_SWEEP, Rules
from solver.rules import OVERRIDES, Settings, read_rules, whole_between
from solver.tables import Tables, format_clock
from solver.tables.cells import CellError, format_minutes, number_between, parse_clock, parse_list
from solver.tables.reader import Names, Reader, Row, by_name

_cost, _whole = number_between(0, DEAREST), whole_between(-DEAREST, DEAREST)


def read_case(tables: Tables, overrides: Mapping[str, str] | None = None) -> Case:
    """Raise `BadInputError` with every fault. `overrides` replace rows of the rules table."""
    reader = Reader(tables)
    reader.recognise(LAYOUTS)
    train_rows, depot_rows = reader.rows(TRAINS), reader.rows(DEPOTS)
    trains, depots = by_name(train_rows, "train"), by_name(depot_rows, "depot")
    depot_names = Names(msg("is not in the list of depots"), None if depot_rows is None else depots)
    settings = read_rules(reader, RULES, depot_names, overrides or {})
    rules = Rules(**{name: settings.value(name) for name in RULES})
    last_day = rules.horizon_days if _is_read(settings, "horizon_days") else None
    _check_limits(settings, rules)
    trips = {trip.key: trip for row in train_rows or () for trip in _trips(row, last_day)}
    train_names = Names(msg("is not in the list of trains"), None if train_rows is None else trains)
    crews = _crews(reader, rules, depot_names, train_names)
    reader.finish()
    return Case(trips, tuple(depots), crews, rules)


def _trips(row: Row, last_day: int | None) -> Iterator[Trip]:
    origin, destination = row.name("from"), row.name("to")
    if origin and origin == destination:
        row.fault("to", msg("is also where the train starts"))
    start, end = row.need("departure", parse_clock, None), row.need("arrival", parse_clock, None)
    days = row.get("days", lambda text: _days(text, last_day or LONGEST_HORIZON), None)
    cost = row.get("cost", _cost, None)
    if start is None or end is None:
        return
    if end < start:
        later = format_clock(end + DAY)
        row.fault("arrival", msg("is before the departure. For the next day, write {time}", later))
    elif end == start:
        row.fault("arrival", msg("is not after the departure"))
    cost = (end - start) / 60 if cost is None else cost
    for day in days or range(1, (last_day or 0) + 1):
        trip = Trip(row.text("train"), day, origin, destination, start, end, cost)
        yield trip.later((day - 1) * DAY)


def _days(text: str, last: int) -> list[int]:
    items = [part for item in parse_list(text) for part in item.split()]
    try:
        days = sorted(set(map(_whole, items or [text])))
    except CellError:
        raise CellError(msg("is not a list of days. Write their numbers, such as 1 3 5")) from None
    if days[0] < 1 or days[-1] > last:
        message = msg("has a day outside the horizon, which runs from day 1 to day {last}", last)
        raise CellError(message)
    return days


def _crews(reader: Reader, rules: Rules, depots: Names, trains: Names) -> dict[str, Crew]:
    rows = reader.rows(CREWS)
    known = None if rows is None else by_name(rows, "crew")
    costs = _train_costs(reader, Names(msg("is not in the list of crews"), known), trains)
    return {
        row.text("crew"): Crew(
            row.text("crew"),
            row.name("depot", depots),
            row.get("crew_cost", _cost, rules.crew_cost),
            row.get("short_penalty", _cost, rules.short_penalty),
            row.get("pairing_cost", _cost, 0.0),
            costs.get(row.text("crew"), {}),
        )
        for row in rows or ()
    }


def _train_costs(reader: Reader, crews: Names, trains: Names) -> dict[str, dict[str, float]]:
    costs: dict[str, dict[str, float]] = {}
    seen: dict[tuple[str, str], int] = {}
    for row in reader.rows(CREW_COSTS) or ():
        crew, train = row.name("crew", crews), row.name("train", trains)
        if crew and train and seen.setdefault((crew, train), row.number) != row.number:
            message = msg("already has a cost for this crew in row {row}", seen[crew, train])
            row.fault("train", message)
        costs.setdefault(crew, {})[train] = row.need("cost", _cost, 0.0)
    return costs


def _check_limits(settings: Settings, rules: Rules) -> None:
    longest, most = format_minutes(rules.max_pairing), format_minutes(rules.max_workload)
    pairing, workload = RULES["max_pairing"].citation, RULES["max_workload"].citation
    blamed: list[tuple[tuple[str, ...], str]] = []
    if rules.max_pairing > rules.max_workload:
        limits = pairing, longest, workload, most
        message = msg("puts {pairing} ({longest} min) above {workload} ({most} min)", *limits)
        blamed.append((("max_pairing", "max_workload"), message))
    if rules.cyclic and rules.max_pairing + rules.home_rest > rules.horizon:
        both, horizon = map(format_minutes, (rules.max_pairing + rules.home_rest, rules.horizon))
        message = msg(
            "puts {pairing} plus {rest} ({both} min) above the cyclic horizon ({horizon} min)",
            pairing,
            RULES["home_rest"].citation,
            both,
            horizon,
        )
        blamed.append((("max_pairing", "home_rest", "horizon_days", "cyclic"), message))
    too_low = any(limit < rules.max_pairing for limit in rules.sweep_max_workloads)
    if rules.sweep == WORKLOAD_SWEEP and too_low:
        message = msg("has a limit below {pairing} ({longest} min)", pairing, longest)
        blamed.append((("sweep_max_workloads",), message))
    sound = [(names, text) for names, text in blamed if all(_is_read(settings, n) for n in names)]
    for names, text in sound:
        # An override is the likelier cause, since the table was there before it.
        origins = [origin for name in names if (origin := settings.origin(name))]
        row, column = min(origins, key=lambda origin: origin[0].source != OVERRIDES)
        row.fault(column, text)


def _is_read(settings: Settings, name: str) -> bool:
    """A rule with a fault has only a stand-in, from which no further fault should follow."""
    if origin := settings.origin(name):
        try:
            RULES[name].parse(origin[0].text(origin[1]))
        except CellError:
            return False
    return True
