"""Two files that hold the same things, as a corrected copy under another name does.

Read as one table, they would give a fault for nearly every row, and none would name the cause.
"""

from collections.abc import Hashable, Sequence
from itertools import combinations

from solver.errors import Fault
from solver.messages import msg
from solver.tables.answers import KEEP, answer_key
from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.layout import Layout
from solver.tables.cleaning.sheet import Sheet
from solver.tables.table import Spot

# So few are slips, which the faults of their own rows point to best.
_SLIPS = 3

# What a sheet holds, each with the name of the thing that it is, or is part of.
_Held = dict[Hashable, str]


def is_repeat(layout: Layout, draft: Draft, others: Sequence[Draft]) -> bool:
    own = _held(layout, draft)
    return any(_mostly_shared(own, _held(layout, other)) for other in others)


def without_repeats(layout: Layout, drafts: dict[Sheet, Draft]) -> dict[Sheet, Draft]:
    """Ask which of two such files to use. The other's sheets lose their role."""
    if len(drafts) < 2:
        return drafts
    held = {sheet: _held(layout, draft) for sheet, draft in drafts.items()}
    for one, other in combinations(drafts, 2):
        if one not in held or other not in held or held[one].keys().isdisjoint(held[other]):
            continue
        sides = _sides(one, other, list(held))
        first, second = (
            {k: v for s in side for k, v in held[s].items()} for side in sides.values()
        )
        names, shared = list(sides), _shared(first, second)
        if _mostly_shared(first, second):
            answer = _ask(other, layout, names, shared)
            dropped = sides[names[0] if answer == names[1] else names[1]]
        elif len(shared) > _SLIPS:
            other.refuse(_overlap(layout, names, shared))
            answer, dropped = None, sides[names[1]]
        else:
            continue
        for sheet in dropped:
            del held[sheet]
            if answer:
                _leave_out(sheet)
            else:
                sheet.blocked = True
    return {sheet: drafts[sheet] for sheet in held}


def _held(layout: Layout, draft: Draft) -> _Held:
    """A train may go on in another sheet, so it is repeated only where a stretch of it is."""
    keys = list(zip(*map(draft.column, layout.identity), strict=True))
    if not layout.along:
        return {key: " ".join(filter(None, key)) for key in keys if any(key)}
    held: _Held = {}
    thing, last = ("",), dict[tuple[str, ...], str]()
    for key, place in zip(keys, draft.column(layout.along), strict=True):
        thing = key if key[0] else thing
        if thing in last:
            held[thing, last[thing], place] = " ".join(filter(None, thing))
        last[thing] = place
    return held


def _shared(one: _Held, other: _Held) -> list[str]:
    return list(dict.fromkeys(name for part, name in one.items() if part in other))


def _mostly_shared(one: _Held, other: _Held) -> bool:
    fewer = min(len(set(held.values())) for held in (one, other))
    return 0 < fewer <= 2 * len(_shared(one, other))


def _sides(one: Sheet, other: Sheet, sheets: Sequence[Sheet]) -> dict[str, list[Sheet]]:
    """By name. A workbook's sheets stand or fall together, unless it repeats itself."""
    if one.file == other.file:
        return {str(sheet.table.source): [sheet] for sheet in (one, other)}
    return {file: [s for s in sheets if s.file == file] for file in (one.file, other.file)}


def _ask(sheet: Sheet, layout: Layout, names: Sequence[str], shared: Sequence[str]) -> str | None:
    if layout.identity[0] == "train":
        message = msg(
            "holds the same trains as {file} ({count:,}, such as {name}). Only one can be used",
            names[0],
            len(shared),
            shared[0],
        )
    else:
        message = msg(
            "holds the same {table} rows as {file} ({count:,}, such as {name}). "
            "Only one can be used",
            layout.name,
            names[0],
            len(shared),
            shared[0],
        )
    options = {name: name for name in names}
    return sheet.ask(answer_key(KEEP, names[1]), Spot(names[1]), message, options)


def _overlap(layout: Layout, names: Sequence[str], shared: Sequence[str]) -> Fault:
    message = msg(
        "repeats part of the {table} in {file} ({count:,} times, as with {name}). "
        "Take those out of one, or leave one file out",
        layout.name,
        names[0],
        len(shared),
        shared[0],
    )
    return Fault(names[1], message)


def _leave_out(sheet: Sheet) -> None:
    """Its faults no longer matter. The choice stays, so that it can be changed."""
    sheet.asked = [asked for asked in sheet.asked if asked.question.topic == KEEP]
    sheet.role, sheet.header, sheet.blocked = None, None, False
    sheet.faults, sheet.strangers = [], []
