"""A draft's trains as a list to look through."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from app.core.paging import Page, page_of
from solver.crew import Train
from solver.crew.closure import Draft

Fate = Literal["unchanged", "cut", "edited", "extra", "withdrawn", "cancelled"]
Shown = Literal["changed", "cancelled", "all"]
_PAGE_SIZE = 50


@dataclass(frozen=True)
class TrainRow:
    """A train is `withdrawn` by the dispatcher, and `cancelled` by the closure."""

    train: Train
    basic: Train
    fate: Fate

    @property
    def runs(self) -> bool:
        return self.fate not in ("withdrawn", "cancelled")


def train_rows(draft: Draft) -> list[TrainRow]:
    return sorted(_rows(draft), key=lambda row: (row.train.calls[0].departure, row.train.name))


def _rows(draft: Draft) -> Iterator[TrainRow]:
    for name, piece in draft.pieces.items():
        fate: Fate = "unchanged" if piece.train == piece.basic else "cut"
        if name in draft.edits:
            fate = "edited" if name in draft.drafted else "extra"
        yield TrainRow(draft.trains[name], piece.basic, fate)
    for name, piece in draft.drafted.items():
        if name not in draft.pieces:
            yield TrainRow(piece.train, piece.basic, "withdrawn")
    drafted = {piece.basic.name for piece in draft.drafted.values()}
    yield from (TrainRow(t, t, "cancelled") for t in draft.cancelled if t.name not in drafted)


def find_rows(rows: list[TrainRow], shown: Shown, search: str, number: int) -> Page[TrainRow]:
    """`search` is part of a train's name, or the whole of a working's or a station's."""
    wanted = search.strip().casefold()

    def matches(row: TrainRow) -> bool:
        train = row.train
        names = (train.working, *(call.station for call in train.calls))
        return wanted in train.name.casefold() or wanted in map(str.casefold, names)

    def listed(row: TrainRow) -> bool:
        return {"changed": row.fate != "unchanged", "cancelled": not row.runs, "all": True}[shown]

    return page_of([row for row in rows if listed(row) and matches(row)], number, _PAGE_SIZE)
