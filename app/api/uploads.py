"""Tables that come with a request. They are read at once, with no preview."""

import hashlib
from collections.abc import Mapping
from typing import Annotated

from fastapi import Form, UploadFile
from sqlalchemy.orm import Session

from app.api.shapes import Text
from app.core.text import storable
from app.services.uploads.flow import Purpose, read_now
from solver.tables import Tables, parse_answers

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

    def tables(
        self,
        session: Session,
        purpose: Purpose,
        railway_id: int | None = None,
        fields: Mapping[str, object] | None = None,
    ) -> Tables:
        answers = parse_answers(self.answers or [])
        return read_now(session, purpose, self.files, answers, railway_id, fields)
