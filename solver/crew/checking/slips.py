"""Warnings of what a case may say, but seldom means."""

from collections.abc import Iterator

from solver.crew.case import Case
from solver.messages import listed, msg, sentences
from solver.tables.cells import closest
from solver.tables.look_alikes import look_alikes


def likely_slips(case: Case) -> Iterator[str]:
    yield from _needs(case)
    yield from _holders(case)
    running = {train.date for train in case.trains.values() if train.type != "standby"}
    if idle := [day.isoformat() for day in case.dates if day not in running]:
        yield msg("No row of the timetable holds on {dates}, so no train runs then.", listed(idle))
    for pair in look_alikes(case.depots):
        yield msg(
            "{one} and {other} are two depots. If they are places of one, spell them alike.", *pair
        )


def _needs(case: Case) -> Iterator[str]:
    needs = {skill for trip in case.trips for skill in trip.needs}
    known = {row.skill for row in case.knowledge}
    if needs and not known:
        yield msg(
            "Some trips need {skills}, but there is no knowledge table, so anyone may drive them.",
            listed(sorted(needs)),
        )
    for skill in sorted(needs - known) if known else ():
        message = msg("Some trips need {skill}, which the knowledge table gives to nobody.", skill)
        near = closest(skill, sorted(known))
        yield sentences(message, msg("Is it meant to be {skill}?", near)) if near else message


def _holders(case: Case) -> Iterator[str]:
    basics = {basic.name: basic for basic in case.basic_duties.values()}
    for row in case.knowledge:
        if (basic := basics.get(row.duty)) and row.depot not in ("", basic.depot):
            yield msg(
                "The knowledge table gives {skill} to duty {duty} of depot {depot}, but that duty "
                "is at {actual}, so the row has no effect.",
                row.skill,
                row.duty,
                row.depot,
                basic.depot,
            )
