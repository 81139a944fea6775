"""The one way in for uploaded tables. A form hands its files over, and gets clean tables back.

In between, the user sees how they were read, answers questions, and maps what was not known.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.models import Upload, UploadFile, User
from app.services.uploads.effects import Effects
from solver.tables import Tables
from solver.tables.reader import Layout

Files = Sequence[tuple[str, bytes]]

# What a preview says of the tables: labels and their figures.
Counts = list[tuple[str, object]]
KEPT_FOR = timedelta(days=7)
PURPOSES: dict[str, "Purpose"] = {}


@dataclass(frozen=True)
class Purpose:
    """What a form does with its tables. Making one registers it under its `name`.

    `check` reads them, stores nothing, and gives figures for the preview. `accept` stores them and
    gives the page to go on to. Both raise `BadInputError`. `known` gives the stored tables that
    their names may refer to. `effects` says what tables that passed `check` would replace; a form
    that only adds something new needs none.
    """

    name: str
    layouts: Sequence[Layout]
    check: Callable[[Session, Upload, Tables], Counts]
    accept: Callable[[Session, User, Upload, Tables], str]
    known: Callable[[Session, Upload], Tables] | None = None
    button: str = N_("Use these tables")
    effects: Callable[[Session, Upload, Tables], Effects] | None = None

    def __post_init__(self) -> None:
        if PURPOSES.setdefault(self.name, self) is not self:
            raise ValueError(f"Two kinds of upload are named {self.name}")


def begin(
    session: Session,
    user: User,
    purpose: Purpose,
    files: Files,
    title: str,
    back: str,
    railway_id: int | None = None,
    fields: Mapping[str, Any] | None = None,
) -> Upload:
    """Keep the files for their preview. `back` is where giving up leads."""
    old = select(Upload.id).where(Upload.created_at < func.now() - KEPT_FOR)
    session.execute(delete(Upload).where(Upload.id.in_(old.with_for_update(skip_locked=True))))
    upload = Upload(
        user_id=user.id,
        railway_id=railway_id,
        purpose=purpose.name,
        title=title,
        back=back,
        fields=dict(fields or {}),
    )
    add_files(upload, files)
    session.add(upload)
    session.flush()
    return upload


def add_files(upload: Upload, files: Files) -> None:
    """A file takes the place of an earlier one of its name."""
    names = {name.casefold() for name, _ in files}
    upload.files = [
        *(file for file in upload.files if file.name.casefold() not in names),
        *(UploadFile(name=name, size=len(content), content=content) for name, content in files),
    ]


def optional(*layouts: Layout) -> tuple[Layout, ...]:
    return tuple(replace(layout, needed=False) for layout in layouts)
