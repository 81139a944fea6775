"""What `kouro user` does. Whoever can reach the database needs no sign-in."""

from pathlib import Path

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.core.settings import read_settings
from app.main.server.databases import shell_transaction
from app.models import Role, User
from app.services.accounts import links, users
from app.services.audit.log import record
from app.services.railways.lookup import depots_of, list_railways
from solver.errors import KouroError


def add_user(
    data_dir: Path | None, name: str, role: str, depots: list[str], password: str | None
) -> None:
    with shell_transaction(data_dir, create=True) as session:
        if depots and role != Role.PRACTITIONER:
            raise KouroError("Only a practitioner has depots.")
        user = users.add(session, name, Role(role), [_depot(session, text) for text in depots])
        record(session, None, N_("Added a user"), users.described(user), user.path)
        outcome = _give_password(session, user, password)
    print(f"Added {users.described(user)}. {outcome}")


def reset_password(data_dir: Path | None, name: str, password: str | None) -> None:
    with shell_transaction(data_dir) as session:
        user = users.named(session, name)
        if user is None:
            raise KouroError(f'Nobody is called "{name}". `kouro user list` shows the names.')
        if user.demo or not user.active:
            raise KouroError(f"{user.name} cannot sign in with a password: {_state(user)}.")
        outcome = _give_password(session, user, password)
    print(outcome)


def list_users(data_dir: Path | None) -> None:
    with shell_transaction(data_dir) as session:
        for user in session.scalars(select(User).order_by(User.name_key)):
            print(user.name, user.role, _state(user), sep="\t")


def _give_password(session: Session, user: User, password: str | None) -> str:
    action = N_("Made a password link") if password is None else N_("Set a password")
    record(session, None, action, user.name, user.path)
    if password is not None:
        users.set_password(session, user, password)
        return "The password is set."
    origin = read_settings().public_url
    where = "at" if origin else "at this path of Kouro's address"
    link = origin + links.password_path(session, user)
    return f"They choose a password, once and within {links.HOURS} hours, {where}:\n{link}"


def _depot(session: Session, text: str) -> tuple[int, str]:
    known = {
        f"{railway.name}:{depot}": (railway.id, depot)
        for railway in list_railways(session)
        for depot in depots_of(railway)
    }
    matches = [full for full, (_, depot) in known.items() if text in {full, depot}]
    if len(matches) == 1:
        return known[matches[0]]
    problem = "names more than one depot" if matches else "is no railway's depot"
    choices = ", ".join(matches or known)
    raise KouroError(
        f'--depot "{text}" {problem}.' + (f" Give one of: {choices}." if known else "")
    )


def _state(user: User) -> str:
    if user.demo or not user.active:
        return "demo account" if user.demo else "disabled"
    return "active" if user.password_hash else "no password yet"
