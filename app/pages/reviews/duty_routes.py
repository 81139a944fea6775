"""Stepping through a depot's duties, and giving each a verdict."""

from dataclasses import dataclass
from statistics import fmean

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import StoredPlan, User
from app.pages.crew.frame import plan_page
from app.pages.reviews.comment_routes import CHANGED
from app.pages.reviews.discussion import discussion
from app.services.plans.crew_plan import crew_plan
from app.services.plans.plan_dates import plan_on
from app.services.plans.subjects import Subject
from app.services.reviews import verdicts
from app.services.reviews.distinct import Distinct, holds_on, kept_duties, to_review
from app.services.reviews.marks import Mark, Marks, marks
from app.services.reviews.measures import measure
from app.services.reviews.subjects import DUTY, subjects_of
from app.services.reviews.verdicts import CONCERN, FINE, REASONS, UNWORKABLE, VERDICTS, review_path
from app.web.access import Reader, Reviewer
from app.web.context import current_request
from app.web.paths import TheCrewPlan
from app.web.replies import page, see_other
from app.web.requests import Posted, Submission, Transaction

LONGEST_NOTE = 300

router = APIRouter()


@dataclass(frozen=True)
class Said:
    """The verdict form as it was sent. A blank verdict with no error takes the old one back."""

    verdict: str = ""
    reason: str = ""
    note: str = ""
    error: str = ""


@router.get("/plans/{plan_id}/review/duty")
def show_duty(
    user: Reader, session: Transaction, stored: TheCrewPlan, duty: str = "", depot: str = ""
) -> Response:
    """With a depot alone, it opens the first duty there that waits for a verdict."""
    if duty:
        return _duty_page(session, user, stored, _subject(stored, duty))
    names = list(_of_depot(stored, depot))
    first = _next_waiting(names, marks(session, stored)) or found(next(iter(names), None))
    return see_other(review_path(stored, first))


@router.get("/plans/{plan_id}/review/panel")
def show_panel(user: Reader, session: Transaction, stored: TheCrewPlan, duty: str = "") -> Response:
    context = _context(session, user, stored, _subject(stored, duty))
    return page("reviews/panel.html", **context)


@router.post("/plans/{plan_id}/review/duty")
def give_verdict(
    user: Reviewer, session: Transaction, stored: TheCrewPlan, posted: Posted, duty: str = ""
) -> Response:
    subject, said = _subject(stored, duty), _said(posted)
    if not user.may_review(stored.case.railway_id, subject.depot):
        raise HTTPException(403, _("You may judge only the duties of your own depots."))
    if duty not in crew_plan(stored).open:
        raise HTTPException(409, _why_needless(stored, duty))
    if not said.error:
        verdicts.judge(session, user, stored, subject, said.verdict, said.reason, said.note)
    if current_request().is_htmx:
        response = page("reviews/verdict.html", **_context(session, user, stored, subject, said))
        response.headers.update({} if said.error else CHANGED)
        return response
    if said.error:
        return _duty_page(session, user, stored, subject, said)
    if not said.verdict:
        return see_other(review_path(stored, duty))
    names = list(_of_depot(stored, subject.depot, subject))
    if waiting := _next_waiting(names, marks(session, stored), duty):
        return see_other(review_path(stored, waiting, after=duty))
    done = _("Every duty of depot %(depot)s has a verdict.", depot=subject.depot)
    return see_other(f"{stored.path}/review", done)


def _said(posted: Submission) -> Said:
    verdict, reason, note = map(posted.text, ("verdict", "reason", "note"))
    if posted.text("take_back"):
        return Said()
    if len(note) > LONGEST_NOTE:
        return Said(verdict, reason, note, _("Keep it to %(most)s characters.", most=LONGEST_NOTE))
    if posted.text(FINE):
        return Said(FINE, "", note)
    if verdict not in (CONCERN, UNWORKABLE):
        return Said("", reason, note, _("Choose a verdict."))
    if reason not in REASONS:
        return Said(verdict, "", note, _("Choose the reason."))
    error = _("Say in the note what the reason is.") if reason == "other" and not note else ""
    return Said(verdict, reason, note, error)


def _subject(stored: StoredPlan, duty: str) -> Subject:
    found(crew_plan(stored).duties.get(duty))
    return subjects_of(stored, DUTY)[duty]


def _of_depot(stored: StoredPlan, depot: str, chosen: Subject | None = None) -> Distinct:
    """Those that need a verdict. The `chosen` duty stands for the same duty on other dates."""
    subjects = subjects_of(stored, DUTY)
    return {
        chosen.name if chosen and chosen.stands_for(subjects[key]) else key: alike
        for key, alike in to_review(stored).items()
        if alike[0].depot == depot
    }


def _next_waiting(names: list[str], marked: Marks, after: str = "") -> str:
    """It goes round to the start, for the duties that were skipped."""
    place = names.index(after) if after in names else -1
    others = names[place + 1 :] + names[: max(place, 0)]
    return next((name for name in others if not marked[name].current), "")


def _context(
    session: Session, user: User, stored: StoredPlan, subject: Subject, said: Said | None = None
) -> dict[str, object]:
    marked, shown = marks(session, stored), crew_plan(stored)
    mark, own = marked[subject.name], user.may_review(stored.case.railway_id, subject.depot)
    if not (said and said.error):
        note = mark.given.note if mark.given and mark.current not in ("", FINE) else ""
        said = Said(mark.current, mark.reason if mark.current else "", note)
    replaced = mark.given and verdicts.replaced_by(session, stored, mark.given)
    return {
        "stored": stored,
        "subject": subject,
        "marks": marked,
        "mark": mark,
        "said": said,
        "replaced": replaced and Mark(replaced),
        "before": _as_judged(session, mark),
        "may_judge": own and not stored.case.archived and subject.name in shown.open,
        "needless": _why_needless(stored, subject.name),
        "alike": holds_on(shown, subject.name),
        "talk": discussion(session, user, stored, subject),
        "verdicts": VERDICTS,
        "reasons": REASONS,
    }


def _why_needless(stored: StoredPlan, key: str) -> str:
    """Blank if the duty needs a verdict, on this date or another."""
    shown = crew_plan(stored)
    if key in shown.closed:
        return _("This duty has no work left, so it takes no verdict.")
    if key not in shown.open:
        return _("This plan does not settle that date, so the duty takes no verdict here.")
    kept = kept_duties(stored)
    if all(duty.key in kept for duty in holds_on(shown, key)):
        return _("This duty is kept as it was, so it needs no verdict.")
    return ""


def _as_judged(session: Session, mark: Mark) -> Subject | None:
    """The duty that a stale verdict was for."""
    if not (mark.given and mark.stale):
        return None
    return subjects_of(session.get_one(StoredPlan, mark.given.plan_id), DUTY)[mark.given.duty]


def _duty_page(
    session: Session, user: User, stored: StoredPlan, subject: Subject, said: Said | None = None
) -> Response:
    shown, names = crew_plan(stored), _of_depot(stored, subject.depot, subject)
    duty = shown.duties[subject.name]
    day = plan_on(shown, shown.frozen.date_of(duty))
    peers = [k for k, d in day.duties.items() if (d.depot, d.kind) == (duty.depot, duty.kind)]
    return plan_page(
        session,
        stored,
        "reviews/duty.html",
        422 if said else 200,
        **_context(session, user, stored, subject, said),
        names=list(names),
        distinct=names,
        measures=measure(shown.case, duty),
        mean_labour=fmean(shown.review(name).labour for name in peers),
    )
