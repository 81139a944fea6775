from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Base, CreatedAt
from app.models.accounts import User


class EditMark(Base):
    """How often the data behind one form has been saved, and by whom last."""

    __tablename__ = "edit_marks"

    key: Mapped[str] = mapped_column(primary_key=True)
    version: Mapped[int]
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    saved_at: Mapped[datetime]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class Receipt(Base):
    """A form or an API request that was taken lately, and the answer that it got."""

    __tablename__ = "receipts"

    digest: Mapped[str] = mapped_column(primary_key=True)
    location: Mapped[str]
    notice: Mapped[str]
    created_at: Mapped[CreatedAt]
