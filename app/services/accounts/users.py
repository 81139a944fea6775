"""Adding and changing users."""

import unicodedata
from collections.abc import Iterable

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.core.i18n import _
from app.models import ApiToken, OneTimeLink, PractitionerDepot, Role, User
from app.services.accounts import passwords, sign_ins, throttle
from solver.errors import KouroError

LONGEST_NAME = 80

Depots = Iterable[tuple[int | None, str]]


class FieldError(KouroError):
    """What is wrong with one field of an account's form."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.by_field = {field: message}


def name_key(name: str) -> str:
    """An input method may give full-width letters, which must find the same user."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def named(session: Session, name: str) -> User | None:
    return session.scalar(select(User).where(User.name_key == name_key(name)))


def add(session: Session, name: str, role: Role, depots: Depots = ()) -> User:
    """They cannot sign in until they have a password."""
    lock(session)
    name = _checked_name(session, name)
    user = User(name=name, name_key=name_key(name), role=role)
    set_depots(user, depots)
    session.add(user)
    session.flush()
    return user


def change(session: Session, user: User, name: str, role: Role, *, active: bool) -> None:
    lock(session)
    session.refresh(user)
    name = _checked_name(session, name, user)
    admins = working_admins(session)
    # The demo prints no set-up link, so its admin may be the only way in.
    shuts_demo = user.demo and role == Role.ADMIN and not active and not admins
    if shuts_demo or ((role != Role.ADMIN or not active) and admins == [user]):
        advice = _("This is the only admin who can sign in. Make someone else an admin first.")
        raise FieldError("role" if active else "active", advice)
    user.name, user.name_key, user.role, user.active = name, name_key(name), role, active
    if not active:
        sign_ins.end_all(session, user)
        session.execute(delete(ApiToken).where(ApiToken.user_id == user.id))
        session.execute(delete(OneTimeLink).where(OneTimeLink.user_id == user.id))


def set_depots(user: User, depots: Depots) -> None:
    wanted = dict.fromkeys(depots) if user.role == Role.PRACTITIONER else {}
    user.depots = [PractitionerDepot(railway_id=railway, depot=depot) for railway, depot in wanted]


def set_password(session: Session, user: User, password: str, keep: int | None = None) -> None:
    """Ends the user's sessions, except the one with the id `keep`."""
    if user.demo:
        raise FieldError("password", _("A demo account has no password."))
    if weakness := passwords.weakness(password, user.name):
        raise FieldError("password", weakness)
    user.password_hash = passwords.hash_password(password)
    sign_ins.end_all(session, user, keep)
    throttle.forgive(session, user.name_key)
    session.execute(delete(OneTimeLink).where(OneTimeLink.user_id == user.id))


def described(user: User) -> str:
    """For the audit log, which must show what rights were given."""
    depots = ", ".join(own.depot for own in user.depots)
    return f"{user.name} ({user.role}{': ' if depots else ''}{depots})"


def working_admins(session: Session) -> list[User]:
    """Those who could sign in now, on a server without --demo."""
    able = (User.role == Role.ADMIN, User.active, ~User.demo, User.password_hash.is_not(None))
    return list(session.scalars(select(User).where(*able)))


def lock(session: Session) -> None:
    """Or two admins could each remove the other, or take one name, at the same moment."""
    hold_lock(session, "users")


def _checked_name(session: Session, name: str, owner: User | None = None) -> str:
    name = " ".join(name.split())
    if not name_key(name):
        raise FieldError("name", _("Give a name."))
    if len(name) > LONGEST_NAME:
        raise FieldError("name", _("Use at most %(count)s characters.", count=LONGEST_NAME))
    if not name.isprintable():
        raise FieldError("name", _("The name has a character that cannot be shown. Type it anew."))
    if named(session, name) not in (None, owner):
        raise FieldError("name", _("Someone is already called %(name)s.", name=name))
    return name
