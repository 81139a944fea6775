"""The errors that a user can cause, and so must be able to read."""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.messages import LINE_BREAK, OR, msg


class KouroError(Exception):
    """An error whose message is written for the user."""


@dataclass(frozen=True)
class Question:
    """What only the user can settle. `options` has each answer, and what the input then reads as.

    An answer is given under `key`, or under the key's topic alone to hold for every file.
    """

    key: str
    options: tuple[tuple[str, str], ...]

    @property
    def topic(self) -> str:
        return self.key.partition(":")[0]


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `row` counts as a spreadsheet does: the header is row 1."""

    table: str
    message: str
    row: int | None = None
    column: str | None = None
    value: str | None = None
    question: Question | None = None

    def __str__(self) -> str:
        if self.question is None:
            return self.statement
        answers = OR.join(f"{self.question.key}={value}" for value, _ in self.question.options)
        return msg("{fault}. Give the answer {answers}", self.statement, answers)

    @property
    def statement(self) -> str:
        """The place and the cause, without the way to answer a question."""
        place = self.table
        if self.row is not None:
            place = msg("{table} row {row}", place, self.row)
        if self.column is not None:
            place = msg("{place}, {column}", place, self.column)
        if self.value is None:
            return msg("{place}: {cause}", place, self.message)
        return msg('{place}: "{value}" {cause}', place, self.value, self.message)


class BadInputError(KouroError):
    """Every fault found in the input."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return LINE_BREAK.join(map(str, self.faults))


class NoPlanError(KouroError):
    """The input is well formed, but no plan can satisfy it."""
