"""Changes to one railway take turns, so that each is judged on what the one before it left."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.errors import NotFoundError
from app.core.i18n import _
from app.models import BasicPlan, Incident, Phase, Railway, StoredCase
from solver.errors import BadInputError, Fault

Part = Railway | BasicPlan | Incident | Phase


def lock(session: Session, part: Part) -> None:
    """Hold its railway until the transaction ends, and read it and what it rests on again."""
    railway = part if isinstance(part, Railway) else part.railway
    session.execute(select(Railway.id).filter_by(id=railway.id).with_for_update(key_share=True))
    above: list[Part] = [part.incident, part.basic_plan] if isinstance(part, Phase) else []
    for row in dict.fromkeys([part, *above, railway]):
        if session.get(type(row), row.id, populate_existing=True) is None:
            raise NotFoundError


def lock_to_change(session: Session, part: Part) -> None:
    lock(session, part)
    refuse_archived(part)


def refuse_archived(part: Part | StoredCase) -> None:
    if part.archived:
        raise BadInputError([Fault(part.name, _("It is archived. Restore it to change it."))])
