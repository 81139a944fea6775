"""What routes take from a request."""

from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Annotated, TypeVar

from fastapi import Depends, Path, Query, Request
from pydantic import BaseModel
from sqlalchemy.orm import Session
from starlette.datastructures import UploadFile

from app.core.database import LARGEST_ID
from app.core.text import storable

Form = TypeVar("Form", bound=BaseModel)


@dataclass(frozen=True)
class Submission:
    """A posted form: its text fields, and each file field's names and contents."""

    fields: dict[str, list[str]]
    files: dict[str, list[tuple[str, bytes]]]

    def text(self, name: str) -> str:
        return self.fields.get(name, [""])[-1].strip()

    def rows(self, *names: str) -> list[list[str]]:
        """Fields that repeat side by side, as the rows of a table."""
        columns = (self.fields.get(name, []) for name in names)
        return [[cell.strip() for cell in row] for row in zip_longest(*columns, fillvalue="")]

    def read(self, form: type[Form], **given: object) -> Form:
        """As typed: each text, tick and list of texts from the field of its name or alias.

        An unticked box sends nothing, so the model's defaults are only for a blank form.
        """
        typed: dict[str, object] = {}
        for name, field in form.model_fields.items():
            sent = field.serialization_alias or name
            if field.annotation in (str, bool):
                typed[name] = field.annotation(self.text(sent))
            elif field.annotation == list[str]:
                typed[name] = self.fields.get(sent, [])
        return form.model_validate(typed | given)

    @property
    def edit_version(self) -> str:
        """What `edit_guard` put in the form."""
        return self.text("edit_version")


async def read_submission(request: Request) -> Submission:
    """The body can be read only once, and both the CSRF check and the route need it."""
    if not hasattr(request.state, "submission"):
        request.state.submission = await _parse(request)
    submission: Submission = request.state.submission
    return submission


async def _parse(request: Request) -> Submission:
    submission = Submission({}, {})
    limit = request.app.state.settings.max_upload_bytes
    async with request.form(max_fields=20_000, max_part_size=limit) as form:
        for key, value in form.multi_items():
            if not isinstance(value, UploadFile):
                submission.fields.setdefault(key, []).append(storable(value))
            elif value.filename:
                upload = (storable(value.filename), await value.read())
                submission.files.setdefault(key, []).append(upload)
    return submission


async def _turn(request: Request) -> AsyncIterator[None]:
    """Waiting here takes no thread, which the requests that hold a connection need to finish."""
    async with request.app.state.turns:
        yield


def _transaction(
    request: Request, _waited: Annotated[None, Depends(_turn, scope="function")]
) -> Iterator[Session]:
    with request.app.state.sessions.begin() as session:
        yield session


# The request owns the one commit, and makes it before the reply is sent.
Transaction = Annotated[Session, Depends(_transaction, scope="function")]
Posted = Annotated[Submission, Depends(read_submission)]
Id = Annotated[int, Path(ge=1, le=LARGEST_ID)]
OptionalId = Annotated[int | None, Query(ge=1, le=LARGEST_ID)]


PageNumber = Annotated[int, Query(alias="page", ge=1)]
