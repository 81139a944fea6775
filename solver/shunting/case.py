"""A depot's night. Moments are whole minutes since 1970, and costs are exact fractions."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from solver.shunting.walkways import Walkways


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


@dataclass(frozen=True)
class Case:
    """`tasks` are in order of their start. `usual` is a driver with the rules' own values.

    `stays` is empty unless the tasks were derived from a schedule. The drivers are `named` if a
    table lists them.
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

    @property
    def balanced(self) -> bool:
        return self.objective == "balance"

    @cached_property
    def slowest(self) -> Driver:
        """Under `balance`, everyone keeps this driver's pace."""
        return min(self.drivers.values(), key=lambda driver: driver.speed, default=self.usual)
