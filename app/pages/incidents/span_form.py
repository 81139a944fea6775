"""The dates on a run form, and what the form says of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.i18n.formats import short_days
from app.models import Phase, Run, StoredCase, StoredPlan
from app.pages.incidents.phase_form import read_date
from app.pages.runs.planning import View
from app.services.incidents.joins import end_in_words, start_in_words
from app.services.incidents.outline import Border
from app.services.incidents.span_assembly import SpanAssembly
from app.services.incidents.spans import Span, span_of
from app.services.rosters.almanac import almanac_of
from app.services.rosters.dates import today
from app.services.rosters.presence import presence_in_words
from solver.errors import BadInputError, Fault

_FEW_DATES = 3


@dataclass(frozen=True)
class SpanForm:
    """As typed. `repeating` asks for one day that stands for all of the phase's."""

    first: str
    last: str
    repeating: bool = False

    @classmethod
    def of(cls, span: Span, repeating: bool = False) -> Self:
        return cls(span.first.isoformat(), span.last.isoformat(), repeating)

    def span(self, session: Session, phase: Phase) -> Span:
        """Raise `BadInputError`."""
        faults: list[Fault] = []
        first = read_date(_("First day"), self.first, faults)
        last = read_date(_("Last day"), self.last, faults)
        if faults:
            raise BadInputError(faults)
        return span_of(session, phase, first, last)


@dataclass(frozen=True)
class Said:
    """Each of `points` has a kind, as a plan's checks do, and a sentence."""

    points: Sequence[tuple[str, str]] = ()
    faults: Sequence[Fault] = ()


def said_of(session: Session, phase: Phase, form: SpanForm) -> Said:
    if form.repeating:
        text = _(
            "One day stands for every date of the phase, under its timetable for every day. "
            "The nights at either end are left to arrange."
        )
        absent = _("It gives work to every basic duty, whoever is absent on some of the dates.")
        return Said([("warn", text), ("info", absent)])
    try:
        span = form.span(session, phase)
        assembly = SpanAssembly(session, span)
    except BadInputError as error:
        return Said(faults=error.faults)
    outline = assembly.outline
    kinds = {Border.IN_FORCE: "good", Border.UNPUBLISHED: "info", Border.NO_LEGS: "warn"}
    points = [
        (kinds[outline.start], start_in_words(outline.start, span.first)),
        (kinds[outline.end], end_in_words(outline.end, span.last)),
    ]
    people = presence_in_words(assembly.present.presence, span.dates, bool(outline.almanac.rosters))
    points += (("info", text) for text in people)
    if taken := [day for day in span.dates if outline.almanac.publication_on(day)]:
        text = _(
            "Published already: %(dates)s. That stays in force until you publish the new plan.",
            dates=short_days(taken),
        )
        points.append(("info", text))
    if span.first <= today(phase.railway) <= span.last:
        text = _("Today is planned from its start, whatever crews have worked of it so far.")
        points.append(("warn", text))
    if len(span.dates) > _FEW_DATES:
        text = _(
            "The search may take many minutes for %(count)s dates. For a quick look, plan two or "
            "three with a time limit. You can also stop it at any time, and keep its best plan.",
            count=len(span.dates),
        )
        points.append(("info", text))
    return Said(points)


def is_published(session: Session, span: Span) -> bool:
    almanac = almanac_of(session, span.phase.basic_plan)
    return all(almanac.publication_on(day) for day in span.dates)


def earlier_case(session: Session, view: View) -> StoredCase | None:
    """That of the run or the plan that the form starts from."""
    source = session.get(Run, view.run) if view.run else None
    source_plan = session.get(StoredPlan, view.plan) if view.plan else None
    return made.case if (made := source or source_plan) else None


def dates_again(case: StoredCase) -> tuple[date, date]:
    """A span's, less those that are over or were planned from a moment, unless all are."""
    begun = case.planned_from.date() if case.planned_from else None
    ahead = [
        day for day in case.own_dates if day >= today(case.railway) and day != begun
    ] or case.own_dates
    return ahead[0], ahead[-1]
