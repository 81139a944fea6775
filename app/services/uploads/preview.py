"""An upload, read as far as its files and its answers allow."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Upload
from app.services.uploads.flow import PURPOSES, Purpose
from app.services.uploads.mappings import remembered
from solver.errors import BadInputError, Fault, KouroError
from solver.tables import parse_files
from solver.tables.cleaning.sheet import Asked, Stranger
from solver.tables.cleaning.survey import Survey
from solver.tables.reader import inspect_tables


@dataclass
class Preview:
    """`answers` are all those in force, with what the railway remembers."""

    upload: Upload
    answers: dict[str, str]
    survey: Survey = field(default_factory=lambda: Survey([]))
    faults: list[Fault] = field(default_factory=list)
    figures: Sequence[tuple[str, object]] = ()

    @property
    def purpose(self) -> Purpose:
        return PURPOSES[self.upload.purpose]

    @property
    def ready(self) -> bool:
        return bool(self.survey.tables) and not self.faults

    @property
    def fingerprint(self) -> str:
        """Changes with all that decides the reading, so that nobody accepts one unseen."""
        state = [[file.id for file in self.upload.files], sorted(self.answers.items())]
        return hashlib.sha256(json.dumps(state).encode()).hexdigest()

    @property
    def questions(self) -> list[Asked]:
        """The answered ones too, so that an answer can be changed."""
        unopened = [Asked(fault, fault.question, None) for fault in self.faults if fault.question]
        asked = [each for sheet in self.survey.sheets for each in sheet.asked]
        return list({each.question.key: each for each in (*unopened, *asked)}.values())

    @property
    def strangers(self) -> list[Stranger]:
        """Each unknown name once, those without an answer first."""
        found: dict[str, Stranger] = {}
        for stranger in (each for sheet in self.survey.sheets for each in sheet.strangers):
            first = found.get(stranger.key)
            found[stranger.key] = (
                replace(first, count=first.count + stranger.count) if first else stranger
            )
        return sorted(found.values(), key=lambda stranger: stranger.answer is not None)

    def is_remembered(self, key: str) -> bool:
        return key in self.answers and key not in self.upload.answers


def unread(session: Session, upload: Upload) -> Preview:
    return Preview(upload, remembered(session, upload.railway_id) | upload.answers)


def read(session: Session, upload: Upload) -> Preview:
    preview = unread(session, upload)
    purpose = preview.purpose
    if not upload.files:
        return preview
    try:
        tables = parse_files([(f.name, f.content) for f in upload.files], preview.answers)
        known = purpose.known(session, upload) if purpose.known else None
        preview.survey, preview.faults = inspect_tables(tables, purpose.layouts, known)
        if preview.ready:
            preview.figures = purpose.check(session, upload, preview.survey.tables)
        elif not preview.faults:
            message = _("None holds a table that this form takes. Say below what each one is.")
            preview.faults = [Fault(_("Files"), message)]
    except KouroError as error:
        preview.faults = faults_of(error)
    return preview


def faults_of(error: KouroError) -> list[Fault]:
    return (
        list(error.faults) if isinstance(error, BadInputError) else [Fault(_("Files"), str(error))]
    )
