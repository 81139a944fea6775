"""A case's knowledge table, as it follows from who holds each duty on each date."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from sqlalchemy.orm import Session

from app.core.tables import Record, records, table_of
from app.models import Phase
from app.services.railways.knowledge import NO_SKILL
from app.services.rosters.dates import dates_between
from app.services.rosters.holders import Holders
from app.services.rosters.lookup import books_of, rosters_on
from app.services.rosters.skills import Skills, skills_of
from solver.crew.reading.calendar import read_calendar
from solver.crew.reading.knowledge import KNOWLEDGE
from solver.crew.reading.network import read_basic_duties
from solver.tables import Tables
from solver.tables.reader import Names, Reader


def with_held_knowledge(
    tables: Tables,
    skills: Skills,
    holders: Holders,
    dates: Sequence[date] = (),
) -> Tables:
    """`dates` are those of a repeating day.

    A duty has the skills that each of its holders has, and the table's if nobody holds it.
    A repeating day's duty keeps only what it has on all of its dates.
    A skill on which people change nothing keeps its rows.
    """
    if not skills.heeded:
        return tables
    reader = Reader(tables)
    duties = read_basic_duties(reader, Names("", None), read_calendar(reader))[0].values()
    found: dict[tuple[str, str, str], list[frozenset[str]]] = {}
    for duty in duties:
        each = found.setdefault((str(duty.date or ""), duty.depot, duty.name), [])
        for day in [duty.date] if duty.date else dates:
            each += (skills.for_duty(held.member, duty, day) for held in holders.of(day, duty.name))
    depots: dict[tuple[str, str], dict[str, frozenset[str]]] = {}
    changed: set[str] = set()
    for (when, depot, name), each in found.items():
        given = skills.given(depot, name)
        has = depots.setdefault((when, depot), {})[name] = frozenset.intersection(*each or [given])
        changed |= has ^ given
    kept = [row for row in records(tables, KNOWLEDGE) if row["skill"] not in changed]
    if kept and not changed:
        return tables
    rows = [*kept, *(row for skill in sorted(changed) for row in _rows(skill, skills, depots))]
    return tables | {KNOWLEDGE.name: table_of(KNOWLEDGE, rows or [{"skill": NO_SKILL}])}


def _rows(
    skill: str, skills: Skills, depots: Mapping[tuple[str, str], Mapping[str, frozenset[str]]]
) -> Iterator[Record]:
    """A row can only add. So a depot's row gives way to its duties' where one of them lacks it."""
    for (day, depot), duties in sorted(depots.items()):
        having = [name for name, has in duties.items() if skill in has]
        if len(having) == len(duties) and skill in skills.given(depot):
            yield {"skill": skill, "depot": depot, "date": day}
        else:
            yield from ({"skill": skill, "duty": name, "date": day} for name in having)


def with_phase_knowledge(session: Session, phase: Phase, tables: Tables) -> Tables:
    """For a phase's repeating day."""
    if not (skills := skills_of(session, phase.railway, phase.basic_plan.crew)).heeded:
        return tables
    books = books_of(
        session, rosters_on(session, phase.basic_plan_id), phase.starts_on, phase.ends_on
    )
    dates = dates_between(phase.starts_on, phase.ends_on)
    own = [d for d in dates if any(b.calendar.plan_on(d).id == phase.basic_plan_id for b in books)]
    return with_held_knowledge(tables, skills, Holders(books), own)
