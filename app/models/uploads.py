from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Addressed, Base, Entity, part_of
from app.models.accounts import User


class UploadFile(Base):
    __tablename__ = "upload_files"

    id: Mapped[int] = mapped_column(primary_key=True)
    upload_id: Mapped[int] = mapped_column(part_of("uploads.id"), index=True)
    name: Mapped[str]
    size: Mapped[int]
    content: Mapped[bytes]


class Upload(Addressed):
    """Files that wait for their user to see how they were read. `fields` are the rest of the form.

    Once they are used, the files go, and `result` is the page that came of them.
    """

    __tablename__ = "uploads"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    railway_id: Mapped[int | None] = mapped_column(part_of("railways.id"))
    purpose: Mapped[str]
    title: Mapped[str]
    back: Mapped[str]
    fields: Mapped[dict[str, Any]] = mapped_column(JSONB)
    answers: Mapped[dict[str, str]] = mapped_column(JSONB, default=dict)
    result: Mapped[str | None]

    files: Mapped[list[UploadFile]] = relationship(
        cascade="all, delete-orphan", passive_deletes=True, lazy="selectin", order_by=UploadFile.id
    )

    @property
    def names(self) -> list[str]:
        return [file.name for file in self.files]


class Mapping(Entity):
    """An answer that holds for a railway's later uploads too."""

    __tablename__ = "mappings"
    __table_args__ = (UniqueConstraint("railway_id", "key"),)

    railway_id: Mapped[int] = mapped_column(part_of("railways.id"))
    key: Mapped[str]
    value: Mapped[str]
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def topic(self) -> str:
        return self.key.partition(":")[0]

    @property
    def subject(self) -> str:
        return self.key.partition(":")[2]
