"""The form that corrects, confirms, removes and adds a draft's transfers."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from app.core.i18n import _
from app.web.requests import Submission
from solver.crew.closure.transfers import MODE, DraftTransfer
from solver.crew.reading.network import TRANSFERS, read_transfers
from solver.tables import make_table
from solver.tables.cells import format_minutes
from solver.tables.reader import Names, Reader

_MOST_ROWS = 500


@dataclass(frozen=True)
class TransferRow:
    """As typed. `state` is `estimate`, `confirmed` or `removed`."""

    origin: str = ""
    destination: str = ""
    mode: str = MODE
    minutes: str = ""
    state: str = "confirmed"

    @property
    def blank(self) -> bool:
        return not (self.origin or self.destination or self.minutes)


def rows_of(transfers: Iterable[DraftTransfer]) -> list[TransferRow]:
    """With a blank row at the end, for one more."""
    rows = (
        TransferRow(
            t.origin,
            t.destination,
            t.mode,
            f"{t.minutes:.10g}",
            "estimate" if t.estimate else "confirmed",
        )
        for t in transfers
    )
    return [*rows, TransferRow()]


def posted_rows(posted: Submission) -> list[TransferRow]:
    return [TransferRow(*row) for row in posted.rows(*TRANSFERS.columns, "state")[:_MOST_ROWS]]


def read_rows(
    rows: Iterable[TransferRow], stations: Collection[str], proposals: Collection[DraftTransfer]
) -> list[DraftTransfer]:
    """Raise `BadInputError`. A proposal stays an estimate until it is confirmed or changed."""
    kept = {n: row for n, row in enumerate(rows, 1) if not row.blank and row.state != "removed"}
    cells = ((row.origin, row.destination, row.mode, row.minutes) for row in kept.values())
    table = replace(make_table(_("Transfers"), TRANSFERS.columns, cells), numbers=tuple(kept))
    reader = Reader({TRANSFERS.name: table})
    entered = read_transfers(reader, Names("in the stations table", stations), 0)
    reader.finish()
    unconfirmed = {
        (row.origin, row.destination) for row in kept.values() if row.state == "estimate"
    }
    found = []
    for read in entered:
        ends = read.origin, read.destination
        transfer = DraftTransfer(*ends, read.mode, float(format_minutes(read.duration)), True)
        found.append(replace(transfer, estimate=ends in unconfirmed and transfer in proposals))
    return found
