"""The publish page: where the plan stands, what is in its way, and what can be printed."""

from collections.abc import Iterator

from fastapi import Response
from sqlalchemy.orm import Session

from app.core.i18n import _, ngettext
from app.core.i18n.formats import listed
from app.models import Phase, ReviewRequest, StoredPlan
from app.pages.crew.frame import plan_page
from app.services.incidents.joins import loose_ends
from app.services.plans import states
from app.services.plans.approvals import approvals_of, depots_concerned
from app.services.plans.crew_plan import crew_plan
from app.services.publishing.changed_work import changed_schedules
from app.services.publishing.changes import (
    LONGEST_REASON,
    ReasonError,
    RefusedError,
)
from app.services.publishing.edition import Edition
from app.services.publishing.findings import obstacle
from app.services.publishing.fitness import fitness_of
from app.services.publishing.handout import Handout, read_handout
from app.services.publishing.lookup import publications_of, replaced_dates, rivals
from app.services.reviews.marks import marks, progress_of
from app.services.rosters.almanac import almanac_of
from app.services.rosters.crews import Crews, crews_of
from app.services.rosters.staffed import Staffing


def publish_page(
    session: Session,
    phase: Phase,
    stored: StoredPlan,
    refusal: RefusedError | None = None,
    reason: str = "",
) -> Response:
    publications = publications_of(session, *stored.case.phase_ids)
    almanac = almanac_of(session, phase.basic_plan)
    own = next((each for each in publications if each.plan_id == stored.id), None)
    approvals, depots = approvals_of(session, stored), depots_concerned(stored)
    crews, fitness = crews_of(session, phase, stored), fitness_of(session, stored)
    today = Handout.of(fitness, crews.schedules)
    handout = read_handout(own.handout) if own else today
    in_force = almanac.version_in_force(stored) or own
    replaced = replaced_dates(almanac, in_force) if in_force else frozenset()
    edition = Edition(stored, crew_plan(stored), handout, own, replaced=replaced)
    about_reason = isinstance(refusal, ReasonError)
    return plan_page(
        session,
        stored,
        "publishing/publish.html",
        status=200 if refusal is None else 422 if about_reason else 409,
        phase=phase,
        state=states.state_of(session, stored),
        steps=list(states.State),
        sent=session.get(ReviewRequest, stored.id),
        depots=depots,
        approvals=approvals,
        verdicts={each.depot: each for each in progress_of(stored, marks(session, stored))},
        fitness=fitness,
        obstacle=obstacle(fitness),
        cautions=[*loose_ends(almanac, stored.case), *_cautions(crews, fitness.staffing)],
        publications=publications,
        own=own,
        rivals=rivals(almanac, stored),
        in_force=in_force,
        replaced=replaced,
        held={each: almanac.held(each) for each in almanac.live},
        drifted=handout != today,
        renotified=changed_schedules(session, edition),
        notified={schedule.depot for schedule in handout.schedules},
        refusal="" if about_reason else str(refusal or ""),
        reason_error=str(refusal) if about_reason else "",
        reason=reason,
        longest_reason=LONGEST_REASON,
    )


def _cautions(crews: Crews, staffing: Staffing) -> Iterator[str]:
    """What a dispatcher should know, though it does not stop a publication."""
    if crews.unrostered:
        depots = listed(crews.unrostered)
        yield _("No crew members are rostered at %(depots)s, so none gets a notice.", depots=depots)
    if crews.blank:
        yield _("The attendance table lacks dates in or next to the phase.")
    if count := len(staffing.doubled):
        yield ngettext(
            "On %(num)s occasion, a duty has more than one crew member.",
            "On %(num)s occasions, a duty has more than one crew member.",
            count,
        )
    if count := sum(straddle.needs_arranging for __, straddle in crews.straddles):
        yield ngettext(
            "%(num)s overnight duty across a change of phase needs arranging.",
            "%(num)s overnight duties across a change of phase need arranging.",
            count,
        )
