"""A railway's own tables: on the page, up and down."""

from collections.abc import Sequence
from typing import Literal
from urllib.parse import urlencode

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.tables import records, table_of
from app.models import Railway
from app.pages.railways.grid import Grid
from app.pages.rules.saving import LONGEST_REASON
from app.pages.runs.skills import skills
from app.pages.uploads.forms import UploadForm, upload_form_routes
from app.services.accounts.edits import Edit
from app.services.railways.locking import lock
from app.services.railways.lookup import (
    basic_plans_of,
    depots_of,
    knowledge_of,
    stations_of,
    trains_of,
)
from app.services.rosters.skill_holders import held_in
from app.services.upkeep import dependants
from app.services.upkeep.impact import Breach
from app.services.upkeep.network import NETWORK, TITLES, network_key, save_network, try_network
from app.services.upkeep.set_up import RAILWAY_SET_UP
from app.services.upkeep.uploads import RAILWAY_TABLES
from app.web.access import Dispatcher, Reader
from app.web.paths import TheRailway
from app.web.replies import download, page, see_other
from app.web.requests import Posted, Submission, Transaction
from solver.crew.reading.knowledge import KNOWLEDGE
from solver.crew.reading.network import DEPOTS, ZONES
from solver.errors import BadInputError, Fault
from solver.tables import from_json, zip_tables

router = APIRouter(prefix="/railways/{railway_id}")

TableName = Literal["stations", "depots", "zones", "transfers", "distances", "knowledge"]
_LAYOUTS = {layout.name: layout for layout in NETWORK}


@router.get("/network/{table}")
def show_table(
    _user: Reader, session: Transaction, railway: TheRailway, table: TableName
) -> Response:
    edit = Edit.begin(session, network_key(railway, table))
    return _table_page(session, railway, Grid.of(_LAYOUTS[table], from_json(railway.tables)), edit)


@router.post("/network/{table}")
def save_table(
    user: Dispatcher, session: Transaction, railway: TheRailway, table: TableName, posted: Posted
) -> Response:
    lock(session, railway)
    edit = Edit.resume(session, network_key(railway, table), posted.edit_version)
    grid = _zones(posted) if table == ZONES.name else Grid.posted(_LAYOUTS[table], posted)
    if edit.conflict or posted.text("more"):
        return _table_page(session, railway, grid.longer() if posted.text("more") else grid, edit)
    if table == DEPOTS.name and (renamed := _renamed_depot(session, railway, grid)):
        return see_other(f"{railway.path}/depots/rename?{urlencode(renamed)}")
    try:
        if not posted.text("anyway"):
            broken = try_network(session, railway, grid.tables())
            notes = dependants.of_lost_depots(session, railway, grid.tables())
            if broken or notes:
                return _table_page(session, railway, grid, edit, breaches=broken, notes=notes)
        save_network(session, user, railway, grid.tables())
    except BadInputError as error:
        return _table_page(session, railway, grid, edit, error.faults)
    return see_other(f"{railway.path}/network/{table}", _("Saved."))


@upload_form_routes(router, "/upload")
def upload_form(session: Transaction, railway: TheRailway, posted: Posted) -> UploadForm:
    title = _("Tables of %(name)s", name=railway.name)
    first = not dependants.every_basic_plan(session, railway)
    context = {"railway": railway, "longest_reason": LONGEST_REASON, "first": first}
    return UploadForm(
        RAILWAY_SET_UP if first else RAILWAY_TABLES,
        "railways/upload.html",
        context,
        title,
        railway.path,
        railway.id,
        fields=lambda: {"reason": posted.text("reason")[:LONGEST_REASON]},
        into=railway,
    )


@router.get("/tables.zip")
def download_tables(_user: Reader, railway: TheRailway) -> Response:
    blank = {layout.name: table_of(layout, ()) for layout in NETWORK}
    return download(zip_tables(blank | from_json(railway.tables)), railway.name, "zip")


def _renamed_depot(session: Session, railway: Railway, grid: Grid) -> dict[str, str] | None:
    """If all that was done is to type over the name of a depot that something else names."""
    before, after = (records(each, DEPOTS) for each in (from_json(railway.tables), grid.tables()))
    pairs = [(was, now) for was, now in zip(before, after, strict=False) if was != now]
    names = {(was["depot"], now["depot"]) for was, now in pairs}
    if len(before) != len(after) or len(names) != 1 or any(row.removed for row in grid.rows):
        return None
    ((old, new),) = names
    # A depot that keeps some of its places has only given the others away.
    whole = all(row["depot"] != old for row in after)
    only_named = all(was | {"depot": new} == now for was, now in pairs)
    if new and whole and only_named and dependants.of_depot(session, railway, old):
        return {"depot": old, "name": new}
    return None


def _zones(posted: Submission) -> Grid:
    """The zones are a tick for each depot and station. Each depot has a field of its own."""
    rows = [
        {"depot": depot, "station": station}
        for number, depot in enumerate(posted.fields.get("depot", ()), 1)
        for station in posted.fields.get(f"zone_{number}", ())
    ]
    return Grid.of(ZONES, {ZONES.name: table_of(ZONES, rows)})


def _table_page(
    session: Session,
    railway: Railway,
    grid: Grid,
    edit: Edit,
    faults: Sequence[Fault] = (),
    breaches: Sequence[Breach] = (),
    notes: Sequence[str] = (),
) -> Response:
    zones = {(row["depot"], row["station"]) for row in records(grid.tables(), ZONES)}
    return page(
        "railways/network.html",
        409 if edit.conflict or breaches or notes else 422 if faults else 200,
        railway=railway,
        stations=stations_of(railway),
        depots=depots_of(railway),
        grid=grid,
        zones=zones,
        edit=edit,
        faults=faults,
        breaches=breaches,
        notes=notes,
        titles=TITLES,
        **(_knowledge(session, railway) if grid.layout is KNOWLEDGE else {}),
    )


def _knowledge(session: Session, railway: Railway) -> dict[str, object]:
    """As it is saved, beside what the stations and the basic timetables need."""
    trains = (t for basic in basic_plans_of(session, railway) for t in trains_of(basic).values())
    known, held = knowledge_of(railway), held_in(session, railway)
    lapsing = (one for one in held if one.expired or one.expires_soon)
    return {
        "skills": skills(stations_of(railway).values(), trains, known, held),
        "heeded": bool(known or held),
        "lapsing": sorted(lapsing, key=lambda one: one.expires or one.today),
        "strange": dependants.of_strange_duties(session, railway, from_json(railway.tables)),
    }
