"""The forms for a phase's closed sections, transfers, unavailable crews, standby and lodgings."""

from collections.abc import Sequence
from typing import Literal

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.tables import Record, records, table_of
from app.models import Phase
from app.pages.incidents.reading import traffic
from app.pages.railways.grid import Grid
from app.services.accounts.edits import Edit
from app.services.incidents import conditions
from app.services.incidents.conditions import Section, condition_key
from app.services.incidents.lookup import current_timetable
from app.services.railways.locking import lock
from app.services.railways.lookup import basic_duties_of, depots_of, stations_of, trains_in
from app.web.access import Dispatcher, Reader
from app.web.paths import ThePhase
from app.web.replies import page, see_other
from app.web.requests import Posted, Submission, Transaction
from solver.crew.reading.lodgings import LODGINGS
from solver.crew.reading.network import TRANSFERS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.errors import BadInputError, Fault
from solver.tables import Tables, from_json

router = APIRouter(prefix="/phases/{phase_id}/conditions")

Condition = Literal["sections", "transfers", "unavailable", "standby", "lodgings"]
# What each form holds.
_Typed = list[Section] | Grid | Tables
_GRIDS = {layout.name: layout for layout in (TRANSFERS, STANDBY, LODGINGS)}


@router.get("/{name}")
def show_condition(
    _user: Reader, session: Transaction, phase: ThePhase, name: Condition
) -> Response:
    edit, own = Edit.begin(session, condition_key(phase, name)), from_json(phase.tables)
    stored: dict[str, _Typed] = {
        "sections": conditions.closed_in(phase),
        "unavailable": own,
        **{table: Grid.of(layout, own) for table, layout in _GRIDS.items()},
    }
    return _form_page(session, phase, name, stored[name], edit)


@router.post("/{name}")
def save_condition(
    user: Dispatcher, session: Transaction, phase: ThePhase, name: Condition, posted: Posted
) -> Response:
    lock(session, phase)
    edit = Edit.resume(session, condition_key(phase, name), posted.edit_version)
    typed = _typed(phase, name, posted)
    if edit.conflict or posted.text("more"):
        return _form_page(session, phase, name, typed, edit)
    try:
        if isinstance(typed, list):
            conditions.save_sections(session, user, phase, typed)
        else:
            tables = typed.tables() if isinstance(typed, Grid) else typed
            conditions.save_tables(session, user, phase, tables)
    except BadInputError as error:
        return _form_page(session, phase, name, typed, edit, error.faults)
    edit.saved(user)
    return see_other(phase.path, _("Saved."))


def _typed(phase: Phase, name: Condition, posted: Submission) -> _Typed:
    if name == "sections":
        ends = zip(posted.fields.get("one", ()), posted.fields.get("other", ()), strict=False)
        ticked = set(posted.fields.get("closed", ()))
        return [section for number, section in enumerate(ends, 1) if str(number) in ticked]
    if name != "unavailable":
        grid = Grid.posted(_GRIDS[name], posted)
        if name == "standby" and posted.text("more") == "basic":
            return grid.with_rows(_basic_turns_lacking(phase, grid))
        return grid.longer() if posted.text("more") else grid
    rows = [{kind: value} for kind in ("depot", "duty") for value in posted.fields.get(kind, ())]
    return {UNAVAILABLE.name: table_of(UNAVAILABLE, rows)}


def _basic_turns_lacking(phase: Phase, grid: Grid) -> list[Record]:
    have = {row.text("name") for row in grid.rows}
    usual = records(from_json(phase.basic_plan.tables), STANDBY)
    return [row for row in usual if row["name"] not in have]


def _form_page(
    session: Session,
    phase: Phase,
    name: Condition,
    typed: _Typed,
    edit: Edit,
    faults: Sequence[Fault] = (),
) -> Response:
    context: dict[str, object]
    if isinstance(typed, list):
        version = current_timetable(session, phase)
        trains = trains_in(version.tables).values() if version else ()
        rows = traffic(phase, conditions.track_of(phase), trains)
        context = {"closed": typed, "traffic": rows, "timetable": version}
    elif isinstance(typed, Grid) and name == "standby":
        context = {"grid": typed, "usual": _basic_turns_lacking(phase, typed)}
    elif isinstance(typed, Grid) and name == "lodgings":
        usual = {key: each for key, each in stations_of(phase.railway).items() if each.sleep}
        context = {"grid": typed, "usual": usual}
    elif isinstance(typed, Grid):
        permanent = records(from_json(phase.railway.tables), TRANSFERS)
        context = {"grid": typed, "permanent": permanent}
    else:
        duties, depots = basic_duties_of(phase.basic_plan), depots_of(phase.railway)
        context = {"absent": records(typed, UNAVAILABLE), "duties": duties, "depots": depots}
    return page(
        f"incidents/{name}.html",
        409 if edit.conflict else 422 if faults else 200,
        phase=phase,
        condition=name,
        stations=stations_of(phase.railway),
        edit=edit,
        faults=faults,
        **context,
    )
