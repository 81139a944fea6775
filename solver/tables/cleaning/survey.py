"""Cleans a set of tables, and keeps what a preview needs to say how each was read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from solver.errors import Fault
from solver.messages import msg
from solver.tables.bulk import in_bulk
from solver.tables.cells import closest
from solver.tables.cleaning.draft import Draft, joined
from solver.tables.cleaning.forms import read_sheet
from solver.tables.cleaning.layout import DATES_TABLE, Layout, is_dated
from solver.tables.cleaning.recognise import recognise
from solver.tables.cleaning.repeats import is_repeat, without_repeats
from solver.tables.cleaning.sheet import Sheet
from solver.tables.kinds import NameIn
from solver.tables.table import Tables


@dataclass
class Survey:
    """`tables` are clean. Those in `unsettled` await a fix or an answer, and may be half done."""

    sheets: list[Sheet]
    tables: Tables = field(default_factory=dict)
    unsettled: set[str] = field(default_factory=set)

    def faults_of(self, role: str | None) -> list[Fault]:
        return [fault for sheet in self.sheets if sheet.role == role for fault in sheet.faults]

    def missing(self, layout: Layout) -> Fault:
        columns = ", ".join(layout.columns or layout.optional)
        message = msg("this table is missing. It needs the columns {columns}", columns)
        spare = {sheet.key: sheet.table.source for sheet in self.sheets if sheet.role is None}
        if near := closest(layout.name, spare, 0.75):
            message += msg(". If {file} is meant, name it {table}", spare[near], layout.name)
        return Fault(layout.name, message)


@in_bulk()
def survey(tables: Tables, layouts: Sequence[Layout], known: Tables | None = None) -> Survey:
    """`known` has further tables that names may refer to."""
    context = dict(known or {})
    result = Survey([Sheet(key, table, context) for key, table in tables.items()])
    recognise(result.sheets, layouts)
    calendar = {sheet.role: sheet.table for sheet in result.sheets if sheet.role == DATES_TABLE}
    if is_dated(context | calendar):
        layouts = [layout.dated for layout in layouts]
    for layout in _in_order(layouts):
        if sheets := [sheet for sheet in result.sheets if sheet.role == layout.name]:
            context.pop(layout.name, None)
            _clean(layout, sheets, result)
            if layout.name in result.tables:
                context[layout.name] = result.tables[layout.name]
    asked = (a for s in result.sheets for a in s.asked if a.question.topic == "table")
    result.unsettled.update(n for a in asked if not a.answer for _, n in a.question.options if n)
    return result


def _in_order(layouts: Sequence[Layout]) -> list[Layout]:
    """Each after the tables that its names refer to."""
    waiting, ordered = {layout.name: layout for layout in layouts}, []

    def place(name: str) -> None:
        if layout := waiting.pop(name, None):
            for kind in layout.cells.values():
                if isinstance(kind, NameIn):
                    place(kind.table)
            ordered.append(layout)

    for layout in layouts:
        place(layout.name)
    return ordered


def _clean(layout: Layout, sheets: list[Sheet], result: Survey) -> None:
    if len(sheets) == 1 and not sheets[0].table.saved:
        result.tables[layout.name] = sheets[0].table
        return
    drafts = {sheet: draft for sheet in sheets if (draft := read_sheet(sheet, layout))}
    for sheet in result.sheets:
        if sheet.like == layout.name and not sheet.role and (draft := _copy(sheet, layout, drafts)):
            drafts[sheet] = draft
    read = list(without_repeats(layout, drafts).items())
    sheets = [sheet for sheet in result.sheets if sheet.role == layout.name]
    if read:
        first, draft = read[0][0], joined([draft for _, draft in read])
        if layout.mend and not any(sheet.blocked for sheet in sheets):
            draft = layout.mend(draft, first)
        header = first.header.number if first.header else first.table.header
        result.tables[layout.name] = draft.finished(layout, [s.table for s, _ in read], header)
    if any(sheet.blocked for sheet in sheets):
        result.unsettled.add(layout.name)


def _copy(sheet: Sheet, layout: Layout, drafts: dict[Sheet, Draft]) -> Draft | None:
    """A sheet that repeats the table is a rival for it, and is not just left out."""
    trial = read_sheet(Sheet(sheet.key, sheet.table, sheet.known), layout)
    if trial is None or not is_repeat(layout, trial, list(drafts.values())):
        return None
    sheet.role, sheet.faults, sheet.asked = layout.name, [], []
    return read_sheet(sheet, layout)
