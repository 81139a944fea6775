"""A railway has one knowledge table, whose rows may name the duties of any of its basic plans."""

from collections.abc import Collection

from app.core.tables import records, table_of
from solver.crew.reading.knowledge import KNOWLEDGE
from solver.crew.reading.network import BASIC_DUTIES
from solver.tables import Tables

# With no row at all, anyone could drive anything.
NO_SKILL = "(none)"


def duties_named(tables: Tables) -> list[str]:
    return list(dict.fromkeys(row["duty"] for row in records(tables, KNOWLEDGE) if row["duty"]))


def for_its_duties(case: Tables) -> Tables:
    """A case's tables, less the knowledge of duties that are not among its basic duties."""
    named = duties_named(case)
    known: Collection[str] = {row["duty"] for row in records(case, BASIC_DUTIES)} if named else ()
    if not known or all(duty in known for duty in named):
        return case
    rows = [row for row in records(case, KNOWLEDGE) if not row["duty"] or row["duty"] in known]
    return case | {KNOWLEDGE.name: table_of(KNOWLEDGE, rows or [{"skill": NO_SKILL}])}
