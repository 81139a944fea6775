"""Which table each file or sheet holds: as the user says, by its name, or by its columns."""

import re
from collections import Counter
from collections.abc import Sequence

from solver.messages import OR, msg
from solver.tables.answers import IGNORE
from solver.tables.cells import closest
from solver.tables.cleaning.forms import fitness
from solver.tables.cleaning.header import find_header
from solver.tables.cleaning.layout import Layout
from solver.tables.cleaning.sheet import Sheet
from solver.tables.cleaning.vocabulary import markers, names_for, table_names
from solver.tables.spelling.words import fold, plain
from solver.tables.table import Spot


def recognise(sheets: Sequence[Sheet], layouts: Sequence[Layout]) -> None:
    """Give each sheet its role, or ask for it. A sheet that is no table keeps None."""
    by_name = {layout.name: layout for layout in layouts}
    open_sheets = []
    for sheet in sheets:
        answer = sheet.answers.get(sheet.key_for("table"))
        if answer in by_name or (answer != IGNORE and sheet.key in by_name):
            sheet.role = answer if answer in by_name else sheet.key
        elif answer != IGNORE and sheet.table.saved and sheet.table.columns:
            open_sheets.append(sheet)
    books = Counter(sheet.table.saved.book for sheet in sheets if sheet.table.saved)
    names = {sheet.key: _names(sheet, books) for sheet in sheets}
    found = {sheet.key: _candidates(sheet, names[sheet.key], layouts) for sheet in open_sheets}
    named = {sheet.role for sheet in sheets}
    for layout in layouts:
        sure = [sheet for sheet in open_sheets if found[sheet.key] == [layout]]
        _share_out(layout, sure, names, layout.name in named)
    # Those that could be several tables come last, when it is known which are still wanted.
    for sheet in sorted(open_sheets, key=lambda sheet: -len(found[sheet.key])):
        wanted = [t for t in layouts if all(other.role != t.name for other in sheets)]
        if len(found[sheet.key]) > 1:
            _break_tie(sheet, [t for t in found[sheet.key] if t in wanted])
        elif not found[sheet.key]:
            _near_miss(sheet, wanted, alone=len(sheets) == 1)


def _names(sheet: Sheet, books: Counter[str]) -> list[str]:
    """A workbook's only sheet also goes by the workbook's name."""
    book = sheet.table.saved.book if sheet.table.saved else ""
    return [sheet.key, *([book] if book and books[book] == 1 else [])]


def _aliases(layout: Layout) -> list[str]:
    return [fold(name) for name in (layout.name, *layout.aliases, *names_for(layout.name))]


def _is_named(layout: Layout, names: Sequence[str]) -> bool:
    return not set(map(fold, names)).isdisjoint(_aliases(layout))


def _candidates(sheet: Sheet, names: Sequence[str], layouts: Sequence[Layout]) -> list[Layout]:
    named = [layout for layout in layouts if _is_named(layout, names)]
    if not named and fold(sheet.key) in table_names():
        return []  # A table of another kind of case, or of a plan.
    plausible = [layout for layout in layouts if not layout.named_only]
    scores = {layout: fitness(sheet.table, layout) for layout in plausible}
    fitting = [layout for layout, score in scores.items() if score]
    said = [t for t in fitting if any(a in fold(name) for a in _aliases(t) for name in names)]
    best = [t for t in fitting if scores[t] == max(scores.values())]
    return (
        [t for t in named if t in fitting][:1]
        or [t for t in best if t in said]
        or best
        or named[:1]
    )


def _marks(sheet: Sheet, names: Sequence[str], group: str) -> frozenset[str]:
    text = plain(" ".join(names))
    words = set(re.findall(r"[a-z]+", text))
    found = {w for w in markers(group) if (w in words if w.isascii() else w in text)}
    hidden = group == "set aside" and sheet.table.saved is not None and sheet.table.saved.hidden
    return frozenset(found | ({"hidden"} if hidden else set()))


def _share_out(
    layout: Layout, sheets: list[Sheet], names: dict[str, list[str]], taken: bool
) -> None:
    """Decide among the sheets that look like one table. `taken` says that one is it already."""

    def marks(sheet: Sheet, group: str) -> frozenset[str]:
        return _marks(sheet, names[sheet.key], group)

    called = [sheet for sheet in sheets if _is_named(layout, names[sheet.key])]
    if not taken and len(called) == 1:
        called[0].role, taken = layout.name, True
    live = [sheet for sheet in sheets if not sheet.role and not marks(sheet, "set aside")]
    if taken:
        sure = [
            s for s in live if layout.parts and marks(s, "direction") and not marks(s, "version")
        ]
        doubtful = live if layout.parts else []
        for sheet in live:
            sheet.like = layout.name
    else:
        versions = {marks(sheet, "version") for sheet in live}
        sure = live if len(live) == 1 or (layout.parts and len(versions) == 1) else []
        doubtful = live or sheets
    for sheet in sure:
        sheet.role = layout.name
    for sheet in doubtful:
        if not sheet.role:
            message = msg("has the columns of {tables}, but may not be meant as that", layout.name)
            _ask(sheet, [layout], message)


def _break_tie(sheet: Sheet, layouts: list[Layout]) -> None:
    """A needed table lists each of its names once, as `depots` does and `zones` does not."""
    needed = [layout for layout in layouts if layout.needed]
    others = [layout for layout in layouts if not layout.needed]
    if not layouts:
        return
    header = find_header(sheet.table, layouts[0])
    x = header.places.get(layouts[0].columns[0], 0)
    firsts = [sheet.table.rows[y][x] for y in header.body()]
    fitting = needed if len(set(firsts)) == len(firsts) else others
    if len(fitting) == 1 and not _marks(sheet, [sheet.key], "set aside"):
        sheet.role = fitting[0].name
    else:
        names = OR.join(layout.name for layout in layouts)
        message = msg("has the columns of {tables}, but may not be meant as that", names)
        _ask(sheet, layouts, message)


def _near_miss(sheet: Sheet, wanted: Sequence[Layout], alone: bool) -> None:
    """A misnamed optional table would otherwise be left out without a word."""
    needed = [layout for layout in wanted if layout.needed]
    optional = {layout.name: layout for layout in wanted if not layout.needed}
    if fold(sheet.key) in table_names():
        return
    if guess := closest(sheet.key.rstrip("_()0123456789"), optional, cutoff=0.78):
        message = msg('is not the name of a table. Did you mean "{guess}"?', guess)
        _ask(sheet, [optional[guess]], message)
    elif alone and len(needed or wanted) == 1:
        sheet.role = (needed or wanted)[0].name


def _ask(sheet: Sheet, layouts: Sequence[Layout], message: str) -> None:
    options = {layout.name: layout.name for layout in layouts} | {IGNORE: ""}
    sheet.ask(sheet.key_for("table"), Spot(sheet.table.source), message, options)
