"""The settings page of a railway, a basic plan, an incident, a phase or a one-off case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from fastapi import HTTPException, Response
from sqlalchemy.orm import Session

from app.accounts.models import User
from app.audit.service import record
from app.i18n import N_, _
from app.railways import housekeeping
from app.railways.housekeeping import Thing
from app.railways.naming import LONGEST_NAME, name_faults
from app.web.edits import Edit
from app.web.pages import page, see_other
from app.web.requests import Submission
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

    @property
    def key(self) -> str:
        return f"settings {self.thing.path}"


def show_settings(
    session: Session, settings: Settings, edit: Edit | None = None, faults: Sequence[Fault] = ()
) -> Response:
    edit, thing = edit or Edit.begin(session, settings.key), settings.thing
    return page(
        settings.template,
        409 if edit.conflict else 422 if faults else 200,
        thing=thing,
        kind=thing.__tablename__,
        values={"name": thing.name} | settings.values,
        longest_name=LONGEST_NAME,
        why_kept=housekeeping.why_kept(session, thing),
        edit=edit,
        faults=faults,
        **settings.context,
    )


def save_settings(
    session: Session,
    user: User,
    settings: Settings,
    posted: Submission,
    apply: Callable[[dict[str, str]], None],
) -> Response:
    """`apply` takes what was typed, and raises `BadInputError` before it changes anything."""
    thing, typed = settings.thing, {name: posted.text(name) for name in ("name", *settings.values)}
    housekeeping.hold(session, thing)
    edit, was = Edit.resume(session, settings.key, posted), thing.name
    if edit.conflict:
        return show_settings(session, replace(settings, values=typed), edit)
    try:
        apply(typed)
    except BadInputError as error:
        return show_settings(session, replace(settings, values=typed), edit, error.faults)
    edit.saved(user)
    what = was if was == thing.name else f"{was} → {thing.name}"
    record(session, user, N_("Changed a name or settings"), what, thing.path)
    return see_other(thing.path, _("Saved."))


def save_name(session: Session, user: User, settings: Settings, posted: Submission) -> Response:
    def rename(typed: dict[str, str]) -> None:
        if faults := name_faults(typed["name"], housekeeping.rival_names(session, settings.thing)):
            raise BadInputError(faults)
        settings.thing.name = typed["name"]

    return save_settings(session, user, settings, posted, rename)


def change_state(session: Session, user: User, settings: Settings, posted: Submission) -> Response:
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
        return show_settings(session, settings, faults=error.faults)
    return see_other(path, notice)
