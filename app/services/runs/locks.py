"""Which of the wanted locks the next run can take. The planner's own reader decides."""

from dataclasses import dataclass, field

from sqlalchemy.orm import Session

from app.models import StoredCase
from app.services.runs.crew_input import next_row_number
from app.services.runs.form import RunForm, TripLock
from app.services.runs.freeze import freeze
from solver.crew.reading.locks import LOCKS
from solver.errors import BadInputError, Fault
from solver.tables import from_json


@dataclass
class Settled:
    """`form` lacks the locks that were refused. It can be run unless there are `faults`."""

    form: RunForm
    unkept: dict[str, Fault] = field(default_factory=dict)
    dropped: list[tuple[TripLock, Fault]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


def settle_locks(session: Session, case: StoredCase, form: RunForm) -> Settled:
    settled = Settled(form)
    first = next_row_number(from_json(case.tables), LOCKS)
    while faults := _faults(session, case, settled.form):
        form = settled.form
        by_row = {f.row: f for f in reversed(faults) if f.table == LOCKS.name}
        locks = dict(enumerate(form.locks, first))
        keep = dict(enumerate(form.keep, first + len(locks)))
        if by_row.keys().isdisjoint({*locks, *keep}):
            settled.faults = faults
            break
        settled.dropped += [(lock, by_row[row]) for row, lock in locks.items() if row in by_row]
        settled.unkept |= {name: by_row[row] for row, name in keep.items() if row in by_row}
        rest = {
            "locks": [lock for row, lock in locks.items() if row not in by_row],
            "keep": [name for row, name in keep.items() if row not in by_row],
        }
        settled.form = form.model_copy(update=rest)
    return settled


def _faults(session: Session, case: StoredCase, form: RunForm) -> list[Fault]:
    try:
        freeze(session, case, form)
    except BadInputError as error:
        return list(error.faults)
    return []
