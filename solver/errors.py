"""The errors that a user can cause, and so must be able to read."""

from collections.abc import Iterable
from dataclasses import dataclass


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
        answers = " or ".join(f"{self.question.key}={value}" for value, _ in self.question.options)
        return f"{self.statement}. Give the answer {answers}"

    @property
    def statement(self) -> str:
        """The place and the cause, without the way to answer a question."""
        place = self.table
        if self.row is not None:
            place += f" row {self.row}"
        if self.column is not None:
            place += f", {self.column}"
        subject = "" if self.value is None else f'"{self.value}" '
        return f"{place}: {subject}{self.message}"


class BadInputError(KouroError):
    """Every fault found in the input."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class NoPlanError(KouroError):
    """The input is well formed, but no plan can satisfy it."""
