"""What the files hold that their upload will not store."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from solver.tables.answers import IGNORE, answer_key
from solver.tables.cleaning.sheet import Sheet


@dataclass(frozen=True)
class Omission:
    """A whole sheet, one of its columns, or its `rows` with a name. `key` is of the answer."""

    kind: Literal["sheet", "column", "rows"]
    source: str
    key: str
    name: str = ""
    rows: int = 0


def omissions(sheet: Sheet) -> Iterator[Omission]:
    source = sheet.table.source
    if sheet.role is None and sheet.table.rows and all(a.answer for a in sheet.asked):
        yield Omission("sheet", source, sheet.key_for("table"), rows=len(sheet.table.rows))
    for heading, key in column_keys(sheet).items():
        if sheet.answers.get(key) == IGNORE:
            yield Omission("column", source, key, heading)
    for stranger in sheet.strangers:
        if stranger.answer == IGNORE and IGNORE not in stranger.choices:
            name = stranger.key.partition(":")[2]
            yield Omission("rows", source, stranger.key, name, stranger.count)


def column_keys(sheet: Sheet) -> dict[str, str]:
    """By heading, the key that maps it."""
    if sheet.role is None:
        return {}
    # A form with no row of headings may still look for some in its first rows.
    rows = (sheet.table.columns, *sheet.table.rows[:10])
    headings = sheet.header.headings if sheet.header else [cell for row in rows for cell in row]
    return {text: answer_key("column", sheet.role, text) for text in headings if text}
