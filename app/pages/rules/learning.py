"""The page on which an admin takes rules and limits that are learned from a basic plan."""

from dataclasses import dataclass, field

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import BasicPlan
from app.pages.rules.choices import Choices
from app.pages.rules.saving import Hold, reason_error, refuse_archived
from app.services.railways.locking import lock_to_change
from app.services.rules import store
from app.services.upkeep import learning
from app.services.upkeep.rule_impact import Impact
from app.web.access import Admin
from app.web.paths import TheBasicPlan, TheRailway
from app.web.replies import page, see_other
from app.web.requests import Posted, Submission, Transaction
from solver.crew.learning import Lessons
from solver.crew.learning.settings import LimitEnd, RuleValue
from solver.errors import BadInputError, Fault

router = APIRouter()


@dataclass
class Form:
    """`source` is a digest of what the lessons rest on. With `faults` there is no `trial`."""

    basic: BasicPlan
    lessons: Lessons
    source: str
    choices: Choices
    reason: str
    edited: bool = False
    trial: learning.Trial | None = None
    faults: list[Fault] = field(default_factory=list)

    @property
    def of_network(self) -> list[str]:
        """The sentences of what would be written into the railway's tables."""
        keys = self.choices.taken.keys() | self.choices.brought
        taken = ((c.proposal.setting, c.value) for key, c in self.choices.items() if key in keys)
        return [s.sentence(value) for s, value in taken if type(s) not in (RuleValue, LimitEnd)]


@router.get("/railways/{railway_id}/rules/learn")
def choose_plan(_user: Admin, session: Transaction, railway: TheRailway) -> Response:
    refuse_archived(railway.archived)
    if teachers := learning.teachers(session, railway):
        return see_other(f"{teachers[0].path}/learn")
    return page("rules/nothing_to_learn.html", railway=railway)


@router.get("/basic-plans/{basic_id}/learn")
def show_proposals(_user: Admin, session: Transaction, basic: TheBasicPlan) -> Response:
    form = _form(session, basic)
    return _page(session, form, Hold()) if isinstance(form, Form) else form


@router.post("/basic-plans/{basic_id}/learn/preview")
def preview(_user: Admin, session: Transaction, basic: TheBasicPlan, posted: Posted) -> Response:
    form = _form(session, basic, posted)
    if not isinstance(form, Form):
        return Response(headers={"HX-Refresh": "true"})
    return page("rules/learn_preview.html", form=form, impacts=_impacts(session, form), typed=True)


@router.post("/basic-plans/{basic_id}/learn")
def save(user: Admin, session: Transaction, basic: TheBasicPlan, posted: Posted) -> Response:
    refuse_archived(basic.archived)
    lock_to_change(session, basic)
    store.lock_rules(session, basic.railway_id)
    form = _form(session, basic, posted)
    if not isinstance(form, Form):
        return form
    if held := _hold(form, posted):
        return _page(session, form, held)
    assert form.trial
    try:
        with session.begin_nested():
            version = learning.save_lessons(session, user, basic, form.trial, form.reason)
    except BadInputError as error:
        form.trial, form.faults = None, list(error.faults)
        return _page(session, form, Hold(422))
    if version is None:
        return see_other(basic.railway.path, _("The railway’s tables are saved."))
    notice = _("Saved as version %(number)s. New runs use it.", number=version.number)
    return see_other(f"{basic.railway.path}/rules", notice)


def _form(session: Session, basic: BasicPlan, posted: Submission | None = None) -> Form | Response:
    """Or the page that says why there is nothing to learn."""
    refuse_archived(basic.archived)
    context = {"railway": basic.railway, "basic": basic}
    if not basic.counts.get("legs"):
        return page("rules/nothing_to_learn.html", 409 if posted else 200, **context)
    try:
        lessons, source = learning.lessons_of(session, basic)
    except BadInputError as error:
        return page("rules/nothing_to_learn.html", 409, faults=error.faults, **context)
    reason = _("Learned from the basic plan “%(name)s”", name=basic.name)
    form = Form(basic, lessons, source, Choices.proposed(lessons), reason)
    if posted:
        form.choices.take(posted)
        form.reason, form.edited = posted.text("reason"), True
    try:
        if form.choices.sound:
            form.trial = learning.try_lessons(session, basic, lessons, form.choices.taken)
    except BadInputError as error:
        form.faults = list(error.faults)
    return form


def _hold(form: Form, posted: Submission) -> Hold | None:
    if posted.text("source") != form.source:
        notice = _(
            "The railway, its rules or this plan changed while the page was open, so nothing was "
            "saved. The proposals are made afresh, and your ticks and values are kept."
        )
        return Hold(409, notice)
    if form.trial is None:
        return Hold(422)
    if not posted.text("save"):
        return Hold()
    if not (form.trial.changes or form.trial.network):
        return Hold(422, _("Nothing has changed, so there is nothing to save."))
    error = reason_error(form.reason)
    if posted.text("seen") != form.choices.digest(form.source):
        return Hold(200, _("Not saved yet. See what this does to the plans, and then save."), error)
    return Hold(422, reason_error=error) if error else None


def _impacts(session: Session, form: Form) -> list[Impact]:
    changed = form.trial and (form.trial.changes or form.trial.network)
    return learning.other_impacts(session, form.basic, form.trial) if form.trial and changed else []


def _page(session: Session, form: Form, held: Hold) -> Response:
    railway = form.basic.railway
    return page(
        "rules/learn.html",
        held.status,
        railway=railway,
        teachers=learning.teachers(session, railway),
        current=store.current_version(session, railway.id),
        form=form,
        held=held,
        impacts=_impacts(session, form),
    )
