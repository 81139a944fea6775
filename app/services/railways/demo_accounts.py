"""The accounts of `kouro serve --demo`. They have no password, and work only under that flag."""

from itertools import count

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import Role, User
from app.services.accounts import users
from app.services.railways.lookup import depots_of, list_railways


def demo_user(session: Session, role: Role) -> User:
    """Made on first use. The practitioner reviews every depot of the synthetic railway."""
    users.lock(session)
    user = session.scalar(select(User).where(User.demo, User.role == role))
    if user is None:
        names = (f"Demo {role}" + (f" {n}" if n > 1 else "") for n in count(1))
        user = users.add(session, next(n for n in names if not users.named(session, n)), role)
        user.demo = True
    user.active = True
    if not user.depots:
        synthetic = (railway for railway in list_railways(session) if railway.synthetic)
        users.set_depots(user, [(r.id, depot) for r in synthetic for depot in depots_of(r)])
    return user
