"""Tables to a case, with every fault."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from solver.engine.moments import minutes_of, parse_minutes, written
from solver.errors import Fault
from solver.messages import msg
from solver.rules import Settings, read_rules, whole_between
from solver.shunting import layouts
from solver.shunting.case import Case, Driver, Shift, Stay, Task, Track
from solver.shunting.rules import MOST_TASKS, PERSONAL, RULES
from solver.shunting.schedule import derive_tasks, read_stays, read_tracks
from solver.shunting.walkways import Walkways
from solver.tables import Tables
from solver.tables.cells import number_between, one_of
from solver.tables.reader import Names, Reader, Row, by_name

MOST_POINTS = 1500
_parse_metres = whole_between(0, 1_000_000)
_parse_penalty = number_between(0, 10**9)


def read_case(tables: Tables, overrides: Mapping[str, str] | None = None) -> Case:
    """Raise `BadInputError` with every fault. `overrides` replace rows of the rules table."""
    reader = Reader(tables)
    reader.recognise(layouts.LAYOUTS)
    settings = read_rules(reader, RULES, Names(msg("is not a depot"), ()), overrides or {})
    usual = Driver(*(_exact(settings.value(name)) for name in PERSONAL))
    ground = _Ground(reader, settings)
    tasks, tracks, stays = _read_work(reader, ground, _Penalties(settings, usual))
    windows = _read_windows(reader.rows(layouts.WINDOWS) or ())
    drivers = _read_drivers(reader.rows(layouts.DRIVERS), usual)
    shift = None if reader.faults else _read_shift(settings, tasks)
    reader.finish()
    if shift:
        tasks = [task for task in tasks if shift.start <= task.start < shift.end]
        stays = [stay for stay in stays if shift.start <= stay.leave and stay.arrive < shift.end]
    if not (named := bool(drivers)):
        count = settings.value("drivers")
        drivers = {str(n + 1): usual for n in range(len(tasks) if count is None else int(count))}
    return Case(
        objective=settings.value("objective"),
        staffing=settings.value("staffing"),
        lounge=ground.lounge,
        max_work=settings.value("max_work") // 60,
        walkways=ground.walkways,
        tasks={task.name: task for task in sorted(tasks, key=lambda task: task.start)},
        windows=windows,
        drivers=drivers,
        named=named,
        usual=usual,
        tracks=tracks,
        stays=tuple(stays),
        cancel_dependents=settings.value("cancel_dependents"),
        shift=shift,
    )


def _exact(number: float) -> Fraction:
    """The decimal that was written, rather than the float nearest to it."""
    return Fraction(repr(number))


class _Penalties:
    def __init__(self, settings: Settings, usual: Driver) -> None:
        minutes = Fraction(settings.value("cancel_minutes"), 60)
        self._idle = minutes * max(usual.walk_cost, usual.wait_cost)
        self._factor, self._usual = _exact(settings.value("cancel_factor")), usual

    def priced(self, task: Task, own: float | None = None) -> Task:
        driving = task.minutes * self._usual.rate(task.kind)
        usual = self._factor * (self._idle + driving)
        return replace(task, penalty=usual if own is None else _exact(own))


class _Ground:
    """The walkways, and which points a driver can reach from the lounge."""

    def __init__(self, reader: Reader, settings: Settings) -> None:
        rows = reader.rows(layouts.WALKWAYS)
        self.walkways = Walkways(
            (row.name("from"), row.name("to"), row.need("metres", _parse_metres, 0))
            for row in rows or ()
        )
        self.lounge: str = settings.value("lounge")
        points = self.walkways.points
        self._names = Names(msg("is not a point of the walkways"), points if rows else None)
        self._reached = self.walkways.joined_to(self.lounge)
        if rows and len(points) > MOST_POINTS:
            reader.add(Fault(rows[0].source, msg("has more than {most:,} points", MOST_POINTS)))
        if not rows or self.lounge in points:
            return
        if origin := settings.origin("lounge"):
            origin[0].name(origin[1], self._names)
        else:
            rule = RULES["lounge"].citation
            message = msg(
                'has no point "lounge". Add it, or name the lounge in the rule {rule}', rule
            )
            reader.add(Fault(rows[0].source, message))

    def point(self, row: Row, column: str) -> str:
        name, points = row.name(column, self._names), self.walkways.points
        if name and name in points and self.lounge in points and name not in self._reached:
            row.fault(column, msg("has no path to the lounge. Add a walkway that leads there"))
        return name


def _read_work(
    reader: Reader, ground: _Ground, penalties: _Penalties
) -> tuple[list[Task], dict[str, Track], list[Stay]]:
    task_rows, stay_rows = reader.rows(layouts.TASKS), reader.rows(layouts.SCHEDULE)
    track_rows = reader.rows(replace(layouts.TRACKS, needed=bool(stay_rows)))
    tracks = read_tracks(track_rows)
    stays = read_stays(stay_rows or (), None if track_rows is None else tracks)
    derived = [penalties.priced(task) for task in derive_tasks(stays, tracks)]
    used = {point for task in derived for point in (task.origin, task.target)}
    for row in track_rows or ():
        for end in ("near", "far"):
            if row.text(end) in used:
                ground.point(row, end)
    given = [_task(row, ground, penalties) for row in by_name(task_rows, "task").values()]
    if task_rows and stay_rows:
        message = msg("cannot be given together with the table tasks. Keep one of the two")
        reader.add(Fault(stay_rows[0].source, message))
    elif task_rows == [] and stay_rows == []:
        reader.add(Fault("tasks", msg("has no rows. Give the tasks, or else schedule and tracks")))
    elif stay_rows and not derived and not reader.faults:
        message = msg("moves and cleans no train, so there is no task")
        reader.add(Fault(stay_rows[0].source, message))
    elif len(given + derived) > MOST_TASKS and (rows := task_rows or stay_rows):
        message = msg("has more than {most:,} tasks. Split it by day", MOST_TASKS)
        reader.add(Fault(rows[0].source, message))
    return given + derived, tracks, stays


def _task(row: Row, ground: _Ground, penalties: _Penalties) -> Task:
    train, kind = row.name("train"), row.need("kind", one_of("shunt", "clean"), "")
    origin, target = ground.point(row, "from"), ground.point(row, "to")
    start, end = (row.need(column, parse_minutes, None) for column in ("start", "end"))
    if start is not None and end is not None and end <= start:
        row.fault("end", msg("is not after the task starts, at {moment}", written(start)))
    task = Task(row.text("task"), train, kind, origin, start or 0, target, end or 0)
    return penalties.priced(task, row.get("penalty", _parse_penalty, None))


def _read_shift(settings: Settings, tasks: Sequence[Task]) -> Shift | None:
    """Only `balance` needs one: `cost` plans every shift at once, by the sign-in windows."""
    opens, closes = settings.value("shift_start"), settings.value("shift_end")
    origin = settings.origin("shift_start" if opens else "shift_end")
    if settings.value("objective") != "balance" or not (opens or closes) or not origin:
        return None
    starts = [task.start for task in tasks]
    start = minutes_of(opens) if opens else min(starts)
    longest = settings.value("max_work") // 60
    end = minutes_of(closes) if closes else start + longest
    inside = sum(start <= time < end for time in starts)
    if opens and closes and end <= start:
        row, column = settings.origin("shift_end") or origin
        row.fault(column, msg("is not after the shift starts, at {moment}", written(start)))
    elif not inside:
        hours = written(min(starts)), written(max(starts))
        message = msg("leaves the shift no task. The tasks start from {first} to {last}", *hours)
        origin[0].fault(origin[1], message)
    later = min((time for time in starts if time >= end), default=None)
    following = end if later is not None and later < end + longest else later
    return Shift(start, end, len(tasks) - inside, following)


def _read_windows(rows: Sequence[Row]) -> tuple[tuple[int, int], ...]:
    windows = []
    for row in rows:
        opens, closes = (row.need(column, parse_minutes, None) for column in ("opens", "closes"))
        if opens is not None and closes is not None:
            windows.append((opens, closes))
            if closes < opens:
                row.fault("closes", msg("is before the window opens, at {moment}", written(opens)))
    return tuple(sorted(windows))


def _read_drivers(rows: Sequence[Row] | None, usual: Driver) -> dict[str, Driver]:
    drivers = {}
    for name, row in by_name(rows, "driver").items():
        own = {rule: row.get(rule, RULES[rule].parse, None) for rule in PERSONAL}
        drivers[name] = replace(usual, **{k: _exact(v) for k, v in own.items() if v is not None})
    return drivers
