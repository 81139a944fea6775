"""Routes for signing in and out, and for one-time links."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response
from sqlalchemy.orm import Session

from app.core.i18n import N_, _, ngettext
from app.models import OneTimeLink, Role, SignIn, User
from app.services.accounts import links, passwords, sign_ins, throttle, users
from app.services.accounts.users import FieldError
from app.services.audit.log import record
from app.services.railways.demo_accounts import demo_user
from app.web.access import PUBLIC, Reader, sign_in_page
from app.web.context import SESSION_COOKIE, current_request, local_path
from app.web.held_forms import HeldForm
from app.web.identity import may_enter, offers_demo
from app.web.replies import page, see_other
from app.web.requests import Posted, Submission, Transaction

router = APIRouter()


@router.get("/sign-in", dependencies=[PUBLIC])
def sign_in_form(back: Annotated[str, Query(alias="next")] = "/") -> Response:
    if current_request().visitor:
        return see_other(local_path(back))
    return sign_in_page(200, back=back)


@router.post("/sign-in", dependencies=[PUBLIC])
def sign_in(session: Transaction, posted: Posted) -> Response:
    name, incoming = posted.text("name"), current_request()
    if problem := throttled(name):
        status = 429
    else:
        user = users.named(session, name)
        right = passwords.is_password_of(user, typed_password(posted))
        if user and right and may_enter(user, incoming):
            throttle.forgive(session, user.name_key, incoming.address)
            return _enter(session, user, posted)
        record(session, None, N_("Failed to sign in"), user.name if user else "")
        status, problem = 401, _("The name or the password is wrong.")
    held = HeldForm.carried_by(posted)
    return sign_in_page(status, back=posted.text("next"), name=name, held=held, problem=problem)


@router.post("/sign-in/demo", dependencies=[PUBLIC])
def sign_in_to_demo(session: Transaction, posted: Posted) -> Response:
    if not offers_demo(current_request()) or posted.text("role") not in set(Role):
        raise HTTPException(404)
    user = demo_user(session, Role(posted.text("role")))
    if user.active:
        return _enter(session, user, posted)
    record(session, None, N_("Failed to sign in"), user.name)
    problem = _("%(name)s is disabled. An admin can enable it under Users.", name=user.name)
    held = HeldForm.carried_by(posted)
    return sign_in_page(401, back=posted.text("next"), held=held, problem=problem)


@router.post("/sign-out")
def sign_out(user: Reader, session: Transaction) -> Response:
    incoming = current_request()
    sign_ins.end(session, SignIn.id == incoming.sign_in_id)
    record(session, user, N_("Signed out"))
    incoming.set_cookie(SESSION_COOKIE, "")
    return see_other("/sign-in")


@router.get("/set-up/{secret}", dependencies=[PUBLIC])
def set_up_form(session: Transaction, secret: str) -> Response:
    return page("accounts/set_up.html", owner=_link(session, secret).user, name="", errors={})


@router.post("/set-up/{secret}", dependencies=[PUBLIC])
def set_up(session: Transaction, secret: str, posted: Posted) -> Response:
    owner, name = _link(session, secret).user, posted.text("name")
    try:
        with session.begin_nested():
            user = owner or users.add(session, name, Role.ADMIN)
            users.set_password(session, user, new_password(posted))
    except FieldError as error:
        return page("accounts/set_up.html", 422, owner=owner, name=name, errors=error.by_field)
    if owner is None:
        links.end_set_up(session)
    action = N_("Set a password") if owner else N_("Became the first admin")
    record(session, user, action, user.name, user.path)
    return _enter(session, user, posted)


def throttled(name: str) -> str:
    """Count a try at this user's password. If there have been too many, say so."""
    incoming = current_request()
    with incoming.request.app.state.sessions.begin() as session:
        minutes = throttle.admit(session, users.name_key(name), incoming.address)
    if not minutes:
        return ""
    return ngettext(
        "There were too many wrong passwords. Try again in %(num)s minute.",
        "There were too many wrong passwords. Try again in %(num)s minutes.",
        minutes,
    )


def typed_password(posted: Submission, field: str = "password") -> str:
    """Exactly as typed: spaces at either end count."""
    return posted.fields.get(field, [""])[-1]


def new_password(posted: Submission) -> str:
    if typed_password(posted) != typed_password(posted, "password_again"):
        raise FieldError("password_again", _("The two passwords differ."))
    return typed_password(posted)


def _link(session: Session, secret: str) -> OneTimeLink:
    if link := links.find(session, secret):
        return link
    advice = _("This link has been used, or has run out. Sign in, or ask an admin for a new one.")
    raise HTTPException(404, advice)


def _enter(session: Session, user: User, posted: Submission) -> Response:
    """Always with a new secret, so that a cookie planted beforehand is worth nothing."""
    incoming = current_request()
    sign_ins.end(session, SignIn.id == incoming.sign_in_id)
    secret = sign_ins.begin(
        session, user, incoming.address, incoming.request.headers.get("user-agent", "")
    )
    incoming.set_cookie(SESSION_COOKIE, secret)
    incoming.visitor = user
    record(session, user, N_("Signed in"))
    back = local_path(posted.text("next"))
    if held := HeldForm.carried_by(posted):
        return page("accounts/send_again.html", held=held, back=back)
    return see_other(back)
