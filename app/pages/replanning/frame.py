"""The header and tabs that the board and the call list share, and how they stay up to date."""

from hashlib import sha256

from fastapi import Response
from sqlalchemy.orm import Session

from app.models import Replan
from app.pages.replanning.wording import station_name, when
from app.services.railways.clock import local, local_now
from app.services.replanning.issuing import in_force_still
from app.services.replanning.lookup import (
    calls_of,
    issued_around,
    last_run,
    plan_of,
    successor,
)
from app.web.context import current_request
from app.web.replies import page


def replan_page(
    session: Session, replan: Replan, template: str, status: int = 200, /, **context: object
) -> Response:
    """`template` extends replanning/frame.html."""
    railway, started, today = replan.railway, last_run(session, replan), replan.moment.date()
    stored = plan_of(session, replan)
    return page(
        template,
        status,
        replan=replan,
        stamp=_stamp(session, replan),
        run=started and started.run,
        stored=stored,
        replaced=stored and replan.publication and not in_force_still(session, replan, stored),
        newer=successor(session, replan),
        clock=None if replan.incident.exercise_at else local_now(railway),
        when=lambda moment: when(moment, today),
        at=lambda instant: when(local(railway, instant).replace(second=0, microsecond=0), today),
        station_name=station_name,
        **context,
    )


def unchanged(session: Session, replan: Replan, seen: str) -> Response | None:
    """The answer to a page that asks whether another dispatcher has done anything."""
    same = current_request().is_htmx and seen == _stamp(session, replan)
    return Response(status_code=204) if same else None


def _stamp(session: Session, replan: Replan) -> str:
    """It changes each minute too, as calls fall due."""
    started, stored = last_run(session, replan), plan_of(session, replan)
    state = (
        replan.version,
        started and (started.run_id, started.run.active),
        stored and stored.id,
        [one.id for one in issued_around(session, replan.railway, replan.crew, replan.moment)],
        sorted(key for key, call in calls_of(session, replan).items() if call.told_at),
        f"{local_now(replan.railway):%H:%M}",
    )
    return sha256(repr(state).encode()).hexdigest()[:16]
