"""How much input is read before it is refused."""

from typing import NoReturn

from solver.errors import BadInputError, Fault
from solver.messages import msg

MEGABYTE = 1_000_000
MAX_BYTES = 200 * MEGABYTE
MAX_FILES = 1_000
MAX_SHEETS = 200
MAX_ROWS = 2_000_000
MAX_COLUMNS = 10_000
MAX_CELLS = 20_000_000
# For the process that opens the workbooks. The seconds are shared among them.
MAX_MEMORY = 1_500 * MEGABYTE
MAX_SECONDS = 60


def refuse(source: str, message: str, row: int | None = None) -> NoReturn:
    raise BadInputError([Fault(source, message, row)])


class Budget:
    """What is left of the limits, which all the files of one case share."""

    def __init__(self) -> None:
        self.bytes = MAX_BYTES
        self.cells = MAX_CELLS
        self.sheets = MAX_SHEETS
        self.seconds: float = MAX_SECONDS

    def spend_bytes(self, source: str, size: int) -> None:
        if size > self.bytes:
            limit = MAX_BYTES // MEGABYTE
            message = msg("is too large: the files may add up to {most} MB, once unpacked", limit)
            refuse(source, message)
        self.bytes -= size

    def spend_sheets(self, source: str, count: int) -> None:
        if count > self.sheets:
            message = msg("has too many sheets: the workbooks may have {most:,} in all", MAX_SHEETS)
            refuse(source, message)
        self.sheets -= count

    def check_shape(self, source: str, rows: int, columns: int) -> None:
        if rows > MAX_ROWS:
            refuse(source, msg("has more than {most:,} rows", MAX_ROWS))
        if rows * columns > self.cells:
            message = msg(
                "spans {rows:,} rows by {columns:,} columns, but the tables may add up to "
                "{most:,} cells. Look for a stray cell far from the rest",
                rows,
                columns,
                MAX_CELLS,
            )
            refuse(source, message)
        if columns > MAX_COLUMNS:
            refuse(source, msg("has more than {most:,} columns", MAX_COLUMNS))
