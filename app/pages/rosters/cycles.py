"""The page on which a roster's cycles are shown, typed in and checked."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.models import Roster
from app.pages.rosters.frame import HeldRoster, TheRoster, by_cell, roster_page
from app.services.accounts.edits import Edit
from app.services.rosters import cycle
from app.services.rosters.changes import edit_key, note
from app.services.rosters.cycle_problems import cycle_problems
from app.services.rosters.entries import Mark
from app.services.rosters.layouts import ROSTER
from app.services.rosters.lookup import calendar_of
from app.services.rosters.optimising import judge_own
from app.services.rosters.reading import read_cycles
from app.web.access import Dispatcher, Reader
from app.web.replies import see_other
from app.web.requests import Posted, Submission, Transaction
from solver.tables import make_table
from solver.tables.reader import Reader as TableReader

router = APIRouter()
_WEEK = 7


@dataclass
class Group:
    """As typed: each day's duty and holiday duty. `errors` are by day, and 0 for its name."""

    name: str
    days: list[tuple[str, str]]
    errors: dict[int, str] = field(default_factory=dict)

    def padded(self, spare: int) -> list[tuple[str, str]]:
        """With room for more days, to the end of a line."""
        return self.days + [("", "")] * (spare + -len(self.days) % _WEEK)


def _stored(roster: Roster) -> list[Group]:
    return [
        Group(name, [(day.usual.text, day.holiday.text if day.holiday else "") for day in days])
        for name, days in cycle.from_json(roster.cycles).items()
    ]


def _typed(posted: Submission) -> Iterator[Group]:
    for number, name in enumerate(posted.fields.get("group", ())):
        duties = [text.strip() for text in posted.fields.get(f"duty-{number}", ())]
        holidays = [text.strip() for text in posted.fields.get(f"holiday-{number}", ())]
        days = list(zip(duties, holidays + [""] * len(duties), strict=False))
        while days and not any(days[-1]):
            days.pop()
        if days:
            yield Group(name.strip(), days)


def _page(
    session: Session, roster: Roster, groups: list[Group], edit: Edit, status: int = 200
) -> Response:
    calendar = calendar_of(session, roster)
    return roster_page(
        roster,
        "cycle.html",
        status,
        groups=groups,
        another=Group("", []),
        calendar=calendar,
        problems=list(cycle_problems(cycle.from_json(roster.cycles), calendar)),
        present=judge_own(session, roster, cycle.from_json(roster.cycles)),
        marks=[Mark.SECOND, Mark.OFF, Mark.SPARE],
        edit=edit,
    )


@router.get("/rosters/{roster_id}/cycle")
def show_cycle(user: Reader, session: Transaction, roster: TheRoster) -> Response:
    edit = Edit.begin(session, edit_key(roster, "cycle"))
    session.refresh(roster)
    return _page(session, roster, _stored(roster), edit)


@router.post("/rosters/{roster_id}/cycle")
def save_cycle(
    user: Dispatcher, session: Transaction, roster: HeldRoster, posted: Posted
) -> Response:
    groups = list(_typed(posted))
    edit = Edit.resume(session, edit_key(roster, "cycle"), posted.edit_version)
    cycles = _read(session, roster, groups)
    if edit.conflict or any(group.errors for group in groups):
        return _page(session, roster, groups, edit, 409 if edit.conflict else 422)
    roster.cycles = cycle.to_json(cycles)
    note(session, user, roster, N_("Changed a roster"), "", "cycle")
    return see_other(
        f"{roster.path}/cycle", _("Saved. Months that are rolled out stay as they are.")
    )


def _read(session: Session, roster: Roster, groups: list[Group]) -> cycle.Cycles:
    """Through the reader of uploads, whose faults go to the groups."""
    named: dict[str, Group] = {}
    for group in groups:
        if named.setdefault(group.name, group) is not group:
            group.errors[0] = _("Give each group a name of its own.")
    places = [(g, day) for g in named.values() for day in range(1, len(g.days) + 1)]
    rows = ((group.name, str(day), *group.days[day - 1]) for group, day in places)
    table = make_table(ROSTER.name, ("group", "day", "duty", "holiday_duty"), rows)
    reader = TableReader({ROSTER.name: table})
    cycles = read_cycles(reader, calendar_of(session, roster))
    where = dict(zip(table.numbers, places, strict=True))
    for (row, column), error in by_cell(reader.faults).items():
        group, day = where.get(row, (groups[0], 0))
        group.errors[0 if column == "group" else day] = error
    return cycles
