"""Changes to one railway take turns, so that each is judged on what the one before it left."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.errors import ArchivedError, Link, NotFoundError
from app.core.i18n import _
from app.models import BasicPlan, Incident, Phase, Railway, StoredCase
from solver.errors import Fault

Part = Railway | BasicPlan | Incident | Phase


def lock(session: Session, part: Part | StoredCase) -> None:
    """Hold its railway until the transaction ends, and read it and what it rests on again.

    An uploaded case may have no railway, so its first version is held too.
    """
    if isinstance(part, StoredCase):
        if owner := part.phase or part.basic_plan or part.incident:
            lock(session, owner)
        if part.railway_id is None:
            first = select(StoredCase.id).filter_by(id=part.root_id or part.id)
            session.execute(first.with_for_update(key_share=True))
            _read_again(session, part.root or part)
        return
    railway = part if isinstance(part, Railway) else part.railway
    session.execute(select(Railway.id).filter_by(id=railway.id).with_for_update(key_share=True))
    above: list[Part] = [part.incident, part.basic_plan] if isinstance(part, Phase) else []
    for row in dict.fromkeys([part, *above, railway]):
        _read_again(session, row)


def _read_again(session: Session, row: Part | StoredCase) -> None:
    name = row.name
    if session.get(type(row), row.id, populate_existing=True) is None:
        raise NotFoundError(
            _("“%(name)s” has just been deleted, so nothing was stored.", name=name)
        )


def lock_to_change(session: Session, part: Part | StoredCase) -> None:
    lock(session, part)
    refuse_archived(part)


def refuse_archived(part: Part | StoredCase) -> None:
    if part.archived:
        fault = Fault(part.name, _("It is archived. Restore it to change it."))
        raise ArchivedError(fault, Link(part.path, part.name))
