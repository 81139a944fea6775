"""Which of a table's forms a sheet is in, and its rows from that form."""

from dataclasses import replace

from solver.errors import Fault
from solver.messages import msg
from solver.tables.cleaning.draft import Draft, draft_below
from solver.tables.cleaning.header import Header, find_header
from solver.tables.cleaning.layout import FreeForm, Layout, OtherColumns
from solver.tables.cleaning.respell import respell
from solver.tables.cleaning.sheet import Sheet
from solver.tables.table import Table

# So many known headings are no accident, whatever else the sheet has.
_CONVINCING = 4


def find_form(table: Table, layout: Layout) -> tuple[OtherColumns | FreeForm | None, Header]:
    """The first form that fits, where None is the table's own. Failing that, the nearest."""
    best: tuple[OtherColumns | None, Header] = None, find_header(table, layout)
    for form in layout.forms:
        if best[1].missing and isinstance(form, OtherColumns):
            headings = {**layout.headings, **form.headings}
            header = find_header(table, replace(layout, columns=form.columns, headings=headings))
            if not header.missing or len(header.places) > len(best[1].places):
                best = form, header
    if best[1].missing and len(best[1].layout.columns) - len(best[1].missing) < _CONVINCING - 1:
        for form in layout.forms:
            if isinstance(form, FreeForm) and form.fits(table):
                return form, best[1]
    return best


def fitness(table: Table, layout: Layout) -> int:
    """How many headings make it plain that this is the table. 0 if it is not plain."""
    form, header = find_form(table, layout)
    if isinstance(form, FreeForm):
        return 1
    found, width = len(header.places), sum(map(bool, header.headings))
    plain = layout.columns and not header.missing and found >= min(_CONVINCING, width // 2 + 1)
    return found if plain and (found > 1 or layout.needed) else 0


def read_sheet(sheet: Sheet, layout: Layout) -> Draft | None:
    """The sheet's rows with clean cells, as far as its faults and open questions allow."""
    if not sheet.table.columns:
        sheet.refuse(empty_fault(sheet.table, layout))
        return None
    form, header = find_form(sheet.table, layout)
    sheet.form = form.name if form else ""
    if isinstance(form, FreeForm):
        draft = respell(form.read(sheet, layout), layout, sheet)
        return form.finish(draft, sheet) if form.finish and not sheet.blocked else draft
    sheet.header = header
    sheet.refuse(*header.faults())
    if sheet.blocked:
        return None
    sheet.faults += header.strays()
    draft = draft_below(header)
    return respell(form.reshape(draft) if form else draft, layout, sheet)


def empty_fault(table: Table, layout: Layout) -> Fault:
    columns = ", ".join(layout.columns or layout.optional)
    return Fault(table.source, msg("is empty. It needs the columns {columns}", columns))
