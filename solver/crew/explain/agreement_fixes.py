"""The single changes that advice can ask for in a railway's own agreement."""

from dataclasses import dataclass, replace
from typing import Literal

from solver.crew.case import Case, Knowledge, Station
from solver.crew.checking.limit_words import bounded_amount, mention
from solver.messages import listed, msg
from solver.tables.cells import format_minutes

End = Literal["least", "most"]


@dataclass(frozen=True)
class EaseLimit:
    """`number` indexes `Case.limits`, and `value` is as a limit holds it."""

    number: int
    end: End
    value: float

    def apply(self, case: Case) -> Case:
        limits, old = list(case.limits), case.limits[self.number]
        limits[self.number] = (
            replace(old, most=self.value) if self.end == "most" else replace(old, least=self.value)
        )
        return replace(case, limits=tuple(limits))

    def words(self, case: Case) -> str:
        limit = case.limits[self.number]
        values = mention(limit), bounded_amount(limit, self.value)
        if self.end == "most":
            return msg("Raise the maximum of {limit} to {amount}.", *values)
        return msg("Lower the minimum of {limit} to {amount}.", *values)


@dataclass(frozen=True)
class GiveSkills:
    """To a basic duty's crew if `duty` is given, or else to a depot's. Trials leave both blank."""

    skills: tuple[str, ...]
    depot: str = ""
    duty: str = ""

    def apply(self, case: Case) -> Case:
        rows = (Knowledge(skill, self.depot, self.duty) for skill in self.skills)
        return replace(case, knowledge=(*case.knowledge, *rows))

    def words(self, case: Case) -> str:
        skills = the_skills(self.skills)
        if not self.duty:
            return msg("Give {skills} to depot {depot}.", skills, self.depot)
        values = skills, self.duty, self.depot
        return msg("Give {skills} to basic duty {duty}, or to all of depot {depot}.", *values)


@dataclass(frozen=True)
class SetBeds:
    """In every night that has fewer."""

    station: str
    beds: int

    def apply(self, case: Case) -> Case:
        raised = {
            (self.station, night): self.beds
            for night in case.days
            if (beds := case.beds(self.station, night)) is not None and beds < self.beds
        }
        return replace(case, lodgings=case.lodgings | raised)

    def words(self, case: Case) -> str:
        values = place(case, self.station), self.beds, case.fewest_beds(self.station)
        return msg("Set the beds at {station} to {value} instead of {now}.", *values)


@dataclass(frozen=True)
class SetConnection:
    station: str
    time: int

    def apply(self, case: Case) -> Case:
        return with_stations(case, replace(case.stations[self.station], connection=self.time))

    def words(self, case: Case) -> str:
        times = map(format_minutes, (self.time, case.stations[self.station].connection or 0))
        return msg(
            "Set the connection time at {station} to {value} min instead of {now}.",
            place(case, self.station),
            *times,
        )


def the_skills(skills: tuple[str, ...] | frozenset[str]) -> str:
    if len(skills) == 1:
        return msg("the skill {name}", *skills)
    return msg("the skills {names}", listed(sorted(skills)))


def place(case: Case, station: str) -> str:
    """The station's name, and the code by which the tables know it."""
    name = case.stations[station].name
    return name if name == station else f"{name} ({station})"


def with_stations(case: Case, *stations: Station) -> Case:
    return replace(case, stations=case.stations | {station.id: station for station in stations})
