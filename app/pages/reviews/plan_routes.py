"""The review of a whole plan: its progress, its rating, and the run that it leads to."""

from collections.abc import Mapping
from functools import partial

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.models import StoredPlan, User
from app.pages.crew.frame import plan_page
from app.pages.reviews.discussion import discussion
from app.services.audit.log import record
from app.services.plans.crew_plan import crew_plan
from app.services.railways.locking import lock_to_change
from app.services.reviews import ratings
from app.services.reviews.comments import threads_of
from app.services.reviews.concerns import concerns
from app.services.reviews.distinct import holds_on, kept_duties
from app.services.reviews.marks import marks, progress_of
from app.services.reviews.ratings import ASPECTS, SCORES
from app.services.reviews.subjects import WHOLE_PLAN, depots_in
from app.services.reviews.verdicts import REASONS
from app.services.runs.control import start_run
from app.services.runs.form import GOALS
from app.services.runs.proposal import Choices, Proposal
from app.web.access import Dispatcher, Reader, Reviewer
from app.web.paths import TheCrewPlan
from app.web.replies import see_other
from app.web.requests import Posted, Submission, Transaction
from solver.errors import BadInputError

_NEXT = "reviews/next.html"

router = APIRouter()


@router.get("/plans/{plan_id}/review")
def show_review(user: Reader, session: Transaction, stored: TheCrewPlan) -> Response:
    return _review_page(session, user, stored)


@router.post("/plans/{plan_id}/review/rating")
def rate_plan(
    user: Reviewer, session: Transaction, stored: TheCrewPlan, posted: Posted
) -> Response:
    if not _own_depots(user, stored):
        raise HTTPException(403, _("This plan has no duty of your depots."))
    typed = {aspect: posted.text(aspect) for aspect in ASPECTS}
    scores = {aspect: int(text) for aspect, text in typed.items() if text in map(str, SCORES)}
    if len(scores) < len(ASPECTS):
        return _review_page(session, user, stored, scores)
    ratings.rate(session, user, stored, scores)
    return see_other(f"{stored.path}/review", _("Your rating is saved."))


@router.get("/plans/{plan_id}/review/next")
def show_proposal(_user: Dispatcher, session: Transaction, stored: TheCrewPlan) -> Response:
    return _next_run(session, stored, Choices())


@router.post("/plans/{plan_id}/review/next")
def plan_again(
    user: Dispatcher, session: Transaction, stored: TheCrewPlan, posted: Posted
) -> Response:
    """Without `start`, it shows what the choices come to."""
    starter = user if posted.text("start") else None
    return _next_run(session, stored, _choices(posted), starter)


def _choices(posted: Submission) -> Choices:
    names, goal = [name for name in posted.fields if name.startswith("value:")], posted.text("goal")
    return Choices(
        shown=frozenset(posted.fields.get("shown", ())),
        ticked=frozenset(posted.fields.get("on", ())),
        values={name.removeprefix("value:"): posted.text(name) for name in names},
        goal="" if goal == posted.text("suggested_goal") else goal,
    )


def _next_run(
    session: Session, stored: StoredPlan, choices: Choices, starter: User | None = None
) -> Response:
    try:
        if starter:
            lock_to_change(session, stored.case)
        proposal = Proposal(session, stored, choices)
        faults = proposal.settled.faults
        if starter and not faults and not proposal.drops_a_ticked_lock:
            run = start_run(session, proposal.target, proposal.settled.form, starter)
            path = f"{stored.path}/review"
            record(session, starter, N_("Planned again from a review"), stored.case.name, path)
            return see_other(run.path)
    except BadInputError as error:
        return plan_page(session, stored, _NEXT, 409, proposal=None, faults=error.faults)
    context = {"proposal": proposal, "faults": faults, "goals": GOALS, "reasons": REASONS}
    held = starter is not None and not faults
    return plan_page(session, stored, _NEXT, 422 if starter else 200, held=held, **context)


def _own_depots(user: User, stored: StoredPlan) -> set[str]:
    return {d for d in depots_in(stored) if user.may_review(stored.case.railway_id, d)}


def _review_page(
    session: Session, user: User, stored: StoredPlan, scores: Mapping[str, int] | None = None
) -> Response:
    """`scores` are those of a rating that lacks some."""
    shown, marked = crew_plan(stored), marks(session, stored)
    rated = ratings.ratings_of(session, stored)
    return plan_page(
        session,
        stored,
        "reviews/review.html",
        200 if scores is None else 422,
        marks=marked,
        progress=progress_of(stored, marked),
        holds_on=partial(holds_on, shown),
        kept_count=len(kept_duties(stored)),
        own=_own_depots(user, stored),
        concerns=concerns(shown, marked),
        reasons=REASONS,
        talk=discussion(session, user, stored, WHOLE_PLAN),
        on_duties=threads_of(session, stored, lambda p: p.open and p.subject and p.subject.name),
        ratings=rated,
        aspects=ASPECTS,
        scores=rated.by(user) if scores is None else scores,
        incomplete=scores is not None,
    )
