from datetime import datetime

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Base, Entity
from app.models.accounts import Authored, User


class DutyVerdict(Authored, Entity):
    """What someone thought of a duty. A phase's newest for a `key` holds; a blank takes it back."""

    __tablename__ = "duty_verdicts"

    plan_id: Mapped[int] = mapped_column(ForeignKey("plans.id"), index=True)
    duty: Mapped[str]
    key: Mapped[str]
    verdict: Mapped[str]
    reason: Mapped[str]
    note: Mapped[str]


class Thread(Base):
    """Comments on a plan, on one of its subjects, or on a leg of that.

    `kind` and `name` give the subject, and are blank for the plan. `key` is what the subject
    consisted of then, and `leg_label` outlasts the leg.
    """

    __tablename__ = "comment_threads"

    id: Mapped[int] = mapped_column(primary_key=True)
    plan_id: Mapped[int] = mapped_column(ForeignKey("plans.id"), index=True)
    kind: Mapped[str]
    name: Mapped[str]
    key: Mapped[str]
    leg: Mapped[str]
    leg_label: Mapped[str]
    resolved_at: Mapped[datetime | None]
    resolver_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))

    resolver: Mapped[User | None] = relationship(lazy="joined")
    comments: Mapped[list["Comment"]] = relationship(order_by="Comment.id", lazy="joined")


class Comment(Authored, Entity):
    """`token` came with the form, so that a form sent twice is stored once."""

    __tablename__ = "comments"

    thread_id: Mapped[int] = mapped_column(ForeignKey("comment_threads.id"), index=True)
    text: Mapped[str]
    token: Mapped[str] = mapped_column(unique=True)


class Rating(Authored, Entity):
    """One person's scores for a whole plan, each from 1 (poor) to 5 (very good)."""

    __tablename__ = "plan_ratings"
    __table_args__ = (UniqueConstraint("plan_id", "author_id"),)

    plan_id: Mapped[int] = mapped_column(ForeignKey("plans.id"))
    efficiency: Mapped[int]
    workload: Mapped[int]
    fairness: Mapped[int]
