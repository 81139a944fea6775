from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Entity
from app.models.accounts import User


class AuditEntry(Entity):
    """One thing that someone did. A trigger refuses to change or delete it."""

    __tablename__ = "audit_entries"

    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"), index=True)
    # As it was then. The user may have been renamed since.
    user_name: Mapped[str] = mapped_column(server_default="")
    # A fixed English phrase, translated when it is shown.
    action: Mapped[str] = mapped_column(index=True)
    what: Mapped[str]
    path: Mapped[str]
    # "page", "api", or "server" for the shell and the worker.
    channel: Mapped[str]
    address: Mapped[str]

    user: Mapped[User | None] = relationship(lazy="joined")
