"""Takes an upload without a preview."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from fastapi import Response
from sqlalchemy.orm import Session

from app.accounts.models import User
from app.web.pages import page, see_other
from solver.errors import BadInputError
from solver.tables import parse_files
from solver.tables.reader import Layout


@dataclass(frozen=True)
class Upload:
    fields: dict[str, Any]
    railway_id: int | None
    names: list[str]


@dataclass(frozen=True)
class Purpose:
    name: str
    layouts: Sequence[Layout]
    check: Callable[..., Any]
    accept: Callable[..., str]
    known: Callable[..., Any] | None = None


def begin(
    session: Session, user: User, purpose: Purpose, files: list[tuple[str, bytes]], **more: Any
) -> Response:
    upload = Upload(more.get("fields", {}), more.get("railway_id"), [name for name, _ in files])
    try:
        with session.begin_nested():
            tables = parse_files(files)
            purpose.check(session, upload, tables)
            return see_other(purpose.accept(session, user, upload, tables))
    except BadInputError as error:
        return page("cases/refused.html", 422, faults=error.faults)
