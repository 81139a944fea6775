"""The admin's form for a user, as it was typed."""

from typing import Self

from pydantic import BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from app.core.i18n import _
from app.models import Railway, Role, User
from app.services.accounts.users import FieldError
from app.services.railways.lookup import depots_of


class UserForm(BaseModel):
    """Each of `depots` is a railway's id, a colon and a depot. `other_depots` has one a line."""

    name: str = ""
    role: str = Role.PRACTITIONER
    active: bool = True
    depots: list[str] = Field(default=[], serialization_alias="depot")
    other_depots: str = ""

    @classmethod
    def of(cls, user: User) -> Self:
        depots = [f"{own.railway_id}:{own.depot}" for own in user.depots if own.railway_id]
        others = "\n".join(own.depot for own in user.depots if own.railway_id is None)
        own = {"name": user.name, "role": user.role, "active": user.active}
        return cls.model_validate(own | {"depots": depots, "other_depots": others})

    def checked_role(self) -> Role:
        if self.role not in set(Role):
            raise FieldError("role", _("Choose one from the list."))
        return Role(self.role)

    def checked_depots(self, session: Session) -> list[tuple[int | None, str]]:
        railways = {str(key): key for key in session.scalars(select(Railway.id))}
        ticked = [value.partition(":")[::2] for value in self.depots]
        if any(railway not in railways for railway, _depot in ticked):
            raise FieldError("depot", _("Choose one from the list."))
        typed = [line.strip() for line in self.other_depots.splitlines() if line.strip()]
        return [(railways[r], depot) for r, depot in ticked] + [(None, depot) for depot in typed]

    def depot_choices(self, session: Session) -> list[tuple[Railway, list[str]]]:
        """A ticked depot stays on offer after its railway has dropped it, or is archived."""
        choices = []
        query = select(Railway).options(undefer(Railway.tables)).order_by(Railway.name, Railway.id)
        for railway in session.scalars(query):
            prefix = f"{railway.id}:"
            ticked = [each.removeprefix(prefix) for each in self.depots if each.startswith(prefix)]
            present = [] if railway.archived or not railway.tables else depots_of(railway)
            if depots := list(dict.fromkeys([*present, *ticked])):
                choices.append((railway, depots))
        return choices
