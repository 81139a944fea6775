"""Routes by which users keep their own password, sessions and API tokens."""

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.models import ApiToken, SignIn, User
from app.pages.accounts.entry import new_password, throttled, typed_password
from app.services.accounts import passwords, sign_ins, throttle, tokens, users
from app.services.accounts.users import FieldError
from app.services.audit.log import record
from app.web.access import Reader
from app.web.context import current_request
from app.web.paths import TheUser
from app.web.replies import page, see_other
from app.web.requests import Id, Posted, Transaction
from app.web.shown_secrets import SHOWN_FOR, new_name, secret_named

router = APIRouter()

_TOKEN_DAYS = {"30": 30, "90": 90, "365": 365, "never": None}


@router.get("/account")
def show_account(user: Reader, session: Transaction, made: str = "") -> Response:
    token = made and tokens.text_if_new(session, user, secret_named(made), SHOWN_FOR)
    return _account_page(session, user, made=made, new_token=token)


@router.post("/account/password")
def change_password(user: Reader, session: Transaction, posted: Posted) -> Response:
    incoming = current_request()
    if problem := throttled(user.name):
        return _account_page(session, user, 429, errors={"current_password": problem})
    try:
        if not passwords.is_password_of(user, typed_password(posted, "current_password")):
            raise FieldError("current_password", _("This is not your password."))
        throttle.forgive(session, user.name_key, incoming.address)
        users.set_password(session, user, new_password(posted), keep=incoming.sign_in_id)
    except FieldError as error:
        return _account_page(session, user, 422, errors=error.by_field)
    record(session, user, N_("Set a password"), user.name, user.path)
    return see_other("/account", _("Your password is changed, and your other sessions are ended."))


@router.post("/account/tokens")
def create_token(user: Reader, session: Transaction, posted: Posted) -> Response:
    typed = {field: posted.text(field) for field in ("token_name", "days", "read_only")}
    name, read_only = typed["token_name"], bool(typed["read_only"]) or not user.may_dispatch
    made = new_name()
    try:
        if typed["days"] not in _TOKEN_DAYS:
            raise FieldError("days", _("Choose one from the list."))
        days = _TOKEN_DAYS[typed["days"]]
        tokens.create(
            session, user, name, read_only=read_only, days=days, secret=secret_named(made)
        )
    except FieldError as error:
        return _account_page(session, user, 422, errors=error.by_field, typed=typed)
    return see_other(f"/account?made={made}")


@router.post("/tokens/{token_id}/revoke")
def revoke_token(user: Reader, session: Transaction, token_id: Id) -> Response:
    token = found(session.get(ApiToken, token_id))
    back = _page_of(token.user, user)
    session.delete(token)
    what = f"{token.user.name}: {token.name}"
    record(session, user, N_("Revoked an API token"), what, token.user.path)
    return see_other(back, _("The token no longer works."))


@router.post("/sessions/{sign_in_id}/end")
def end_session(user: Reader, session: Transaction, sign_in_id: Id) -> Response:
    owner = found(session.get(SignIn, sign_in_id)).user
    back = _page_of(owner, user)
    sign_ins.end(session, SignIn.id == sign_in_id)
    record(session, user, N_("Ended a session"), owner.name, owner.path)
    return see_other(back, _("The session is ended."))


@router.post("/users/{user_id}/sessions/end")
def end_sessions(user: Reader, session: Transaction, owner: TheUser) -> Response:
    """All of them, except the one that asks."""
    back = _page_of(owner, user)
    sign_ins.end_all(session, owner, keep=current_request().sign_in_id)
    record(session, user, N_("Ended a user’s sessions"), owner.name, owner.path)
    return see_other(back, _("The sessions are ended."))


def _page_of(owner: User, user: User) -> str:
    """Where `user` sees the sessions and tokens of `owner`. Only an admin sees another's."""
    if owner.id == user.id:
        return "/account"
    if not user.is_admin:
        raise HTTPException(404)
    return owner.path


def _account_page(session: Session, user: User, status: int = 200, **given: object) -> Response:
    context = {
        "sign_ins": sign_ins.of_user(session, user),
        "tokens": tokens.of_user(session, user),
        "errors": {},
        "typed": {"token_name": "", "days": "90", "read_only": ""},
        "made": "",
        "new_token": "",
    }
    return page("accounts/account.html", status, **(context | given))
