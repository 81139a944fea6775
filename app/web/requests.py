"""What routes take from a request."""

from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, HTTPException, Path, Query, Request
from sqlalchemy.orm import Session
from starlette.datastructures import UploadFile

from app.database import LARGEST_ID
from app.settings import Settings

T = TypeVar("T")


@dataclass(frozen=True)
class Submission:
    """A posted form: its text fields, and each file field's names and contents."""

    fields: dict[str, list[str]]
    files: dict[str, list[tuple[str, bytes]]]

    def text(self, name: str) -> str:
        return self.fields.get(name, [""])[-1].strip()


async def read_submission(request: Request) -> Submission:
    """The body can be read only once, and both the CSRF check and the route need it."""
    if not hasattr(request.state, "submission"):
        request.state.submission = await _parse(request)
    submission: Submission = request.state.submission
    return submission


async def _parse(request: Request) -> Submission:
    submission = Submission({}, {})
    limit = _settings(request).max_upload_bytes
    async with request.form(max_fields=20_000, max_part_size=limit) as form:
        for key, value in form.multi_items():
            if not isinstance(value, UploadFile):
                submission.fields.setdefault(key, []).append(storable(value))
            elif value.filename:
                upload = (storable(value.filename), await value.read())
                submission.files.setdefault(key, []).append(upload)
    return submission


def storable(text: str) -> str:
    """PostgreSQL holds neither NUL nor half a surrogate pair."""
    return text.replace("\0", "").encode(errors="replace").decode()


async def _turn(request: Request) -> AsyncIterator[None]:
    """Waiting here takes no thread, which the requests that hold a connection need to finish."""
    async with request.app.state.turns:
        yield


def _transaction(
    request: Request, _waited: Annotated[None, Depends(_turn, scope="function")]
) -> Iterator[Session]:
    with request.app.state.sessions.begin() as session:
        yield session


def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


def found(row: T | None) -> T:
    if row is None:
        raise HTTPException(404)
    return row


# The request owns the one commit, and makes it before the reply is sent.
Transaction = Annotated[Session, Depends(_transaction, scope="function")]
Posted = Annotated[Submission, Depends(read_submission)]
Id = Annotated[int, Path(ge=1, le=LARGEST_ID)]
OptionalId = Annotated[int | None, Query(ge=1, le=LARGEST_ID)]
Configured = Annotated[Settings, Depends(_settings)]
