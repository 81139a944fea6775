"""A depot's night. Moments are whole minutes since 1970, and costs are exact fractions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from solver.shunting.walkways import Walkways

_END = re.compile(r"[ _-](?:near|far)$", re.IGNORECASE)


@dataclass(frozen=True)
class Driver:
    """A speed and a set of costs. Drivers who are alike compare equal."""

    speed: Fraction
    fixed_cost: Fraction
    shunt_cost: Fraction
    clean_cost: Fraction
    walk_cost: Fraction
    wait_cost: Fraction
    lounge_cost: Fraction

    def minutes_for(self, metres: int) -> int:
        return -(-metres * self.speed.denominator // self.speed.numerator)

    def rate(self, kind: str) -> Fraction:
        return self.clean_cost if kind == "clean" else self.shunt_cost


@dataclass(frozen=True)
class Task:
    name: str
    train: str
    kind: str
    origin: str
    start: int
    target: str
    end: int
    penalty: Fraction = Fraction(0)

    @property
    def minutes(self) -> int:
        return self.end - self.start


@dataclass(frozen=True)
class Track:
    name: str
    kind: str
    near: str
    far: str


@dataclass(frozen=True)
class Stay:
    train: str
    track: str
    arrive: int
    leave: int


class Event(NamedTuple):
    """A task begins on `track`, or a move `arrives` there."""

    task: Task
    track: str
    arrives: bool


class Shift(NamedTuple):
    """It has the tasks that start from `start` until before `end`, and leaves out `others`.

    `following` is when the next shift that has a task would start.
    """

    start: int
    end: int
    others: int
    following: int | None


@dataclass(frozen=True)
class Case:
    """`tasks` are in order of their start. `usual` is a driver with the rules' own values.

    `stays` is empty unless the tasks were derived from a schedule. The drivers are `named` if a
    table lists them. With a `shift`, the tasks are only those of that shift.
    """

    objective: str
    staffing: bool
    lounge: str
    max_work: int
    walkways: Walkways
    tasks: Mapping[str, Task]
    windows: tuple[tuple[int, int], ...]
    drivers: Mapping[str, Driver]
    named: bool
    usual: Driver
    tracks: Mapping[str, Track]
    stays: tuple[Stay, ...]
    cancel_dependents: bool = False
    shift: Shift | None = None

    @property
    def balanced(self) -> bool:
        return self.objective == "balance"

    @cached_property
    def slowest(self) -> Driver:
        """Under `balance`, everyone keeps this driver's pace."""
        return min(self.drivers.values(), key=lambda driver: driver.speed, default=self.usual)

    def track_at(self, point: str) -> str:
        """Without a table of tracks, `C1 near` and `C1 far` are taken to be the ends of `C1`."""
        return self._tracks_by_end[point]

    def is_move(self, task: Task) -> bool:
        """Whether it takes its train to another track."""
        return self.track_at(task.origin) != self.track_at(task.target)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """In time. Within a minute trains leave before others come, but each keeps its order."""
        timed: list[tuple[tuple[int, int, int], Event]] = []
        latest: dict[str, tuple[int, int, int]] = {}
        for number, task in enumerate(self.tasks.values()):
            ends = (task.start, task.origin), (task.end, task.target)
            for arrives, (time, point) in enumerate(ends[: 1 + self.is_move(task)]):
                key = time, arrives, number
                latest[task.train] = key = max(key, latest.get(task.train, key))
                timed.append((key, Event(task, self.track_at(point), bool(arrives))))
        return tuple(event for _, event in sorted(timed, key=lambda pair: pair[0]))

    @cached_property
    def _tracks_by_end(self) -> dict[str, str]:
        listed = {end: one.name for one in self.tracks.values() for end in (one.near, one.far)}
        return {point: _END.sub("", point) or point for point in self.walkways.points} | listed
