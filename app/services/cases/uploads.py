"""Uploading a case, and uploading some of its tables again."""

from functools import partial
from pathlib import PurePath

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.core.tables import rules_in, with_rules_unless_set
from app.models import StoredCase, Upload, User
from app.services.cases.versions import add_case, latest_version, place_of, revise
from app.services.planners.profile import Profile
from app.services.planners.registry import PROFILES, RULE_PLANNERS
from app.services.railways.naming import LONGEST_NAME
from app.services.uploads.effects import Effects, replacements
from app.services.uploads.flow import Counts, Purpose, optional
from solver.tables import Tables, from_json

_LONGEST_NOTE = 200


def name_for(name: str, files: list[str]) -> str:
    stem = PurePath(files[0]).stem.strip() if len(files) == 1 else ""
    return (name or stem)[:LONGEST_NAME] or _("Untitled case")


def replace_tables(session: Session, user: User, root: StoredCase, tables: Tables) -> StoredCase:
    note = ", ".join(tables)[:_LONGEST_NOTE]
    change = partial(_replaced, PROFILES[root.planner], tables)
    return revise(session, user, root, change, N_("Replaced tables"), note)


def _replaced(profile: Profile, new: Tables, old: Tables) -> Tables:
    """A rule that the case was started with is in nobody's files, and must not go with them."""
    kept = {name: text for name, text in rules_in(old).items() if name in profile.starting_rules}
    return with_rules_unless_set(old | new, kept)


def _counts(profile: Profile, tables: Tables, ruled: Tables) -> Counts:
    """Faults are those of the user's `tables`. `ruled` is what will be stored."""
    own = profile.own_rules(ruled)
    starting = ((profile.label(n), profile.worded(n, own[n])) for n in profile.starting_rules)
    return [*profile.labelled(profile.read_counts(tables)), *starting]


def _check_new(profile: Profile, _session: Session, _upload: Upload, tables: Tables) -> Counts:
    return _counts(profile, tables, with_rules_unless_set(tables, profile.starting_rules))


def _accept_new(
    profile: Profile, session: Session, user: User, upload: Upload, tables: Tables
) -> str:
    incident = place_of(session, profile, upload.fields.get("incident"))
    name = name_for(upload.fields["name"], upload.names)
    tables = with_rules_unless_set(tables, profile.starting_rules)
    return add_case(session, user, profile, name, tables, incident).path


def _root(session: Session, upload: Upload) -> StoredCase:
    return found(session.get(StoredCase, upload.fields["case"]))


def _stored(session: Session, upload: Upload) -> Tables:
    return from_json(latest_version(session, _root(session, upload)).tables)


def _check_again(profile: Profile, session: Session, upload: Upload, tables: Tables) -> Counts:
    old = _stored(session, upload)
    return _counts(profile, old | tables, _replaced(profile, tables, old))


def _effects(profile: Profile, session: Session, upload: Upload, tables: Tables) -> Effects:
    last = latest_version(session, _root(session, upload))
    kept_in = _("Version %(number)s of the case is kept.", number=last.version)
    return Effects(replacements(profile.layouts, from_json(last.tables), tables, kept_in))


def _accept_again(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    return replace_tables(session, user, _root(session, upload), tables).path


NEW_CASE = {
    name: Purpose(f"{name}-case", own.layouts, partial(_check_new, own), partial(_accept_new, own))
    for name, own in PROFILES.items()
}
CASE_TABLES = {
    name: Purpose(
        f"{name}-tables",
        optional(*own.layouts),
        partial(_check_again, own),
        _accept_again,
        _stored,
        effects=partial(_effects, own),
    )
    for name, own in RULE_PLANNERS.items()
}
