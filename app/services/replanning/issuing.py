"""From a board to a run, and from its plan to a publication with its calls."""

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import Replan, ReplanRun, Run, StoredPlan, User
from app.services.plans.crew_plan import crew_plan
from app.services.publishing.changes import RefusedError, publish
from app.services.publishing.fitness import Fitness, fitness_of
from app.services.publishing.lookup import standing
from app.services.replanning.calls import call_list, new_call
from app.services.replanning.corrections import hold, hold_unissued
from app.services.replanning.lookup import issued_before, last_run, plan_of
from app.services.replanning.opening import refuse_going_back
from app.services.replanning.situation import situation_of
from app.services.rosters.almanac import almanac_of
from app.services.runs import lifecycle
from app.services.runs.control import cancel_run, start_run
from app.services.runs.form import RunForm
from app.services.runs.limits import longest_time_limit
from solver.crew.reading.limits import LIMITS
from solver.tables import from_json

# A search that is done ends sooner. One that is stopped too soon leaves trips uncovered.
_USUAL_SECONDS, _LONGER = 60, 3
# The crews are at work or on call already, so what counts is how many must be told.
AIMS = {"goal": "least_change", "cost_working_day": "0", "cost_changed_duty": "1"}


def usual_seconds() -> int:
    return min(_USUAL_SECONDS, longest_time_limit())


def longer_seconds(run: Run) -> int | None:
    """A time limit for another try, if the run's own cut it short and a longer is allowed."""
    if not run.cut_short or run.stop_requested or not run.time_limit:
        return None
    seconds = min(max(_USUAL_SECONDS, round(_LONGER * run.time_limit)), longest_time_limit())
    return seconds if seconds > run.time_limit else None


def start(
    session: Session, user: User, replan: Replan, time_limit: str = "", hurried: bool = True
) -> Run:
    """It takes the place of a run that is still going. Raise `BadInputError` for a fault."""
    hold_unissued(session, replan)
    refuse_going_back(session, replan.incident, replan.crew, replan.moment)
    earlier, span = last_run(session, replan), situation_of(session, replan).span
    limit = time_limit or str(usual_seconds())
    form = RunForm(goal="least_change", time_limit=limit, rules=AIMS, hurried=hurried)
    run = start_run(session, span, form, user)
    if earlier and (going := lifecycle.locked(session, earlier.run_id)):
        cancel_run(session, user, going)
    session.add(ReplanRun(run=run, replan_id=replan.id, version=replan.version))
    return run


def set_limits_aside(stored: StoredPlan) -> bool:
    """Whether its run went without any of the case's limits."""
    cases = stored.case.tables, found(stored.run).tables
    own, read = (from_json({LIMITS.name: each[LIMITS.name]})[LIMITS.name] for each in cases)
    return len(read.rows) < len(own.rows)


def staleness(session: Session, replan: Replan, stored: StoredPlan, fitness: Fitness) -> str:
    """Why an unissued plan must be made again, if it must. No reason can waive these."""
    almanac, dates = almanac_of(session, replan.phase.basic_plan), stored.case.duty_dates
    then = {duty for duty in crew_plan(stored).case.previous if duty.date in dates}
    moved = then != {duty for day in dates for duty in almanac.duties_on(day) or ()}
    later = any(other.moment > replan.moment for other in issued_before(session, replan))
    rivals = (each for each in almanac.live if set(almanac.held_duties(each)) & set(dates))
    if (moved or later) and (rival := next(rivals, None)):
        return _(
            "%(name)s has since published plan %(id)s, which the crews now work by.",
            name=rival.author.name,
            id=rival.plan_id,
        )
    if session.get_one(ReplanRun, stored.run_id).version != replan.version:
        return _("The board has changed since this plan was made.")
    if moved or not fitness.current:
        return _("A timetable, the rules or the crews have changed since this plan was made.")
    return ""


def in_force_still(session: Session, replan: Replan, stored: StoredPlan) -> bool:
    """It is the plan that was issued. Publishing it again, for new notices, changes no duty."""
    live = almanac_of(session, replan.phase.basic_plan).live
    issued = replan.publication and replan.publication.plan_id == stored.id
    return bool(issued) and any(each.plan_id == stored.id for each in live)


def issue(session: Session, user: User, replan: Replan, plan: str, reason: str, seen: str) -> None:
    """`plan` is the id of the one that the user saw. Raise `RefusedError` if it cannot go out."""
    hold(session, replan)
    stored = plan_of(session, replan)
    if replan.publication and stored and str(stored.id) == plan:
        if in_force_still(session, replan, stored):
            return
        raise RefusedError(_("A later plan has replaced this one. Plan from now again."))
    if replan.publication:
        raise RefusedError(
            _(
                "%(name)s has already issued plan %(id)s from this board. Plan from now again.",
                name=replan.publication.author.name,
                id=replan.publication.plan_id,
            )
        )
    if stored is None or str(stored.id) != plan:
        raise RefusedError(_("Another plan has taken the place of the one that you saw."))
    if stale := staleness(session, replan, stored, fitness_of(session, stored)):
        raise RefusedError(stale)
    lines, phase = call_list(session, replan, stored), stored.case.phase
    assert phase
    replan.publication = publish(
        session, user, phase, stored, reason, standing(session, stored), seen
    )
    session.add_all(new_call(replan, line.change) for line in lines if line.change.is_news)
    session.flush()
