"""Giving a depot another name, in all of a railway that can change.

Stored cases, plans and publications cannot. So the railway keeps the names that they have for the
depot, and no other depot may take one of those.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from sqlalchemy import case, select, update
from sqlalchemy.orm import Session

from app.core.database import StoredTables
from app.core.errors import NotFoundError
from app.core.i18n import N_, _
from app.core.tables import records
from app.models import Attendance, CrewMember, PractitionerDepot, Railway, Roster, StoredCase, User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.incidents.conditions import condition_key
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import basic_duties_of, depots_of
from app.services.railways.naming import form_fault, name_faults
from app.services.rosters import cycle
from app.services.rosters.changes import edit_key
from app.services.rosters.lookup import rosters_of
from app.services.rules.store import agreement_of, lock_rules, save_version, versions
from app.services.rules.values import Values, split_key, with_depots_renamed
from app.services.upkeep.basic_plans import store_again
from app.services.upkeep.dependants import every_basic_plan, every_phase
from app.services.upkeep.network import network_key
from app.services.uploads.mappings import remember, remembered
from solver.crew.reading.knowledge import KNOWLEDGE
from solver.crew.reading.network import DEPOTS, ZONES
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.errors import BadInputError, Fault
from solver.tables import Table, from_json, to_json
from solver.tables.answers import answer_key
from solver.tables.kinds import as_names
from solver.tables.reader import Layout, Reader

# By column, the new name for each old one.
_Renames = Mapping[str, Mapping[str, str]]


def duties_named_after(session: Session, railway: Railway, depot: str) -> list[str]:
    """Such as generated ones. A phase's plans know their crews by these, and so fix them."""
    planned = select(StoredCase.id).filter_by(railway_id=railway.id).where(StoredCase.phase_id > 0)
    if session.scalar(planned.limit(1)):
        return []
    duties = [d for b in every_basic_plan(session, railway) for d in basic_duties_of(b).values()]
    numbered = {
        d.name for d in duties if d.name.startswith(depot) and d.name[len(depot) :].isdigit()
    }
    return sorted(numbered - {duty.name for duty in duties if duty.depot != depot})


def rename_depot(
    session: Session, user: User, railway: Railway, old: str, typed: str, with_duties: bool = False
) -> str:
    """Returns the new name, as a table would spell it. Raise `BadInputError` before any change."""
    lock_to_change(session, railway)
    if old not in depots_of(railway):
        raise NotFoundError
    (new,) = as_names([" ".join(typed.split())]).values()
    on_record = _names_on_record(session, railway)
    named_after = duties_named_after(session, railway, old) if with_duties else []
    duties = {name: new + name.removeprefix(old) for name in named_after}
    if faults := _faults(session, railway, old, new, on_record) or _clashes(
        session, railway, duties
    ):
        raise BadInputError(faults)

    former = dict(railway.former_depots)
    ruled = {d for v in session.scalars(versions(railway.id)) for d in agreement_of(v).depots}
    if names := list(dict.fromkeys([*former.pop(old, ()), *(on_record | ruled) & {old}])):
        former[new] = names
    railway.former_depots = former
    renames = {"depot": {old: new}, "duty": duties}
    railway.tables = _renamed(railway.tables, renames)
    for layout in (DEPOTS, ZONES, KNOWLEDGE):
        Edit.begin(session, network_key(railway, layout.name)).saved(user)
    _in_rules(session, user, railway, old, new)
    _in_phases(session, user, railway, renames)
    _in_basic_plans(session, user, railway, renames)
    _in_rosters(session, user, railway, renames)
    _in_mappings(session, user, railway, old, new)
    reviewers = update(PractitionerDepot).filter_by(railway_id=railway.id, depot=old)
    session.execute(reviewers.values(depot=new))
    action = N_("Renamed a depot and its duties") if duties else N_("Renamed a depot")
    record(
        session, user, action, f"{railway.name}: {old} → {new}", f"{railway.path}/network/depots"
    )
    return new


def _names_on_record(session: Session, railway: Railway) -> set[str]:
    query = select(StoredCase.tables[DEPOTS.name]).where(StoredCase.railway_id == railway.id)
    tables = (
        from_json({DEPOTS.name: table}) for table in session.scalars(query.distinct()) if table
    )
    return {row["depot"] for each in tables for row in records(each, DEPOTS)}


