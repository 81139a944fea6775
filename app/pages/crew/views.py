"""The three drawings of a crew plan: the duty chart, the duty diagrams and the train graph."""

import datetime
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import solver_text
from app.models import StoredPlan, User
from app.pages.crew.figures import yardsticks
from app.pages.crew.frame import plan_page
from app.pages.crew.offers import breach
from app.pages.crew.panel import panel_of
from app.pages.crew.selection import Choices, Chosen, Selection
from app.printing.diagrams.duty_chart import Row, basic_bands, duty_row, past_on, uncovered_lines
from app.printing.diagrams.of_plan import plan_diagram
from app.printing.diagrams.on_lines import legs_on
from app.printing.diagrams.train_graph import train_graph
from app.services.plans.editing import may_edit
from app.services.plans.history import describe
from app.services.plans.lines import RailLine
from app.services.plans.locks import locks_of
from app.services.plans.store import latest_version, plans_of_run
from app.services.publishing.fitness import fitness_of
from app.web.access import Reader
from app.web.paths import TheCrewPlan
from app.web.replies import page
from app.web.requests import Transaction
from solver.crew import Duty
from solver.crew.explain.stranded import is_stranded_note
from solver.planner import Violation

router = APIRouter()

# A longer chart comes with its first rows drawn, and fetches the rest as they scroll into view.
_DRAWN_WHOLE, _DRAWN_FIRST = 200, 20
_MOST_ROWS = 60
_drawn: Recent[Row] = Recent(2000)


def chart_page(
    session: Session, user: User, stored: StoredPlan, choices: Choices, whole: bool
) -> Response:
    selection = Selection.of(session, stored, choices)
    shown, duties, choices = selection.shown, selection.duties, selection.choices
    drawn = duties if whole or len(duties) <= _DRAWN_WHOLE else duties[:_DRAWN_FIRST]
    lanes = selection.day.uncovered if choices.problem in ("", "uncovered") else {}
    return _view(
        session,
        user,
        selection,
        "crew/plan.html",
        **_rows(user, selection, {choices.duty, *(duty.key for duty in drawn)}),
        lanes=uncovered_lines(shown.case, lanes, selection.axis),
        uncovered=selection.day.uncovered,
        past=past_on(shown.case, choices.date, selection.axis),
        bands=partial(basic_bands, axis=selection.axis),
        yardsticks=yardsticks(session, stored, selection.day, selection.brief),
        siblings=plans_of_run(session, stored.run),
        breaches=[breach(Violation(**fields)) for fields in stored.violations],
        notes=[solver_text(note) for note in stored.notes if not is_stranded_note(note)],
        change=describe(stored),
        locks=[lock for lock in locks_of(user, stored) if choices.date in lock.dates],
    )


@router.get("/plans/{plan_id}/rows")
def show_rows(
    user: Reader,
    session: Transaction,
    stored: TheCrewPlan,
    duty: Annotated[list[str], Query(default_factory=list, max_length=_MOST_ROWS)],
    zoom: str = "",
    date: datetime.date | None = None,
) -> Response:
    """The rows of a long chart that have come into view."""
    selection = Selection.of(session, stored, Choices(zoom=zoom, date=date))
    latest = latest_version(session, stored)
    context = _rows(user, selection, set(duty))
    return page("crew/rows.html", stored=stored, latest=latest, selection=selection, **context)


@router.get("/plans/{plan_id}/checklist")
def show_checklist(
    _user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen, chart: bool = False
) -> Response:
    """For the `chart`, it brings the rest of the figures and the limits too."""
    selection = replace(Selection.of(session, stored, choices), brief=False)
    beside = yardsticks(session, stored, selection.day, False) if chart else None
    fitness = fitness_of(session, stored)
    return page("crew/checklist.html", selection=selection, fitness=fitness, yardsticks=beside)


@router.get("/plans/{plan_id}/panel")
def show_panel(
    user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen
) -> Response:
    selection = Selection.of(session, stored, choices)
    panel = panel_of(user, selection, latest_version(session, stored).id == stored.id)
    return page("crew/panel.html", stored=stored, selection=selection, panel=panel, view="")


@router.get("/plans/{plan_id}/diagrams")
def show_diagrams(
    user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen
) -> Response:
    selection = Selection.of(session, stored, choices)
    if not choices.duty and selection.duties:
        selection = replace(
            selection, choices=replace(selection.choices, duty=selection.duties[0].key)
        )
    name, shown = selection.choices.duty, selection.shown
    diagram = plan_diagram(shown, name, 600) if name in shown.duties else None
    return _view(session, user, selection, "crew/diagrams.html", diagram=diagram)


@router.get("/plans/{plan_id}/graph")
def show_graph(
    user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen
) -> Response:
    selection = Selection.of(session, stored, choices)
    shown, day, choices = selection.shown, selection.day, selection.choices
    case, lines = shown.case, shown.frozen.lines_on(day.date)
    review = shown.review(choices.duty) if choices.duty in shown.duties else None
    legs = [legs_on(line, case, review) if review else 0 for line in lines.all]
    line = _chosen_line(lines.all, legs, choices.line)
    view = choices.zoom == "day", day.date, 1 + (choices.duty in day.carried)
    graph = train_graph(case, lines, line, day.drivers, review, *view) if line else None
    context = {"lines": list(zip(lines.all, legs, strict=True)), "line": line, "graph": graph}
    return _view(session, user, selection, "crew/graph.html", **context)


def _chosen_line(lines: list[RailLine], legs: list[int], number: str) -> RailLine | None:
    """Lines are numbered from 1. With none asked for, the one that the duty is on most."""
    numbered = {str(place): line for place, line in enumerate(lines, 1)}
    if number and number not in numbered:
        raise HTTPException(404)
    return numbered[number] if number else lines[legs.index(max(legs))] if lines else None


def _view(
    session: Session, user: User, selection: Selection, template: str, /, **context: object
) -> Response:
    stored = selection.stored
    panel = panel_of(user, selection, latest_version(session, stored).id == stored.id)
    carried = selection.choices.query(line="", zoom="")
    shared = {
        "selection": selection,
        "panel": panel,
        "carried": carried,
        "date": selection.day.date,
    }
    return plan_page(session, stored, template, 200, **shared, **context)


def _rows(user: User, selection: Selection, drawn: Collection[str]) -> dict[str, object]:
    shown = selection.shown

    def row(duty: Duty) -> Row:
        draw = partial(duty_row, shown, duty.key, selection.axis, selection.marks[duty.key].legs)
        return _drawn.get(selection.drawing_key(duty), draw)

    return {
        "axis": selection.axis,
        "rows": {key: row(duty) for key, duty in selection.day.at_work.items() if key in drawn},
        "editable": [d for d in selection.depots if may_edit(user, selection.stored, d)],
    }
