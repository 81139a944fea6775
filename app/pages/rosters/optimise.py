"""A roster's rules, the runs that optimise it under them, and adopting a result."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.core.paging import paginate
from app.models import Roster, Run, StoredCase, StoredPlan
from app.pages.planners.rule_fields import fields_of, in_the_forms_words
from app.pages.rosters.frame import HeldRoster, TheRoster, roster_page, title_of
from app.pages.runs.planning import View, Viewed
from app.services.accounts.edits import Edit
from app.services.planners.rosters import ROSTERS
from app.services.plans.store import read_frozen_case, read_stored_plan
from app.services.rosters import adopting, cycle, optimising
from app.services.rosters.changes import edit_key, note
from app.services.rosters.lookup import calendar_of, members_of
from app.services.runs.control import start_run
from app.services.runs.form import RunForm
from app.web.access import Dispatcher, Reader
from app.web.paths import ThePlan
from app.web.replies import page, see_other
from app.web.requests import Posted, Submission, Transaction
from solver.errors import BadInputError, Fault
from solver.rosters.lived import lived

router = APIRouter()
_RUNS_A_PAGE = 10


@router.get("/rosters/{roster_id}/optimise")
def show_rules(user: Reader, session: Transaction, roster: TheRoster, view: Viewed) -> Response:
    edit = Edit.begin(session, edit_key(roster, "rules"))
    session.refresh(roster)
    return _page(session, roster, edit, view)


def _page(
    session: Session, roster: Roster, edit: Edit, view: View, keep_groups: bool = True
) -> Response:
    own, cycles = optimising.rules_of(session, roster), cycle.from_json(roster.cycles)
    query = select(Run).join(StoredCase).filter_by(roster_id=roster.id).order_by(Run.id.desc())
    earlier = session.scalar(query.where(Run.id == view.run)) if view.run else None
    form = view.form or RunForm()
    if earlier:
        form = RunForm.model_validate(earlier.form | {"rules": optimising.rules_of_run(earlier)})
    runs = paginate(session, query, view.page_number, _RUNS_A_PAGE)
    made = select(StoredPlan).where(StoredPlan.run_id.in_([run.id for run in runs]))
    return roster_page(
        roster,
        "optimise.html",
        409 if edit.conflict else view.status,
        edit=edit,
        form=form,
        profile=ROSTERS,
        groups=fields_of(ROSTERS, own, form, view.faults, {}),
        faults=[in_the_forms_words(ROSTERS, fault) for fault in view.faults],
        grouped=len(cycles) > 1,
        keep_groups=keep_groups,
        has_duties=bool(calendar_of(session, roster).weekday.duties),
        present=optimising.judge_own(session, roster, cycles),
        runs=runs,
        plans={plan.run_id: plan for plan in session.scalars(made)},
    )


def _typed(session: Session, roster: Roster, posted: Submission) -> RunForm:
    """A field that is missing, or emptied where blank means nothing, has the roster's value."""
    rules = optimising.rules_of(session, roster)
    for name, rule in ROSTERS.rules.items():
        if (key := f"rule_{name}") in posted.fields and (posted.text(key) or not rule.default):
            rules[name] = posted.text(key)
    return RunForm(rules=rules, seed=posted.text("seed"), time_limit=posted.text("time_limit"))


@router.post("/rosters/{roster_id}/cycle/draft")
def optimise(
    user: Dispatcher, session: Transaction, roster: HeldRoster, posted: Posted
) -> Response:
    form, keep_groups = _typed(session, roster, posted), bool(posted.text("keep_groups"))
    if not calendar_of(session, roster).weekday.duties:
        return see_other(f"{roster.path}/optimise")
    try:
        with session.begin_nested():
            optimising.refuse_bad_rules(session, roster, form.rules)
            case = optimising.roster_case(session, roster, keep_groups)
            return see_other(start_run(session, case, form, user).path)
    except BadInputError as error:
        edit = Edit.begin(session, edit_key(roster, "rules"))
        return _page(session, roster, edit, View(form=form, faults=error.faults), keep_groups)


@router.post("/rosters/{roster_id}/rules")
def save_rules(
    user: Dispatcher, session: Transaction, roster: HeldRoster, posted: Posted
) -> Response:
    form = _typed(session, roster, posted)
    edit = Edit.resume(session, edit_key(roster, "rules"), posted.edit_version)
    faults: Sequence[Fault] = ()
    try:
        optimising.refuse_bad_rules(session, roster, form.rules)
    except BadInputError as error:
        faults = error.faults
    if faults or edit.conflict:
        view = View(form=form, faults=faults)
        return _page(session, roster, edit, view, bool(posted.text("keep_groups")))
    roster.rules = ROSTERS.spelt(form.rules)
    note(session, user, roster, N_("Changed a roster’s rules"), "", "rules")
    return see_other(f"{roster.path}/optimise", _("Saved."))


def result_page(session: Session, stored: StoredPlan) -> Response:
    """Beside the present cycle, both judged by the run's rules. The roster may be gone."""
    made, case, roster = read_stored_plan(stored), read_frozen_case(stored), stored.case.roster
    shown: dict[str, object] = {
        "stored": stored,
        "profile": ROSTERS,
        "figures": stored.summary,
        "cycles": {g: [*zip(d, lived(case, d), strict=True)] for g, d in made.cycles.items()},
        "roster": roster,
        **dict.fromkeys(("present", "reasons", "adopted")),
    }
    if roster:
        rules, cycles = optimising.rules_of_run(found(stored.run)), cycle.from_json(roster.cycles)
        reasons = adopting.against_adopting(session, roster, made, rules)
        today = optimising.judge(session, roster, new := optimising.as_cycles(made), rules)
        places = adopting.new_places(members_of(session, roster), made)
        shown |= {
            "title": title_of(roster),
            "present": optimising.judge(session, roster, cycles, rules),
            "figures": stored.summary if reasons or not today else today.figures,
            "reasons": reasons,
            "adopted": cycle.to_json(new) == roster.cycles,
            "moved": [m.number for m, to in places.items() if to and to != (m.group, m.position)],
            "unplaced": [m.number for m, to in places.items() if not to],
            "vacant": sum(map(len, made.cycles.values())) - sum(map(bool, places.values())),
            "edit": Edit.begin(session, edit_key(roster, "cycle")),
        }
    return page("rosters/result.html", 200, **shown)


@router.post("/rosters/{roster_id}/adopt/{plan_id}")
def adopt(
    user: Dispatcher, session: Transaction, roster: HeldRoster, stored: ThePlan, posted: Posted
) -> Response:
    run = found(stored.run if stored.case.roster_id == roster.id else None)
    if Edit.resume(session, edit_key(roster, "cycle"), posted.edit_version).conflict:
        notice = _("Nothing was adopted: the present cycle has just been changed. Compare again.")
        return see_other(stored.path, notice)
    adopting.adopt(session, user, roster, read_stored_plan(stored), optimising.rules_of_run(run))
    return see_other(
        f"{roster.path}/cycle", _("Saved. Months that are rolled out stay as they are.")
    )