def _faults(
    session: Session, railway: Railway, old: str, new: str, on_record: set[str]
) -> list[Fault]:
    if faults := name_faults(new, (depot for depot in depots_of(railway) if depot != old)):
        return faults
    if new == old:
        message = _("That is its name already.")
    elif not new.isprintable():
        message = _("The name has a character that cannot be shown. Type it anew.")
    elif (
        new in {*on_record, *railway.former_depots, *railway.renamed_depots}
        and railway.depot_today(new) != old
    ):
        message = _("Stored plans have this name for another depot. Choose another.")
    elif any(roster.depot == new for roster in rosters_of(session, railway)):
        message = _("A depot that is gone has left a roster under this name. Delete that first.")
    else:
        return []
    return [form_fault(_("Name"), message, new)]


def _clashes(session: Session, railway: Railway, duties: Mapping[str, str]) -> list[Fault]:
    taken = {
        name for basic in every_basic_plan(session, railway) for name in basic_duties_of(basic)
    }
    message = _("Another duty already has this name.")
    return [form_fault(_("Duties"), message, name) for name in duties.values() if name in taken][:1]


def _renamed(stored: StoredTables, renames: _Renames) -> StoredTables:
    """The very same object if nothing in it has such a name."""
    tables = from_json(stored)
    changed = {name: _renamed_table(name, table, renames) for name, table in tables.items()}
    return stored if changed == tables else to_json(changed)


def _renamed_table(name: str, table: Table, renames: _Renames) -> Table:
    as_stored = {name: replace(table, saved=None)}
    header = Reader(as_stored).header(Layout(name, (), tuple(renames)))
    places = {x: renames[column] for column, x in header.places.items()} if header else {}
    if not places:
        return table
    rows = (
        tuple(places[x].get(cell, cell) if x in places else cell for x, cell in enumerate(row))
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def _values(values: Values, names: Mapping[str, str]) -> dict[str, str]:
    """Values that a removed depot left under the new name must not come back to life."""
    live = {key: text for key, text in values.items() if split_key(key)[1] not in names.values()}
    return with_depots_renamed(live, names)


def _in_rules(session: Session, user: User, railway: Railway, old: str, new: str) -> None:
    now = agreement_of(lock_rules(session, railway.id))
    if (renamed := now.for_depots(now.depots - {new}).renamed({old: new})) != now:
        reason = _("Depot “%(old)s” is now “%(new)s”", old=old, new=new)
        save_version(session, railway.id, renamed.values, user, reason, limits=renamed.limits)


def _in_phases(session: Session, user: User, railway: Railway, renames: _Renames) -> None:
    for phase in every_phase(session, railway):
        phase.relaxed_rules = _values(phase.relaxed_rules, renames["depot"])
        phase.tables = _renamed(phase.tables, renames)
        Edit.begin(session, condition_key(phase, UNAVAILABLE.name)).saved(user)


def _in_basic_plans(session: Session, user: User, railway: Railway, renames: _Renames) -> None:
    for basic in every_basic_plan(session, railway):
        if (tables := _renamed(basic.tables, renames)) is not basic.tables:
            basic.tables = tables
            # An archived one may no longer fit the railway, and then keeps the chart that it has.
            with suppress(BadInputError):
                store_again(session, user, basic)


def _in_rosters(session: Session, user: User, railway: Railway, renames: _Renames) -> None:
    for roster in rosters_of(session, railway):
        if roster.depot in renames["depot"]:
            roster.depot = renames["depot"][roster.depot]
            if renames["duty"]:
                _in_roster(session, roster, renames["duty"])
                Edit.begin(session, edit_key(roster, "cycle")).saved(user)


def _in_roster(session: Session, roster: Roster, duties: Mapping[str, str]) -> None:
    def renamed(day: cycle.CycleDay) -> cycle.CycleDay:
        entries = (
            entry._replace(duty=duties.get(entry.duty, entry.duty)) for entry in day if entry
        )
        return cycle.CycleDay(*entries)

    cycles = cycle.from_json(roster.cycles)
    roster.cycles = cycle.to_json({g: list(map(renamed, days)) for g, days in cycles.items()})
    members = select(CrewMember.id).filter_by(roster_id=roster.id)
    cells = update(Attendance).where(Attendance.member_id.in_(members), Attendance.duty.in_(duties))
    session.execute(cells.values(duty=case(dict(duties), value=Attendance.duty)))


def _in_mappings(session: Session, user: User, railway: Railway, old: str, new: str) -> None:
    """Files that still have the old name are read as meaning the new one."""
    known = remembered(session, railway.id).items()
    keys = [key for key, value in known if key.startswith("depot:") and value == old]
    changes = dict.fromkeys([*keys, answer_key("depot", old)], new)
    remember(session, user, railway.id, changes | {answer_key("depot", new): ""})
