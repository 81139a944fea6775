"""The body of every error of the API."""

from typing import Self

from pydantic import BaseModel, Field

from app.core.i18n import solver_text
from app.core.text import storable
from solver import errors


class Choice(BaseModel):
    answer: str = Field(description="Send the upload again with this as one of its `answers`.")
    reading: str = Field(description="What the input then reads as.")


class Fault(BaseModel):
    table: str = Field(description="The file, the sheet, or the part of the request.")
    row: int | None = Field(description="As a spreadsheet counts: the header is row 1.")
    column: str | None
    value: str | None
    message: str
    choices: list[Choice] = Field(description="If the input can be read in more than one way.")

    @classmethod
    def of(cls, fault: errors.Fault) -> Self:
        key, options = (fault.question.key, fault.question.options) if fault.question else ("", ())
        return cls(
            table=storable(fault.table),
            row=fault.row,
            column=fault.column and storable(fault.column),
            value=fault.value and storable(fault.value),
            message=storable(solver_text(fault.message, labels=False)),
            choices=[
                Choice(answer=f"{key}={value}", reading=storable(solver_text(text)))
                for value, text in options
            ],
        )


class Problem(BaseModel):
    status: int
    title: str
    detail: str
    faults: list[Fault]
