"""Uploaded GTFS feeds, and railways made from them."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import N_, _
from app.models import BasicPlan, StoredFeed, User
from app.services.audit.log import record
from app.services.railways.lookup import basic_plans_of
from app.services.railways.naming import form_fault
from app.services.upkeep.network import create_railway
from solver.crew import gtfs
from solver.errors import BadInputError
from solver.tables import Tables
from solver.tables.cells import CellError, parse_date

KEPT_DAYS = 7
_feeds: Recent[gtfs.Feed] = Recent(2)
_days: Recent[gtfs.ImportedDay] = Recent(2)


def store_feed(session: Session, user: User, files: Sequence[tuple[str, bytes]]) -> StoredFeed:
    """Raise `BadInputError`, and store nothing, unless it has trains on some date."""
    if len(files) != 1:
        raise BadInputError([form_fault(_("GTFS feed"), _("Choose one zip file."))])
    name, content = files[0]
    feed = gtfs.parse_feed(name, content)
    feed.span()
    old = StoredFeed.created_at < func.now() - timedelta(days=KEPT_DAYS)
    session.execute(delete(StoredFeed).where(old))
    stored = StoredFeed(name=feed.files.source[:200], content=content)
    session.add(stored)
    session.flush()
    record(session, user, N_("Uploaded a GTFS feed"), stored.name, "")
    return stored


def recent_feeds(session: Session) -> Sequence[StoredFeed]:
    return session.scalars(select(StoredFeed).order_by(StoredFeed.id.desc()).limit(10)).all()


def read_feed(stored: StoredFeed) -> gtfs.Feed:
    key = stored.id, stored.created_at
    return _feeds.get(key, lambda: gtfs.parse_feed(stored.name, stored.content))


def usual_date(feed: gtfs.Feed, today: date) -> date:
    """The weekday with trains that is nearest to today, or any day with trains."""
    near = feed.dates_near(today) or [feed.span()[0]]
    return next((day for day in near if day.weekday() < 5), near[0])


def read_date(text: str) -> date:
    try:
        return parse_date(text)
    except CellError as error:
        message = str(error) if text else _("Choose a date.")
        raise BadInputError([form_fault(_("Service date"), message, text)]) from None


def read_day(stored: StoredFeed, day: date, routes: Collection[str]) -> gtfs.ImportedDay:
    if not routes:
        raise BadInputError([form_fault(_("Routes"), _("Tick at least one route."))])
    key = stored.id, stored.created_at, day, frozenset(routes)
    return _days.get(key, lambda: gtfs.import_day(read_feed(stored), day, routes))


def confirmed_tables(imported: gtfs.ImportedDay, confirmed: gtfs.Proposal) -> Tables:
    if not confirmed.depots:
        raise BadInputError([form_fault(_("Depot"), _("Tick at least one station as a depot."))])
    return imported.tables(confirmed)


def import_railway(
    session: Session, user: User, name: str, tables: Tables, source: str
) -> BasicPlan:
    """A new railway, whose basic plan has the timetable and as yet no duties."""
    with session.begin_nested():
        railway = create_railway(session, user, name, tables)
    record(session, user, N_("Imported a GTFS feed"), f"{name}: {source}", railway.path)
    return basic_plans_of(session, railway)[0]
