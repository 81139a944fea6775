"""The settings page of a railway, a basic plan, an incident, a phase or a one-off case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.i18n import N_, _, solver_text
from app.models import User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.railways.naming import name_faults
from app.services.upkeep import housekeeping
from app.services.upkeep.housekeeping import Thing
from app.web.access import Dispatcher
from app.web.replies import page, see_other
from app.web.requests import Posted, Submission, Transaction
from solver.errors import BadInputError, Fault


@dataclass(frozen=True)
class Settings:
    """`values` are those of the form's fields besides the name, and `context` is the template's.

    An archived thing's can be changed too, or a clash of names or dates would keep it archived.
    """

    thing: Thing
    template: str = "railways/settings.html"
    values: dict[str, str] = field(default_factory=dict)
    context: dict[str, object] = field(default_factory=dict)
    # It takes what was typed, and raises `BadInputError` before it changes anything. It may
    # give a notice of what else has changed.
    apply: Callable[[dict[str, str]], str | None] | None = None

    @property
    def key(self) -> str:
        return f"settings {self.thing.path}"


Describe = Callable[..., Settings]


def settings_routes(router: APIRouter, path: str) -> Callable[[Describe], Describe]:
    """Add the page, its form and its archive buttons, for the thing that a dependency describes."""

    def add(describe: Describe) -> Describe:
        described: Any = Annotated[Settings, Depends(describe)]

        @router.get(f"{path}/settings")
        def show(_user: Dispatcher, session: Transaction, settings: described) -> Response:
            return _show(session, settings)

        @router.post(f"{path}/settings")
        def save(
            user: Dispatcher, session: Transaction, posted: Posted, own: described
        ) -> Response:
            return _save(session, user, own, posted)

        @router.post(f"{path}/state")
        def act(user: Dispatcher, session: Transaction, posted: Posted, own: described) -> Response:
            return _change_state(session, user, own, posted)

        return describe

    return add


def _show(
    session: Session, settings: Settings, edit: Edit | None = None, faults: Sequence[Fault] = ()
) -> Response:
    edit, thing = edit or Edit.begin(session, settings.key), settings.thing
    return page(
        settings.template,
        409 if edit.conflict else 422 if faults else 200,
        thing=thing,
        kind=thing.__tablename__,
        values={"name": thing.name} | settings.values,
        why_kept=housekeeping.why_kept(session, thing),
        misfits=housekeeping.faults_once_restored(session, thing) if thing.archived_at else [],
        cautions=[] if thing.archived_at else housekeeping.why_not_archive(session, thing),
        above=housekeeping.parent_of(thing),
        edit=edit,
        faults=faults,
        **settings.context,
    )


def _save(session: Session, user: User, settings: Settings, posted: Submission) -> Response:
    thing, typed = settings.thing, {name: posted.text(name) for name in ("name", *settings.values)}
    housekeeping.hold(session, thing)
    edit, was = Edit.resume(session, settings.key, posted.edit_version), thing.name
    if edit.conflict:
        return _show(session, replace(settings, values=typed), edit)
    try:
        notice = (settings.apply or partial(rename, session, thing))(typed)
    except BadInputError as error:
        return _show(session, replace(settings, values=typed), edit, error.faults)
    edit.saved(user)
    what = was if was == thing.name else f"{was} → {thing.name}"
    record(session, user, N_("Changed a name or settings"), what, thing.path)
    return see_other(thing.path, " ".join(filter(None, (_("Saved."), notice))))


def rename(session: Session, thing: Thing, typed: dict[str, str]) -> None:
    if faults := name_faults(typed["name"], housekeeping.rival_names(session, thing)):
        raise BadInputError(faults)
    thing.name = typed["name"]


def _change_state(session: Session, user: User, settings: Settings, posted: Submission) -> Response:
    thing, parent = settings.thing, housekeeping.parent_of(settings.thing)
    above = parent.path if parent else "/cases" if thing.__tablename__ == "cases" else "/"
    actions = {
        "archive": (housekeeping.archive, above, _("“%(name)s” is archived.", name=thing.name)),
        "restore": (housekeeping.restore, thing.path, _("“%(name)s” is back.", name=thing.name)),
        "delete": (housekeeping.remove, above, _("“%(name)s” is deleted.", name=thing.name)),
    }
    if posted.text("action") not in actions:
        raise HTTPException(400, _("Choose to archive, restore or delete."))
    act, path, notice = actions[posted.text("action")]
    try:
        act(session, user, thing)
    except BadInputError as error:
        return _show(session, settings, faults=error.faults)
    if act is housekeeping.restore and (
        faults := housekeeping.faults_once_restored(session, thing)
    ):
        fault = solver_text(faults[0].statement)
        notice += " " + _(
            "It no longer fits the railway, and needs mending. %(fault)s", fault=fault
        )
    return see_other(path, notice)
