"""Tasks from a depot's shunting schedule and its tracks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from solver.engine.moments import parse_minutes, written
from solver.messages import msg
from solver.shunting.case import Stay, Task, Track
from solver.tables.cells import one_of
from solver.tables.reader import Names, Row, by_name


def read_tracks(rows: Sequence[Row] | None) -> dict[str, Track]:
    kind = one_of("repair", "clean", "stabling")
    return {
        name: Track(name, row.need("kind", kind, ""), row.name("near"), row.name("far"))
        for name, row in by_name(rows, "track").items()
    }


def read_stays(rows: Sequence[Row], tracks: Mapping[str, Track] | None) -> list[Stay]:
    """In order of arrival. `tracks` is None if their table cannot be read."""
    timed: list[tuple[Stay, Row]] = []
    names = Names(msg("is not a track"), tracks)
    for row in rows:
        train, track = row.name("train"), row.name("track", names)
        arrive, leave = (row.need(column, parse_minutes, None) for column in ("arrive", "leave"))
        if arrive is None or leave is None or not train:
            continue
        if leave < arrive:
            row.fault("leave", msg("is before the train arrives, at {moment}", written(arrive)))
            continue
        if leave == arrive and tracks and track in tracks and tracks[track].kind == "clean":
            row.fault("leave", msg("leaves no time for the cleaning"))
        timed.append((Stay(train, track, arrive, leave), row))
    timed.sort(key=lambda pair: pair[0].arrive)
    _report_overlaps(timed)
    return [stay for stay, _ in timed]


def _report_overlaps(timed: Sequence[tuple[Stay, Row]]) -> None:
    latest: dict[str, tuple[int, int]] = {}
    for stay, row in timed:
        if stay.train in latest:
            leave, number = latest[stay.train]
            if stay.arrive < leave:
                other = number, written(leave)
                message = msg(
                    "overlaps this train’s stay in row {row}, which ends at {moment}", *other
                )
                row.fault("arrive", message)
            elif stay.arrive == leave:
                message = msg("leaves no time for the move from the stay in row {row}", number)
                row.fault("arrive", message)
            if stay.leave <= leave:
                continue
        latest[stay.train] = stay.leave, row.number


def derive_tasks(stays: Sequence[Stay], tracks: Mapping[str, Track]) -> Iterator[Task]:
    trains: dict[str, list[Stay]] = {}
    for stay in stays:
        if stay.track in tracks:
            trains.setdefault(stay.train, []).append(stay)
    for train, own in trains.items():
        in_order = sorted(_moves(own, tracks), key=lambda task: task.start)
        for number, task in enumerate(in_order, 1):
            yield replace(task, name=f"{train}-{number}")


def _moves(stays: Sequence[Stay], tracks: Mapping[str, Track]) -> Iterator[Task]:
    for stay in stays:
        if (track := tracks[stay.track]).kind == "clean":
            yield Task("", stay.train, "clean", track.near, stay.arrive, track.far, stay.leave)
    for left, reached in pairwise(stays):
        origin, target = tracks[left.track].near, tracks[reached.track].far
        yield Task("", left.train, "shunt", origin, left.leave, target, reached.arrive)
