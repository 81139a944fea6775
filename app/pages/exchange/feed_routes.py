"""From a GTFS zip to a railway: upload, choose a date and routes, confirm the stations."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields
from datetime import date
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.text import storable
from app.models import StoredFeed
from app.services.exchange import feeds
from app.services.rosters.dates import today
from app.web.access import Dispatcher
from app.web.paths import named_by
from app.web.replies import download, page, see_other
from app.web.requests import Posted, Submission, Transaction
from solver.crew import gtfs
from solver.crew.gtfs.proposal import ends_of
from solver.errors import BadInputError, Fault
from solver.tables import zip_tables

router = APIRouter()
TheFeed = Annotated[StoredFeed, named_by("feed_id", StoredFeed)]
DateText = Annotated[str | None, Query(alias="date")]
Routes = Annotated[list[str] | None, Query(alias="route")]
# With more bus routes than this, the feed is a whole town's, and few of them would help a crew.
_FEW_BUSES = 10


@router.get("/gtfs")
def new_feed(_user: Dispatcher, session: Transaction) -> Response:
    return _upload_page(session)


@router.post("/gtfs")
def upload_feed(user: Dispatcher, session: Transaction, posted: Posted) -> Response:
    try:
        return see_other(feeds.store_feed(session, user, posted.files.get("feed", [])).path)
    except BadInputError as error:
        return _upload_page(session, error.faults)


@router.get("/gtfs/{feed_id}")
def choose_day(
    _user: Dispatcher, stored: TheFeed, when: DateText = None, routes: Routes = None
) -> Response:
    return _day_page(stored, when, routes)


@router.get("/gtfs/{feed_id}/stations")
def propose_stations(
    _user: Dispatcher, stored: TheFeed, when: DateText = None, routes: Routes = None
) -> Response:
    routes = routes or []
    try:
        day = feeds.read_date(when or "")
        imported = feeds.read_day(stored, day, routes)
    except BadInputError as error:
        return _day_page(stored, when or "", routes, error.faults)
    name = feeds.read_feed(stored).agency() or stored.name.removesuffix(".zip")
    return _stations_page(stored, day, routes, imported, imported.proposal, name)


@router.post("/gtfs/{feed_id}/stations")
def confirm_stations(
    user: Dispatcher, session: Transaction, stored: TheFeed, posted: Posted
) -> Response:
    routes = posted.fields.get("route", [])
    day, name = feeds.read_date(posted.text("date")), posted.text("name")
    imported = feeds.read_day(stored, day, routes)
    confirmed = _ticked_stations(imported, posted)
    try:
        tables = feeds.confirmed_tables(imported, confirmed)
        if posted.text("download"):
            return download(zip_tables(tables), f"{name} {day}", "zip")
        basic = feeds.import_railway(session, user, name, tables, f"{stored.name}, {day}")
    except BadInputError as error:
        return _stations_page(stored, day, routes, imported, confirmed, name, error.faults)
    return see_other(basic.path, _("The railway is imported. Next, give its timetable duties."))


def _upload_page(session: Session, faults: Sequence[Fault] = ()) -> Response:
    return page(
        "exchange/upload.html",
        422 if faults else 200,
        faults=faults,
        recent=feeds.recent_feeds(session),
        kept_days=feeds.KEPT_DAYS,
    )


def _day_page(
    stored: StoredFeed, when: str | None, routes: Sequence[str] | None, faults: Sequence[Fault] = ()
) -> Response:
    feed = feeds.read_feed(stored)
    if when is None:
        when = feeds.usual_date(feed, today()).isoformat()
    day, runs = None, Counter[str]()
    with suppress(BadInputError):
        day = feeds.read_date(when)
        runs = feed.runs_on(day)
    if routes is None:
        few = sum(not route.rail for route in feed.routes.values()) <= _FEW_BUSES
        routes = [route.id for route in feed.routes.values() if route.rail or few]
    idle = not any(feed.routes[route].rail for route in runs)
    return page(
        "exchange/day.html",
        422 if faults else 200,
        stored=stored,
        routes=sorted(feed.routes.values(), key=lambda route: not route.rail),
        span=feed.span(),
        when=day.isoformat() if day else storable(when),
        date=day,
        runs=runs,
        nearest=sorted(feed.dates_near(day)[:3]) if day and idle else [],
        ticked=set(routes),
        faults=faults,
    )


def _stations_page(
    stored: StoredFeed,
    day: date,
    routes: Sequence[str],
    imported: gtfs.ImportedDay,
    chosen: gtfs.Proposal,
    name: str,
    faults: Sequence[Fault] = (),
) -> Response:
    ends, trains = ends_of(imported.trains.values()), imported.trains.values()
    notable = {*ends, *chosen.depots, *chosen.relief, *chosen.rest, *chosen.sleep}
    stations = [station for station in imported.stations.values() if station.line]
    return page(
        "exchange/stations.html",
        422 if faults else 200,
        stored=stored,
        back=f"{stored.path}?{urlencode({'date': day, 'route': routes}, doseq=True)}",
        date=day,
        routes=routes,
        name=name,
        notes=imported.notes,
        kinds=Counter(train.type for train in trains),
        workings=len({train.working for train in trains} - {""}),
        ends=ends,
        chosen=chosen,
        notable=[station for station in stations if station.id in notable],
        others=[station for station in stations if station.id not in notable],
        faults=faults,
    )


def _ticked_stations(imported: gtfs.ImportedDay, posted: Submission) -> gtfs.Proposal:
    known = frozenset(imported.stations)
    ticks = {field.name: posted.fields.get(field.name, ()) for field in fields(gtfs.Proposal)}
    return gtfs.Proposal(**{name: known.intersection(ticked) for name, ticked in ticks.items()})
