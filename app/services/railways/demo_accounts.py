"""The accounts of `kouro serve --demo`. They have no password, and work only under that flag."""

from itertools import count

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.models import Role, User
from app.services.accounts import users
from app.services.audit.log import record
from app.services.railways.lookup import depots_of, list_railways


def demo_user(session: Session, role: Role) -> User:
    """Made on first use, and from then on as an admin leaves it, which may be disabled.

    The practitioner starts with every depot of the synthetic railway.
    """
    users.lock(session)
    own = select(User).where(User.demo, User.role == role).order_by(User.active.desc(), User.id)
    if user := session.scalar(own):
        return user
    names = (f"Demo {role}" + (f" {n}" if n > 1 else "") for n in count(1))
    synthetic = (railway for railway in list_railways(session) if railway.synthetic)
    depots = [(railway.id, depot) for railway in synthetic for depot in depots_of(railway)]
    user = users.add(session, next(n for n in names if not users.named(session, n)), role, depots)
    user.demo = True
    record(session, None, N_("Added a user"), users.described(user), user.path)
    return user
