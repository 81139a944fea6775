"""What keeps a duty from a trial out of the case as it is, by the check's own account."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.checking.limit_words import mention
from solver.crew.checking.limits import Standing
from solver.crew.explain.agreement_fixes import (
    GiveSkills,
    SetBeds,
    SetConnection,
    place,
    the_skills,
)
from solver.crew.explain.findings import Cause
from solver.crew.explain.fixes import SetRule
from solver.crew.plan import Duty
from solver.crew.rules import RULES, limit
from solver.messages import Message, msg
from solver.planner import Violation
from solver.tables.cells import format_minutes


class Hindrance(NamedTuple):
    """`subject` is that of the fix which would remove it. `words` is blank if it has no name."""

    subject: object
    cause: Cause
    words: str


def clocked(case: Case, duty: Duty) -> Duty:
    """The duty with the hours that this case's times for signing on and off give it."""
    review = review_duty(case, duty)
    return replace(duty, clock_in=review.clock_in, clock_out=review.clock_out)


def breaches(case: Case, duty: Duty) -> tuple[Violation, ...]:
    """The case's rules that a duty from a trial breaks."""
    return review_duty(case, clocked(case, duty)).violations


def skills_lacking(case: Case, duty: Duty) -> frozenset[str]:
    trips = (case.trips[trip] for trip in review_duty(case, duty).to_drive)
    return frozenset[str]().union(
        *(case.lacking(trip, duty.depot, duty.name, duty.date) for trip in trips)
    )


def hindrances(case: Case, duty: Duty) -> list[Hindrance]:
    return list(dict.fromkeys(_hindrances(case, duty)))


def of_limit(case: Case, standing: Standing) -> Hindrance:
    subject = case.limits.index(standing.limit), "most" if standing.excess > 0 else "least"
    return Hindrance(subject, Cause.LIMIT, mention(standing.limit))


def without_beds(case: Case, station: str) -> str:
    return msg("the lack of beds at {station}", place(case, station))


def without_skills(skills: tuple[str, ...]) -> str:
    return msg("the lack of {skills}", the_skills(skills))


def slow_connection(case: Case, station: str) -> str:
    minutes = format_minutes(case.stations[station].connection or 0)
    return msg("the connection time of {minutes} min at {station}", minutes, place(case, station))


def _hindrances(case: Case, duty: Duty) -> Iterator[Hindrance]:
    rules = case.depot_of(duty).rules
    if duty.kind == "day" and duty.legs[-1].day == 2 and not rules.cross_midnight:
        yield Hindrance("cross_midnight", Cause.MIDNIGHT, limit(rules, "cross_midnight"))
        case = SetRule("cross_midnight", True).apply(case)
    review = review_duty(case, clocked(case, duty))
    yield from (of_limit(case, standing) for standing in review.standings if standing.broken)
    if (bed := review.bed) and case.beds(bed, duty.date) == 0:
        yield Hindrance((SetBeds, bed), Cause.NO_BEDS, without_beds(case, bed))
    for violation in review.violations:
        rule, station = violation.rule, _station(violation)
        if rule == "knowledge":
            for skill in sorted(skills_lacking(case, duty)):
                yield Hindrance(GiveSkills((skill,)), Cause.SKILL, without_skills((skill,)))
        elif rule == "return_to_sign_on":
            yield Hindrance(rule, Cause.RETURN, limit(rules, rule))
        elif station and case.stations[station].connection is not None:
            words = slow_connection(case, station)
            yield Hindrance((SetConnection, station), Cause.CONNECTION, words)
        elif not rule.startswith("limit:"):
            yield Hindrance(rule, Cause.RULES, RULES[rule].mention if rule in RULES else "")


def _station(violation: Violation) -> str:
    """Where a connection is too short."""
    if violation.rule != "min_connection" or not isinstance(violation.message, Message):
        return ""
    fact = violation.message.value("fact")
    return str(fact.value("station")) if fact else ""
