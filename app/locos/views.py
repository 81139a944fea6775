"""What the case page and the chart show."""

from sqlalchemy.orm import Session

from app.locos.chart import Axis, row_of
from app.locos.delays import DelayForm, entered_delays
from app.locos.fleet import Life, fleet_of
from app.planners.desk import Context, Query
from app.plans.models import StoredPlan
from app.web.paging import Page
from solver.locos import Case, missed_trains
from solver.locos.forecast import alerts
from solver.tables import Tables

_ROWS_A_PAGE = 150


def case_view(case: Case, tables: Tables, query: Query) -> Context:
    """`?task=` fills the form with what is entered for that task."""
    entered, asked = entered_delays(tables), case.timetable.get(query.get("task", ""))
    tasks = sorted(case.timetable.values(), key=lambda task: task.departure)
    form = DelayForm()
    if asked:
        form = DelayForm(asked.name, str(entered.get(asked.name, "")), asked.cancelled)
    return {
        "missed": missed_trains(case),
        "alerts": alerts(case),
        "choices": [t for t in tasks if t.arrival > case.start and t.departure <= case.end],
        "disturbed": [task for task in tasks if task.cancelled or task.name in entered],
        "entered": entered,
        "delay_form": form,
        "delay_errors": {},
        "delay_faults": [],
    }


def chart_view(_session: Session, stored: StoredPlan, query: Query) -> Context:
    """The query may keep to a `type` or to the `changed`, `find` a name, or ask for the `whole`."""
    fleet = fleet_of(stored)
    chosen = {name: query.get(name, "").strip() for name in ("type", "changed", "find", "whole")}
    axis, wanted = Axis(fleet.case, bool(chosen["whole"])), chosen["find"].casefold()
    lives = [
        life
        for life in fleet.lives.values()
        if chosen["type"] in ("", life.loco.type)
        and (life.differs or not chosen["changed"])
        and any(
            wanted in name.casefold()
            for name in (life.loco.name, *(move.task.train for move in life.walk.moves))
        )
    ]
    shown = _page_of(lives, query.get("page", ""))
    return {
        "fleet": fleet,
        "axis": axis,
        "chosen": chosen,
        "types": sorted({(loco.type, loco.type) for loco in fleet.case.locos.values()}),
        "lives": shown,
        "rows": [row_of(fleet, life, axis) for life in shown],
    }


def _page_of(lives: list[Life], text: str) -> Page[Life]:
    asked = int(text) if text.isascii() and text.isdigit() and len(text) < 7 else 1
    number = min(max(asked, 1), Page((), 1, _ROWS_A_PAGE, len(lives)).pages)
    rows = lives[(number - 1) * _ROWS_A_PAGE : number * _ROWS_A_PAGE]
    return Page(rows, number, _ROWS_A_PAGE, len(lives))
