"""A quick way to tell that nothing which a phase's case is put together from has changed."""

from collections.abc import Collection, Hashable

from sqlalchemy import text
from sqlalchemy.orm import Session

from app.models import Phase

# PostgreSQL gives each version of a row its own writer and place. This must name every table that
# `assembly` reads, and more days than `rosters.lookup` looks beyond a phase.
_STAMPS = text("""
    SELECT own.id, own.created_at, (
        SELECT ARRAY[count(*), sum(hashtextextended(xmin::text || ctid::text, part))] FROM (
            SELECT 1 AS part, t.xmin, t.ctid FROM railways t WHERE t.id = i.railway_id
            UNION ALL SELECT 2, t.xmin, t.ctid FROM rule_versions t WHERE railway_id = i.railway_id
            UNION ALL SELECT 3, t.xmin, t.ctid FROM basic_plans t WHERE railway_id = i.railway_id
            UNION ALL SELECT 4, t.xmin, t.ctid FROM calendar_days t WHERE railway_id = i.railway_id
            UNION ALL SELECT 5, t.xmin, t.ctid FROM rosters t WHERE railway_id = i.railway_id
            UNION ALL SELECT 6, t.xmin, t.ctid FROM incidents t WHERE railway_id = i.railway_id
            UNION ALL SELECT 7, t.xmin, t.ctid FROM timetable_versions t
                JOIN phases p ON p.id = t.phase_id
                JOIN incidents n ON n.id = p.incident_id WHERE n.railway_id = i.railway_id
            UNION ALL SELECT 8, t.xmin, t.ctid FROM phases t
                JOIN incidents n ON n.id = t.incident_id WHERE n.railway_id = i.railway_id
            UNION ALL SELECT 9, t.xmin, t.ctid FROM publications t
                JOIN phases p ON p.id = t.phase_id
                JOIN incidents n ON n.id = p.incident_id WHERE n.railway_id = i.railway_id
            UNION ALL SELECT 10, t.xmin, t.ctid FROM crew_members t
                JOIN rosters r ON r.id = t.roster_id WHERE r.railway_id = i.railway_id
            UNION ALL SELECT 11, t.xmin, t.ctid FROM attendance t
                JOIN crew_members m ON m.id = t.member_id
                JOIN rosters r ON r.id = m.roster_id WHERE r.railway_id = i.railway_id
                AND t.day BETWEEN own.starts_on - 8 - :further AND own.ends_on + 8 + :further
            UNION ALL SELECT 21, t.xmin, t.ctid FROM loans t
                JOIN rosters r ON r.id = t.roster_id WHERE r.railway_id = i.railway_id
            UNION ALL SELECT 22, t.xmin, t.ctid FROM member_skills t
                JOIN crew_members m ON m.id = t.member_id
                JOIN rosters r ON r.id = m.roster_id WHERE r.railway_id = i.railway_id
            UNION ALL SELECT 31, t.xmin, t.ctid FROM absences t
                JOIN crew_members m ON m.id = t.member_id
                JOIN rosters r ON r.id = m.roster_id WHERE r.railway_id = i.railway_id
        ) AS versions
    )::text
    FROM phases own JOIN incidents i ON i.id = own.incident_id WHERE own.id = ANY(:ids)
""")


def stamps(session: Session, phases: Collection[Phase], further: int = 0) -> dict[int, Hashable]:
    """By phase. Equal stamps mean equal tables, but not the reverse.

    They hold for spans that reach up to `further` dates beyond the phase on either side.
    """
    if not phases:
        return {}
    session.flush()
    rows = session.execute(_STAMPS, {"ids": [phase.id for phase in phases], "further": further})
    return {row[0]: tuple(row) for row in rows}
