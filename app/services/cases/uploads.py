"""Uploading a case, and uploading some of its tables again."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import PurePath

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.core.i18n.formats import listed
from app.core.tables import rules_in, with_rules_unless_set
from app.models import StoredCase, Upload, User
from app.services.cases.versions import (
    add_case,
    latest_version,
    place_of,
    revise,
)
from app.services.planners.crew import CREW
from app.services.planners.profile import Profile, Replaced
from app.services.planners.registry import PROFILES, RULE_PLANNERS
from app.services.railways.locking import lock_to_change
from app.services.railways.naming import LONGEST_NAME
from app.services.uploads.effects import Effects, replacements, some
from app.services.uploads.flow import Counts, Purpose, optional
from solver.tables import Tables, from_json

_LONGEST_NOTE = 200


def name_for(name: str, files: list[str]) -> str:
    stem = PurePath(files[0]).stem.strip() if len(files) == 1 else ""
    return (name or stem)[:LONGEST_NAME] or _("Untitled case")


def replace_tables(session: Session, user: User, root: StoredCase, tables: Tables) -> StoredCase:
    lock_to_change(session, root)
    old = from_json(latest_version(session, root).tables)
    new, _kept, dropped = _replaced(PROFILES[root.planner], old, tables)
    note = ", ".join(tables) + (f"; ↩ {', '.join(dropped)}" if dropped else "")
    if len(note) > _LONGEST_NOTE:
        note = note[: _LONGEST_NOTE - 1] + "…"
    return revise(session, user, root, lambda _old: new, N_("Replaced tables"), note)


def _replaced(profile: Profile, old: Tables, new: Tables) -> Replaced:
    """A rule that the case was started with is in nobody's files, and must not go with them."""
    rules = {name: text for name, text in rules_in(old).items() if name in profile.starting_rules}
    tables, kept, dropped = profile.replaced(old, new)
    return with_rules_unless_set(tables, rules), kept, dropped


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
    return _counts(profile, profile.replaced(old, tables)[0], _replaced(profile, old, tables)[0])


def _effects(profile: Profile, session: Session, upload: Upload, tables: Tables) -> Effects:
    last = latest_version(session, _root(session, upload))
    kept_in = _("Version %(number)s of the case is kept.", number=last.version)
    old = from_json(last.tables)
    new, kept, dropped = _replaced(profile, old, tables)
    uploaded = {name: new[name] for name in tables}
    notes = list(_entry_notes(kept, dropped))
    return Effects(replacements(profile.layouts, old, uploaded, kept_in), notes)


def _entry_notes(kept: Sequence[str], dropped: Sequence[str]) -> Iterator[str]:
    if dropped:
        yield _(
            "These delays and cancellations are dropped, as they do not fit the new tables: "
            "%(entries)s. Enter any that still hold.",
            entries=listed(dropped),
        )
    if kept:
        yield _(
            "These delays and cancellations are entered again on the new tables: %(entries)s.",
            entries=some(kept),
        )


def _accept_again(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    return replace_tables(session, user, _root(session, upload), tables).path


NEW_CASE = {
    name: Purpose(f"{name}-case", own.layouts, partial(_check_new, own), partial(_accept_new, own))
    for name, own in {CREW.name: CREW, **RULE_PLANNERS}.items()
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
