"""Routes by which an admin keeps the users."""

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session, selectinload

from app.core.i18n import N_, _
from app.core.paging import paginate
from app.models import Role, SignIn, User
from app.pages.accounts.user_form import UserForm
from app.services.accounts import links, sign_ins, tokens, users
from app.services.accounts.edits import Edit
from app.services.accounts.users import FieldError
from app.services.audit.log import record
from app.web.access import Admin
from app.web.context import current_request
from app.web.paths import TheUser
from app.web.replies import page, see_other
from app.web.requests import PageNumber, Posted, Transaction
from app.web.shown_secrets import SHOWN_FOR, new_name, secret_named

router = APIRouter()


@router.get("/users")
def list_users(_admin: Admin, session: Transaction, page_number: PageNumber = 1) -> Response:
    query = select(User).options(selectinload(User.depots))
    rows = paginate(session, query.order_by(User.active.desc(), User.name_key), page_number)
    seen = select(SignIn.user_id, func.max(SignIn.last_seen_at)).group_by(SignIn.user_id)
    last_seen = {user_id: moment for user_id, moment in session.execute(seen)}  # noqa: C416
    return page("accounts/users.html", people=rows, last_seen=last_seen)


@router.get("/users/new")
def new_user_form(_admin: Admin, session: Transaction) -> Response:
    return _new_user_page(session, UserForm(), {})


@router.post("/users")
def add_user(admin: Admin, session: Transaction, posted: Posted) -> Response:
    form = posted.read(UserForm)
    try:
        person = users.add(session, form.name, form.checked_role(), form.checked_depots(session))
    except FieldError as error:
        return _new_user_page(session, form, error.by_field)
    record(session, admin, N_("Added a user"), users.described(person), person.path)
    notice = _("%(name)s is added.", name=person.name)
    if person.role == Role.PRACTITIONER and not person.depots:
        notice += " " + _("They have no depot, so they can read plans but judge no duty yet.")
    return see_other(person.path, notice)


@router.get("/users/{user_id}")
def show_user(_admin: Admin, session: Transaction, person: TheUser, made: str = "") -> Response:
    path = made and links.path_if_new(session, person, secret_named(made), SHOWN_FOR)
    return _user_page(session, person, made=made, link=path and current_request().origin + path)


@router.post("/users/{user_id}")
def change_user(admin: Admin, session: Transaction, person: TheUser, posted: Posted) -> Response:
    form, edit = posted.read(UserForm), Edit.resume(session, _key(person), posted.edit_version)
    if edit.conflict:
        return _user_page(session, person, 409, form, edit=edit)
    old_name = person.name
    try:
        role, depots = form.checked_role(), form.checked_depots(session)
        users.change(session, person, form.name, role, active=form.active)
    except FieldError as error:
        return _user_page(session, person, 422, form, edit=edit, errors=error.by_field)
    users.set_depots(person, depots)
    edit.saved(admin)
    action = N_("Changed a user") if person.active else N_("Disabled a user")
    renamed = "" if old_name == person.name else f"{old_name} → "
    record(session, admin, action, renamed + users.described(person), person.path)
    return see_other("/users" if admin.is_admin else "/", _("%(name)s is saved.", name=person.name))


@router.post("/users/{user_id}/link")
def make_password_link(admin: Admin, session: Transaction, person: TheUser) -> Response:
    # One's own password changes only by giving the present one.
    if person is admin or person.demo or not person.active:
        raise HTTPException(409, _("A link is only for another user, who is able to sign in."))
    made = new_name()
    links.password_path(session, person, secret_named(made))
    record(session, admin, N_("Made a password link"), person.name, person.path)
    return see_other(f"{person.path}?made={made}")


def _key(person: User) -> str:
    return f"user {person.id}"


def _new_user_page(session: Session, form: UserForm, errors: dict[str, str]) -> Response:
    context = {"form": form, "errors": errors, "depot_choices": form.depot_choices(session)}
    return page("accounts/new_user.html", 422 if errors else 200, roles=list(Role), **context)


def _user_page(
    session: Session, person: User, status: int = 200, form: UserForm | None = None, **given: object
) -> Response:
    edit = Edit.begin(session, _key(person))
    form = form or UserForm.of(person)
    context = {
        "person": person,
        "form": form,
        "edit": edit,
        "errors": {},
        "roles": list(Role),
        "depot_choices": form.depot_choices(session),
        "sign_ins": sign_ins.of_user(session, person),
        "tokens": tokens.of_user(session, person),
        "made": "",
        "link": "",
        "link_hours": links.HOURS,
    }
    return page("accounts/user.html", status, **(context | given))
