"""Comments, as fragments for any planner's plan page.

A refused form comes back with status 200, since htmx is set to ignore any other.
"""

import re

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import StoredPlan, User
from app.pages.reviews.discussion import Discussion, discussion
from app.services.plans.subjects import Subject
from app.services.reviews import comments
from app.services.reviews.comments import Placed
from app.services.reviews.subjects import WHOLE_PLAN, subjects_of
from app.web.access import Reader
from app.web.paths import ThePlan
from app.web.replies import page
from app.web.requests import Id, Posted, Submission, Transaction

LONGEST_COMMENT = 2000
# The event on which a page draws its marks again.
CHANGED = {"HX-Trigger": "review-changed"}

router = APIRouter()


@router.get("/plans/{plan_id}/comments")
def show_comments(
    user: Reader, session: Transaction, stored: ThePlan, kind: str = "", name: str = ""
) -> Response:
    subject = found(subjects_of(stored, kind).get(name))
    return page("reviews/comments.html", talk=discussion(session, user, stored, subject))


@router.post("/plans/{plan_id}/comments")
def start_thread(
    user: Reader,
    session: Transaction,
    stored: ThePlan,
    posted: Posted,
    kind: str = "",
    name: str = "",
) -> Response:
    subject = found(subjects_of(stored, kind).get(name))
    talk, leg, text = _writable(user, stored, subject), posted.text("leg"), _text(posted)
    error = _error(text) or ("" if leg in ("", *subject.legs) else _("It has no such leg."))
    if error:
        return page("reviews/started.html", talk=talk, placed=None, text=text, leg=leg, error=error)
    thread = comments.new_thread(stored, subject, leg)
    comment = comments.add_comment(session, user, stored, thread, text, _token(posted))
    placed = _placed(session, stored, comment.thread_id)
    return _changed("reviews/started.html", talk=talk, placed=placed, text="", leg="", error="")


@router.post("/plans/{plan_id}/comments/{thread_id}/replies")
def reply(
    user: Reader, session: Transaction, stored: ThePlan, thread_id: Id, posted: Posted
) -> Response:
    placed, text = _placed(session, stored, thread_id), _text(posted)
    talk = _answerable(session, user, stored, placed)
    if error := _error(text):
        return page("reviews/thread.html", talk=talk, placed=placed, text=text, error=error)
    comments.add_comment(session, user, stored, placed.thread, text, _token(posted))
    return _changed("reviews/thread.html", talk=talk, placed=placed, text="", error="")


@router.post("/plans/{plan_id}/comments/{thread_id}/resolved")
def resolve(
    user: Reader, session: Transaction, stored: ThePlan, thread_id: Id, posted: Posted
) -> Response:
    """A reply that is half written comes back with the thread."""
    placed = _placed(session, stored, thread_id)
    talk = _answerable(session, user, stored, placed)
    comments.set_resolved(session, user, stored, placed.thread, posted.text("resolved") == "yes")
    return _changed("reviews/thread.html", talk=talk, placed=placed, text=_text(posted), error="")


def _answerable(session: Session, user: User, stored: StoredPlan, placed: Placed) -> Discussion:
    others = comments.belongs_to_others(session, user, placed)
    return _writable(user, stored, placed.subject or WHOLE_PLAN, others)


def _writable(user: User, stored: StoredPlan, subject: Subject, others: bool = False) -> Discussion:
    if others or not comments.may_comment(user, stored, subject):
        raise HTTPException(403, _("You may comment only for your own depots."))
    return Discussion(stored, subject, (), may_write=True)


def _placed(session: Session, stored: StoredPlan, thread_id: int) -> Placed:
    threads = comments.threads_of(session, stored, lambda each: each.id == thread_id)
    return found(next(iter(threads), None))


def _text(posted: Submission) -> str:
    return posted.text("text").replace("\r\n", "\n")


def _error(text: str) -> str:
    if len(text) > LONGEST_COMMENT:
        return _("Keep it to %(most)s characters.", most=LONGEST_COMMENT)
    return "" if text else _("Write the comment first.")


def _token(posted: Submission) -> str:
    token = posted.text("token")
    return token if re.fullmatch("[0-9a-f]{32}", token) else Discussion.token()


def _changed(template: str, **context: object) -> Response:
    response = page(template, **context)
    response.headers.update(CHANGED)
    return response
