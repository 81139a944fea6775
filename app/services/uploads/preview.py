"""An upload, read as far as its files and its answers allow."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Upload, UploadFile
from app.services.uploads.effects import Effects
from app.services.uploads.flow import PURPOSES, Files, Purpose
from app.services.uploads.mappings import remembered
from app.services.uploads.omissions import Omission, column_keys, omissions
from solver.errors import BadInputError, Fault, KouroError
from solver.tables import parse_files
from solver.tables.answers import Answers, check_answers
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
    effects: Effects = field(default_factory=Effects)

    @property
    def purpose(self) -> Purpose:
        return PURPOSES[self.upload.purpose]

    @property
    def ready(self) -> bool:
        return bool(self.survey.tables) and not self.faults

    @property
    def fingerprint(self) -> str:
        """Changes with the reading and with what it would replace, so that neither goes unseen."""
        state = [[file.id for file in self.upload.files], sorted(self.answers.items())]
        return hashlib.sha256(json.dumps([*state, repr(self.effects)]).encode()).hexdigest()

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

    @property
    def left_out(self) -> list[Omission]:
        return [each for sheet in self.survey.sheets for each in omissions(sheet)]

    @property
    def decided(self) -> dict[str, str]:
        """The user's own answers that bear on these files. A blank takes a remembered one back."""
        keys = {stranger.key for stranger in self.strangers}
        for sheet in self.survey.sheets:
            keys.update((sheet.key_for("table"), *column_keys(sheet).values()))
        return {k: value for k, value in self.upload.answers.items() if k in keys or not value}

    def is_remembered(self, key: str) -> bool:
        return key in self.answers and key not in self.upload.answers


def unread(session: Session, upload: Upload) -> Preview:
    answers = remembered(session, upload.railway_id) | upload.answers
    return Preview(upload, {key: value for key, value in answers.items() if value})


def read(session: Session, upload: Upload) -> Preview:
    preview = unread(session, upload)
    if not upload.files:
        return preview
    try:
        _read(session, preview)
    except KouroError as error:
        preview.faults = faults_of(error)
    if not (preview.ready or preview.faults):
        message = _("None holds a table that this form takes. Say below what each one is.")
        preview.faults = [Fault(_("Files"), message)]
    return preview


def read_now(
    session: Session,
    purpose: Purpose,
    files: Files,
    answers: Answers,
    railway_id: int | None = None,
    fields: Mapping[str, object] | None = None,
) -> Preview:
    """Of files that are not kept. Raise `BadInputError`, in which an open question is a fault."""
    unsaved = Upload(
        purpose=purpose.name,
        railway_id=railway_id,
        fields=dict(fields or {}),
        answers=check_answers(answers),
        files=[UploadFile(name=name, content=content) for name, content in files],
    )
    preview = unread(session, unsaved)
    _read(session, preview)
    if not preview.ready:
        message = _("None of the files is one of its tables.")
        raise BadInputError(preview.faults or [Fault(", ".join(unsaved.names), message)])
    return preview


def _read(session: Session, preview: Preview) -> None:
    upload, purpose = preview.upload, preview.purpose
    tables = parse_files([(f.name, f.content) for f in upload.files], preview.answers)
    known = purpose.known(session, upload) if purpose.known else None
    preview.survey, preview.faults = inspect_tables(tables, purpose.layouts, known)
    if preview.ready:
        preview.figures = purpose.check(session, upload, preview.survey.tables)
        if purpose.effects:
            preview.effects = purpose.effects(session, upload, preview.survey.tables)


def faults_of(error: KouroError) -> list[Fault]:
    return (
        list(error.faults) if isinstance(error, BadInputError) else [Fault(_("Files"), str(error))]
    )
