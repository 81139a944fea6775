from datetime import UTC, datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, declared_attr, mapped_column, relationship

from app.core.database import Addressed, Base, CreatedAt, Entity
from app.core.i18n import N_, _
from app.models.railways import Railway


class Role(StrEnum):
    ADMIN = "admin"
    DISPATCHER = "dispatcher"
    PRACTITIONER = "practitioner"

    @property
    def label(self) -> str:
        return _(_ROLES[self][0])

    @property
    def purpose(self) -> str:
        return _(_ROLES[self][1])


_ROLES = {
    Role.ADMIN: (
        N_("Admin"),
        N_("Sets the labour rules, keeps the accounts, and may do the rest."),
    ),
    Role.DISPATCHER: (N_("Dispatcher"), N_("Uploads timetables, plans duties and publishes them.")),
    Role.PRACTITIONER: (N_("Practitioner"), N_("Reads everything, and reviews for their depots.")),
}


class PractitionerDepot(Base):
    """A depot that a practitioner reviews. Without a railway, it is one of one-off cases only."""

    __tablename__ = "practitioner_depots"

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    railway_id: Mapped[int | None] = mapped_column(ForeignKey("railways.id"))
    depot: Mapped[str]

    railway: Mapped[Railway | None] = relationship(lazy="joined")

    def is_called(self, name: str) -> bool:
        """A stored plan may have a name that the depot had before."""
        today = self.railway.depot_today if self.railway else str
        return today(name) == today(self.depot)


class User(Addressed):
    """Never deleted, since the audit log and the plans name them. They are disabled instead."""

    __tablename__ = "users"

    name: Mapped[str]
    # The name without regard to case or to the width of its letters.
    name_key: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    password_hash: Mapped[str | None]
    active: Mapped[bool] = mapped_column(default=True)
    demo: Mapped[bool] = mapped_column(default=False)

    depots: Mapped[list[PractitionerDepot]] = relationship(
        cascade="all, delete-orphan", order_by=PractitionerDepot.id
    )

    @property
    def role_label(self) -> str:
        return Role(self.role).label

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @property
    def may_dispatch(self) -> bool:
        return self.role in {Role.ADMIN, Role.DISPATCHER}

    def may_review(self, railway_id: int | None, depot: str) -> bool:
        """A one-off case has no railway, so there the depot's name alone decides."""
        if self.role != Role.PRACTITIONER:
            return self.is_admin
        return any(
            own.is_called(depot) and railway_id in {None, own.railway_id} for own in self.depots
        )


class Authored:
    author_id: Mapped[int] = mapped_column(ForeignKey("users.id"))

    @declared_attr
    def author(self) -> Mapped[User]:
        # Here `self` is the class, so this is the column.
        column: Any = self.author_id
        return relationship(User, foreign_keys=column, lazy="joined", innerjoin=True)


class MaybeAuthored:
    """What Kouro made by itself, as for the demo, has no author."""

    author_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))

    @declared_attr
    def author(self) -> Mapped[User | None]:
        return relationship(User, lazy="joined")


class SignIn(Entity):
    """A browser's session. It is kept for a while after it ends, to know the user's addresses."""

    __tablename__ = "sign_ins"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    secret_hash: Mapped[str] = mapped_column(unique=True)
    address: Mapped[str]
    browser: Mapped[str]
    ended: Mapped[bool] = mapped_column(default=False)
    last_seen_at: Mapped[CreatedAt]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class ApiToken(Entity):
    __tablename__ = "api_tokens"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    name: Mapped[str]
    secret_hash: Mapped[str] = mapped_column(unique=True)
    read_only: Mapped[bool]
    expires_at: Mapped[datetime | None]
    last_used_at: Mapped[datetime | None]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= datetime.now(UTC)


class OneTimeLink(Base):
    """Lets its holder choose the user's password or, without a user, become the first admin."""

    __tablename__ = "one_time_links"

    secret_hash: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    expires_at: Mapped[datetime]

    user: Mapped[User | None] = relationship()


class PasswordAttempt(Entity):
    """A try at a password that has not proved right."""

    __tablename__ = "password_attempts"

    # Hashed, since people type their password into the wrong field.
    name_hash: Mapped[str]
    network: Mapped[str]
