"""Tables that come with a request. They are read at once, and the reply says what they did."""

import hashlib
from collections.abc import Callable, Mapping
from typing import Annotated, Literal, Self

from fastapi import Form, UploadFile
from sqlalchemy.orm import Session

from app.api.retries import create_once
from app.api.shapes import Reply, Text
from app.core.text import storable
from app.models import User
from app.services.accounts.receipts import keep_receipt, receipt_for
from app.services.uploads.flow import Purpose
from app.services.uploads.preview import Preview, read_now
from app.web.context import current_request
from solver.tables import parse_answers

_ANSWERS = "KEY=VALUE, for input that can be read in more than one way. A fault lists the choices."
Answers = Annotated[list[Text] | None, Form(description=_ANSWERS)]


class Sent:
    def __init__(self, files: list[UploadFile], answers: list[str] | None) -> None:
        self.files = [(storable(file.filename or ""), file.file.read()) for file in files]
        self.answers = answers

    @property
    def content(self) -> list[object]:
        """What tells a repeated request from another."""
        return [
            self.answers,
            [(name, hashlib.sha256(data).hexdigest()) for name, data in self.files],
        ]

    def read(
        self,
        session: Session,
        purpose: Purpose,
        railway_id: int | None = None,
        fields: Mapping[str, object] | None = None,
    ) -> Preview:
        answers = parse_answers(self.answers or [])
        return read_now(session, purpose, self.files, answers, railway_id, fields)


class ChangedRow(Reply):
    name: str
    old: dict[str, str]
    """The cells that differ. They are left out for a train, or for a duty's legs."""
    new: dict[str, str]


class Replaced(Reply):
    table: str
    by: str
    """The column whose things are counted in place of rows, as `train`, or blank."""
    lost: list[dict[str, str]]
    changed: list[ChangedRow]
    added: int
    same: int


class LeftOut(Reply):
    kind: Literal["sheet", "column", "rows"]
    source: str
    name: str
    """The column's heading, or the name whose rows are left out."""
    rows: int
    remembered: bool
    """The railway remembers this from an earlier upload."""


class UploadEffects(Reply):
    replaced: list[Replaced]
    """The stored tables that the files take the place of."""
    left_out: list[LeftOut]
    """What the files hold that is not stored."""

    @classmethod
    def of(cls, preview: Preview) -> Self:
        return cls(
            replaced=[Replaced.model_validate(one) for one in preview.effects.replacements],
            left_out=[
                LeftOut.of_row(one, remembered=preview.is_remembered(one.key))
                for one in preview.left_out
            ],
        )


def store_once(
    session: Session,
    user: User,
    key: str | None,
    content: object,
    store: Callable[[], tuple[int, Preview]],
) -> tuple[int, UploadEffects | None]:
    """As `create_once`. A repeat is told the same effects, which can no longer be worked out."""
    # With the key, as tables that change nothing give the id of the version before them.
    request = f"{user.id} {current_request().request.url.path} {key}"
    own, effects = hashlib.sha256(request.encode()).hexdigest(), None

    def create() -> int:
        nonlocal effects
        made, preview = store()
        effects = UploadEffects.of(preview)
        if key:
            keep_receipt(session, f"effects {own}", effects.model_dump_json())
        return made

    made = create_once(session, user, key, content, create)
    if effects is None and (receipt := receipt_for(session, f"effects {own}")):
        effects = UploadEffects.model_validate_json(receipt.location)
    return made, effects
