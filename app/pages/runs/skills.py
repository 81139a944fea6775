"""Each skill, with what needs it and who has it, so that a misspelt one shows."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from app.services.railways.knowledge import NO_SKILL
from app.services.rosters.skill_holders import Held
from solver.crew import Knowledge, Station, Train


@dataclass
class Skill:
    stations: list[str] = field(default_factory=list)
    trains: set[str] = field(default_factory=set)
    everyone: bool = False
    depots: list[str] = field(default_factory=list)
    duties: list[str] = field(default_factory=list)
    people: list[Held] = field(default_factory=list)


def skills(
    stations: Iterable[Station],
    trains: Iterable[Train],
    knowledge: Iterable[Knowledge],
    held: Iterable[Held] = (),
) -> dict[str, Skill]:
    found: dict[str, Skill] = {}
    for station in stations:
        for name in station.needs:
            found.setdefault(name, Skill()).stations.append(station.id)
    for train in trains:
        for name in train.needs if train.type != "ride" else ():
            found.setdefault(name, Skill()).trains.add(train.name)
    for row in (row for row in knowledge if row.skill != NO_SKILL):
        skill = found.setdefault(row.skill, Skill())
        skill.everyone |= not (row.depot or row.duty)
        holders, name = (skill.duties, row.duty) if row.duty else (skill.depots, row.depot)
        if name and name not in holders:
            holders.append(name)
    for one in held:
        found.setdefault(one.skill, Skill()).people.append(one)
    return dict(sorted(found.items()))
