"""Why someone who is free on a duty's dates still cannot take it."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from app.core.i18n import _
from app.core.i18n.formats import clock, short_day
from app.models import CrewMember
from app.services.cover.vacancies import Desk, Vacancy
from app.services.rosters.book import Book, Turn
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.rests import Stint
from solver.crew.case import DAY


class Bar(StrEnum):
    """Those that a dispatcher might do something about come first."""

    DAY_OFF = "day_off"
    HOURS = "hours"
    REST = "rest"
    SKILL = "skill"
    SECOND_DAY = "second_day"
    WORKING = "working"
    LENT = "lent"
    ABSENT = "absent"
    UNKNOWN = "unknown"


class Obstacle(NamedTuple):
    bar: Bar
    text: str


def of_hours(desk: Desk, vacancy: Vacancy, early: int, late: int) -> Iterator[Obstacle]:
    rules = desk.shown.case.depot_of(vacancy.duty).rules
    if early > rules.max_early_clock_in:
        text = _(
            "It starts %(time)s before their own duty, and the rules allow %(most)s.",
            time=clock(early),
            most=clock(rules.max_early_clock_in),
        )
        yield Obstacle(Bar.HOURS, text)
    if late > rules.max_late_clock_out:
        text = _(
            "It ends %(time)s after their own duty, and the rules allow %(most)s.",
            time=clock(late),
            most=clock(rules.max_late_clock_out),
        )
        yield Obstacle(Bar.HOURS, text)


def of_rest(
    desk: Desk, vacancy: Vacancy, member: CrewMember, trial: Book, taken: Turn
) -> Iterator[Obstacle]:
    """`trial` is the book that has them on it, as the turn `taken`."""
    gap, turns = vacancy.gap, trial.turns(member)
    own = Stint(taken, vacancy.leaves_home, vacancy.end)
    near = (t for t in turns if t != taken and abs((t.first.day - gap.begins).days) <= 4)
    for other in filter(None, map(desk.plans.stint, near)):
        is_before = other.rest_before(own) > own.rest_before(other)
        before, after = (other, own) if is_before else (own, other)
        short = desk.least(before.turn, after.turn) - before.rest_before(after)
        if short > 0:
            names = {"duty": other.turn.first.basic.name, "time": clock(short + 59)}
            yield Obstacle(
                Bar.REST,
                _("Rest at home after duty %(duty)s would be %(time)s short.", **names)
                if is_before
                else _("Rest at home before duty %(duty)s would be %(time)s short.", **names),
            )
    morrow = vacancy.dates[-1] + ONE_DAY
    over = vacancy.end - DAY * (morrow - gap.begins).days
    if over > 0 and vacancy.end > taken.end and morrow in trial.days_off(member):
        yield Obstacle(Bar.REST, _("It would end %(time)s into a day off.", time=clock(over + 59)))


def of_skills(desk: Desk, vacancy: Vacancy, member: CrewMember) -> Iterator[Obstacle]:
    for skill in sorted(desk.skills.lacking(member, vacancy.duty, vacancy.needs)):
        if last := desk.skills.expiry(member, skill):
            text = _(
                "The skill %(skill)s lasts only to %(date)s.", skill=skill, date=short_day(last)
            )
        else:
            text = _("Lacks the skill %(skill)s.", skill=skill)
        yield Obstacle(Bar.SKILL, text)
