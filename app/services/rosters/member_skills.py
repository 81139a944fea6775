"""Reading and storing the skills that are recorded by person."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from functools import cache

from sqlalchemy import delete, select, tuple_
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.models import CrewMember, MemberSkill, Railway, Roster, User
from app.services.railways.knowledge import NO_SKILL
from app.services.railways.lookup import basic_plans_of, knowledge_of, stations_of, trains_of
from app.services.rosters.changes import note
from app.services.rosters.directory import Directory, Person, is_total, person_of
from app.services.rosters.layouts import MEMBER_SKILLS
from app.services.rosters.reading import LONGEST_NAME, parse_day
from app.services.rosters.skills import Records
from app.services.uploads.effects import some
from solver.crew.reading.knowledge import parse_needs
from solver.tables.cells import CellError
from solver.tables.kinds import as_names
from solver.tables.reader import Reader
from solver.tables.spelling.words import fold
from solver.tables.table import key_of

MOST_SKILLS = 200
_NEVER = {
    "never",
    "none",
    "noexpiry",
    "permanent",
    "indefinite",
    "なし",
    "無し",
    "無期限",
    "期限なし",
}
# By crew member's id and skill.
SkillCells = Mapping[tuple[int, str], date | None]


def parse_skill(text: str, in_use: Collection[str]) -> str:
    """Spelt as the railway spells it. Raise `CellError` unless it is one skill."""
    if len(text) > LONGEST_NAME:
        raise CellError(_("has more than %(most)s characters", most=LONGEST_NAME))
    if parse_needs(text) != {text} or text == NO_SKILL:
        raise CellError(_("is not one skill. Give each a row of its own"))
    name = as_names([text])[text]
    # In another case, an expired record would take nothing away.
    alike = [skill for skill in in_use if skill.casefold().split() == name.casefold().split()]
    return alike[0] if len(alike) == 1 else name


def _parse_expiry(text: str) -> date | None:
    """Personnel systems write 9999-12-31 for never."""
    return None if fold(text) in _NEVER or text.startswith("9999") else parse_day(text)


def read_skills(
    reader: Reader, directory: Directory, stored: SkillCells, in_use: Collection[str]
) -> dict[tuple[Person, str], date | None]:
    """A table with no column for it leaves each expiry as it is stored."""

    @cache
    def parse_skills(text: str) -> list[str]:
        return [parse_skill(each, in_use) for each in sorted(parse_needs(text))]

    rows = [r for r in reader.rows(MEMBER_SKILLS) or () if not is_total(r, directory.people)]
    dated = rows and "expires" in map(key_of, reader.tables[MEMBER_SKILLS.name].columns)
    found: dict[tuple[Person, str], date | None] = {}
    places: dict[tuple[Person, str], int] = {}
    for row in (row for row in rows if row.text("skill") or row.text("expires")):
        person = person_of(row, directory)
        if row.ok and not person:
            row.fault("employee", _("is not a crew member of this roster"))
        skills, expires = (
            row.need("skill", parse_skills, ()),
            row.get("expires", _parse_expiry, None),
        )
        for key in ((person, skill) for skill in skills) if person else ():
            last = expires if dated else stored.get((key[0].id, key[1]))
            if found.setdefault(key, last) != last:
                row.fault("skill", _("has another expiry in row %(row)s", row=places[key]))
            places.setdefault(key, row.number)
    return found


def stored_skills(session: Session, *members: int) -> dict[tuple[int, str], date | None]:
    columns = MemberSkill.member_id, MemberSkill.skill, MemberSkill.expires
    query = select(*columns).where(MemberSkill.member_id.in_(members)).order_by(*columns)
    return {(member, skill): expires for member, skill, expires in session.execute(query)}


def write_skills(session: Session, given: SkillCells, gone: Iterable[tuple[int, str]] = ()) -> None:
    key = MemberSkill.member_id, MemberSkill.skill
    if gone := list(gone):
        session.execute(delete(MemberSkill).where(tuple_(*key).in_(gone)))
    if given:
        add = insert(MemberSkill)
        rows = [{"member_id": m, "skill": s, "expires": last} for (m, s), last in given.items()]
        upsert = add.on_conflict_do_update(
            index_elements=key, set_={"expires": add.excluded.expires}
        )
        session.connection().execute(upsert, rows)


def skills_part(member: int) -> str:
    """Of the key of a crew member's form."""
    return f"skills {member}"


def replace_skills(session: Session, user: User, member: CrewMember, records: Records) -> None:
    """The caller holds the railway's lock."""
    old = stored_skills(session, member.id)
    new = {(member.id, skill): last for skill, last in records.items()}
    if new == old:
        return
    gone = sorted(old.keys() - new.keys())
    write_skills(session, new, gone)
    changed = [
        f"{key[1]} {last or ''}".strip()
        for key, last in new.items()
        if (key, last) not in old.items()
    ]
    detail = f"{member.number}: " + ", ".join([*changed, *(f"−{skill}" for _id, skill in gone)])
    roster = session.get_one(Roster, member.roster_id)
    note(
        session, user, roster, N_("Changed a crew member’s skills"), detail, skills_part(member.id)
    )


def skills_in_use(session: Session, railway: Railway) -> set[str]:
    """Those that a station or a basic plan's train needs, or that the knowledge table gives."""
    trains = (t for basic in basic_plans_of(session, railway) for t in trains_of(basic).values())
    needs = [*(one.needs for one in stations_of(railway).values()), *(t.needs for t in trains)]
    needed = (skill for each in needs for skill in each)
    return {*needed, *(row.skill for row in knowledge_of(railway))} - {NO_SKILL}


def of_strange_skills(session: Session, railway: Railway, skills: Iterable[str]) -> str:
    """A misspelt one would count for nothing."""
    if not (skills := set(skills)) or not (strange := skills - skills_in_use(session, railway)):
        return ""
    return _(
        "No train or station needs these skills. Check their spelling: %(names)s.",
        names=some(sorted(strange)),
    )
