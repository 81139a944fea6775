"""The page that shows how an upload was read."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from urllib.parse import quote, unquote

from fastapi import Response
from sqlalchemy.orm import Session

from app.core.text import storable
from app.models import Railway
from app.pages.uploads import wording
from app.services.rules.changes import differences
from app.services.upkeep.rule_impact import impacts
from app.services.upkeep.rule_uploads import uploaded_rules
from app.services.upkeep.set_up import RAILWAY_SET_UP
from app.services.upkeep.uploads import RAILWAY_TABLES
from app.services.uploads.preview import Preview
from app.web.replies import page
from app.web.requests import Submission
from solver.errors import Fault
from solver.tables.answers import ENCODINGS, answer_key
from solver.tables.cells import closest
from solver.tables.cleaning.respell import known_names
from solver.tables.cleaning.sheet import Sheet, Stranger
from solver.tables.kinds import NameIn
from solver.tables.layout import Layout, OtherColumns

_ANSWER = "answer-"
_MOST_HEADINGS = 60
_MOST_OPTIONS = 20_000


@dataclass(frozen=True)
class Heading:
    key: str
    text: str
    samples: list[str]
    column: str | None


def upload_page(session: Session, preview: Preview, status: int = 200) -> Response:
    upload, strangers = preview.upload, preview.strangers
    room = _MOST_OPTIONS // max((len(stranger.choices) for stranger in strangers), default=1)
    shown = strangers[: max(room, 10)]
    unmapped = [sheet for sheet in preview.survey.sheets if sheet.header and sheet.header.missing]
    return page(
        "uploads/upload.html",
        status,
        preview=preview,
        upload=upload,
        railway=session.get(Railway, upload.railway_id) if upload.railway_id else None,
        faults=_other_faults(preview.faults, shown, unmapped),
        unmapped=unmapped,
        strangers=shown,
        more_strangers=len(strangers) - len(shown),
        rules=_rules(session, preview),
        encodings=ENCODINGS,
        wording=wording,
        field_name=field_name,
        answer_key=answer_key,
        headings_of=_headings,
        columns_of=_columns,
        likeliest=_likeliest,
        second_names=_second_names,
    )


def _rules(session: Session, preview: Preview) -> dict[str, object]:
    """What a railway's new rules would do, as the rules form shows it."""
    if preview.purpose not in (RAILWAY_TABLES, RAILWAY_SET_UP) or not preview.ready:
        return {}
    rules = uploaded_rules(session, preview.upload, preview.survey.tables)
    if rules is None or rules.old == rules.new:
        return {}
    return {
        "changes": differences(rules.old, rules.new),
        "impacts": impacts(session, rules.railway, rules.old, rules.new),
    }


def _other_faults(
    faults: Sequence[Fault], strangers: Sequence[Stranger], unmapped: Sequence[Sheet]
) -> list[Fault]:
    """Those that the page does not put as a question, or as a name or a column to map."""
    names = {stranger.spot.value for stranger in strangers if stranger.answer is None}
    columns = {(s.table.source, c) for s in unmapped if s.header for c in s.header.missing}
    return [
        fault
        for fault in faults
        if not fault.question
        and not (fault.value in names and fault.message.startswith("is not "))
        and (fault.table, fault.column) not in columns
    ]


def _second_names(layout: Layout, sheet: Sheet) -> dict[str, dict[str, str]]:
    """By column, what its names stand for, as a station's name for its code."""
    kinds = ((column, kind) for column, kind in layout.cells.items() if isinstance(kind, NameIn))
    return {column: known_names(kind, sheet.known) for column, kind in kinds if kind.also}


def _headings(sheet: Sheet) -> list[Heading]:
    header = sheet.header
    if header is None:
        return []
    columns = {x: column for column, x in header.places.items()}
    rows = header.table.rows[header.start : header.start + 20]
    headings = (
        Heading(
            answer_key("column", header.layout.name, text),
            text,
            list(dict.fromkeys(row[x] for row in rows if row[x]))[:3],
            columns.get(x),
        )
        for x, text in enumerate(header.headings)
        if text
    )
    return list(islice(headings, _MOST_HEADINGS))


def _columns(layout: Layout) -> list[str]:
    others = (c for form in layout.forms if isinstance(form, OtherColumns) for c in form.columns)
    return list(dict.fromkeys((*layout.columns, *layout.optional, *others)))


def _likeliest(stranger: Stranger) -> str | None:
    names = {
        spelling: name for name, second in stranger.choices.items() for spelling in (name, second)
    }
    return names.get(closest(stranger.key.partition(":")[2], names) or "")


def field_name(key: str) -> str:
    """A key holds users' text, which a browser would alter in a field's name."""
    return _ANSWER + quote(key, safe="")


def posted_answers(posted: Submission) -> dict[str, list[str]]:
    """By key."""
    return {
        storable(unquote(name.removeprefix(_ANSWER))): values
        for name, values in posted.fields.items()
        if name.startswith(_ANSWER)
    }
