"""The dispatcher's word on a crew, which goes before what the plan in force says of it."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta

from sqlalchemy.orm import Session

from app.core.errors import ConflictError, Link
from app.core.i18n import N_, _
from app.core.i18n.formats import duty_clock
from app.models import Correction, Replan, Said, User
from app.services.audit.log import record
from app.services.railways.locking import lock_to_change, refuse_archived
from app.services.railways.naming import form_fault
from app.services.replanning.past import Report, night_of
from solver.crew import BasicDuty, Case, review_duty
from solver.crew.case import DAY
from solver.errors import BadInputError
from solver.tables.cells import CellError, parse_clock

_LONGEST_DELAY = 12 * 3600


def hold(session: Session, replan: Replan) -> None:
    """Changes to it take turns with all others on its railway."""
    lock_to_change(session, replan.phase)
    session.refresh(replan)
    refuse_archived(replan.incident)


def hold_unissued(session: Session, replan: Replan) -> None:
    hold(session, replan)
    if replan.publication:
        message = _(
            "%(name)s has issued this plan, so its board no longer changes. Plan from now again.",
            name=replan.publication.author.name,
        )
        raise ConflictError(message, Link(replan.incident.path, replan.incident.name))


def is_open(correction: Correction, replan: Replan) -> bool:
    """Whether it can be undone. A move that an issued plan was built on is part of the past."""
    if correction.undone_at or replan.publication_id:
        return False
    if correction.replan_id == replan.id or correction.said == Said.GONE:
        return True
    return correction.until is not None and correction.until > replan.moment


def reports(replan: Replan, corrections: Iterable[Correction]) -> dict[str, Report]:
    """By duty's key. Where an earlier planning found a crew is in the plan in force already."""
    found: dict[str, Report] = {}
    for one in corrections:
        own = one.replan_id == replan.id
        if one.undone_at or (one.said == Said.ELSEWHERE and not own and one.key not in found):
            continue
        report = replace(found.get(one.key, Report()), gone=one.said == Said.GONE)
        if one.until:
            report = replace(report, until=one.until)
        if own and one.station:
            report = replace(report, station=one.station)
        if own and one.missed is not None:
            missed = one.missed if report.missed is None else min(one.missed, report.missed)
            report = replace(report, missed=missed)
        found[one.key] = report
    return found


def read_correction(case: Case, basic: BasicDuty, typed: dict[str, str]) -> Correction:
    """`case` is as the board shows it. Raise `BadInputError` if the correction cannot be."""
    said, now = typed["said"], case.now_on(basic.date)
    correction = Correction(duty=basic.name, day=basic.date, said=said, station="")
    if typed["missed"]:
        worked = case.worked.get(basic.key)
        steps = review_duty(case, worked).steps if worked else ()
        if typed["missed"] not in {str(step.start) for step in steps if step.start < now}:
            raise _fault(_("Did not take"), _("is no longer among the crew’s legs. Choose again"))
        correction.missed = int(typed["missed"])
    if said == Said.ELSEWHERE:
        if typed["station"] not in case.stations:
            raise _fault(_("Station"), _("Choose one of the railway’s stations."), typed["station"])
        if now < 0:
            raise _fault(_("Station"), _("The duty’s date has not begun yet."))
        correction.station = typed["station"]
    elif said == Said.LATE:
        correction.until = _until(case, basic, typed["until"])
    elif said != Said.GONE:
        raise _fault(_("Correction"), _("Say what has happened to the crew."), said)
    return correction


def _until(case: Case, basic: BasicDuty, text: str) -> datetime:
    """The first such time of day after now, or after the duty's date begins."""
    try:
        clock = parse_clock(text) % DAY
    except CellError as error:
        raise _fault(_("Late until"), error.args[0], text) from None
    planned = next((duty for duty in case.previous if duty.key == basic.key), None)
    worked, now = case.worked.get(basic.key), case.now_on(basic.date)
    night, after = night_of(case, planned, worked), max(now, 0)
    until = after + ((clock - after) % DAY or DAY)
    due = night[1] if night else after if worked else max(after, (planned or basic).clock_in)
    if until > due + _LONGEST_DELAY or until >= 2 * DAY:
        message = _("is not after the moment that is planned from, or is over 12 hours late")
        raise _fault(_("Late until"), message, text)
    if night and 2 * now < sum(night) < 2 * until:
        message = _(
            "The crew sleeps first, and the whole night would count as labour. Report this when "
            "you plan from %(time)s or later.",
            time=duty_clock(-(-sum(night) // 120) * 60 % DAY),
        )
        raise _fault(_("Late until"), message, text)
    assert basic.date
    return datetime.combine(basic.date, time()) + timedelta(seconds=until)


def _fault(label: str, message: str, value: str = "") -> BadInputError:
    return BadInputError([form_fault(label, message, value)])


def add_correction(session: Session, user: User, held: Replan, correction: Correction) -> None:
    correction.replan_id, correction.author = held.id, user
    session.add(correction)
    _changed(session, user, held, N_("Corrected a crew’s position"), correction)


def undo_correction(session: Session, user: User, held: Replan, correction: Correction) -> None:
    if is_open(correction, held):
        correction.undone_at, correction.undone_by = datetime.now(UTC), user
        _changed(session, user, held, N_("Undid a correction"), correction)


def _changed(
    session: Session, user: User, replan: Replan, action: str, correction: Correction
) -> None:
    replan.version += 1
    record(session, user, action, f"{replan.incident.name}: {correction.key}", replan.path)
    session.flush()
