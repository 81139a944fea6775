"""What the API's models share."""

from collections.abc import Iterable
from functools import partial
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints

from app.core.i18n import solver_text
from app.core.paging import Page

T = TypeVar("T")

PREFIX = "/api/v1"
PAGE_SIZE = 100

# PostgreSQL holds no NUL.
Text = Annotated[str, StringConstraints(max_length=500, pattern=r"^[^\x00]*$")]
# One of the solver's, in the language that was asked for. A program knows a rule by its name.
Sentence = Annotated[str, BeforeValidator(partial(solver_text, labels=False))]
# Left out where every day is alike.
IfDated = Annotated[T | None, Field(exclude_if=lambda value: value is None)]


class Reply(BaseModel):
    model_config = ConfigDict(from_attributes=True, use_attribute_docstrings=True)

    @classmethod
    def of_row(cls, row: object, **given: object) -> Self:
        """A field that is not `given` is the row's attribute of that name."""
        own = {name: getattr(row, name) for name in cls.model_fields if name not in given}
        return cls.model_validate(own | given)


class Request(BaseModel):
    """A misspelt field is refused, not passed over."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True, allow_inf_nan=False)


class Listing(Reply, Generic[T]):
    # Looking for the source of each `Listing[...]` would slow every start of the server.
    model_config = ConfigDict(use_attribute_docstrings=False)

    items: list[T]
    total: int
    next_page: int | None = Field(
        description="The value of `page` that gives more, if there are more."
    )

    @classmethod
    def of(cls, page: Page[Any], asked: int, items: Iterable[T]) -> Self:
        """A page past the end is empty, so that a client which counts pages comes to a stop."""
        following = asked + 1 if asked < page.pages else None
        found = list(items) if asked == page.number else []
        return cls(items=found, total=page.total, next_page=following)
