"""What a comment or a verdict can be about, and how that is recognised in a later plan."""

import json
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache, partial
from hashlib import sha256

from app.core.cache import Recent
from app.core.i18n import language
from app.core.i18n.formats import journey
from app.models import StoredPlan
from app.services.locos import subjects as locos
from app.services.pairings import subjects as pairings
from app.services.plans.renamed import lasting_keys
from app.services.plans.store import plan_key, read_stored_plan
from app.services.plans.subjects import Subject
from app.services.shunting import subjects as shunting
from solver.crew import Duty
from solver.crew.changes import duty_legs, leg_key
from solver.tables import from_json

DUTY = "duty"


WHOLE_PLAN = Subject()
Subjects = Mapping[str, Subject]
_known: Recent[Subjects] = Recent(48)


def subjects_of(stored: StoredPlan, kind: str) -> Subjects:
    """By name. A kind is a column of the plan's tables, unless its planner describes it here."""
    if not kind:
        return {"": WHOLE_PLAN}
    described = _DESCRIBED.get((stored.case.planner, kind))
    read = described or partial(_from_column, kind=kind)
    key = plan_key(stored), kind, language()
    return _known.get(key, lambda: {subject.name: subject for subject in read(stored)})


def depots_in(stored: StoredPlan) -> set[str]:
    kinds = [kind for planner, kind in _DESCRIBED if planner == stored.case.planner]
    subjects = (subject for kind in kinds for subject in subjects_of(stored, kind).values())
    return {subject.depot for subject in subjects if subject.depot}


def _from_column(stored: StoredPlan, kind: str) -> Iterable[Subject]:
    """A subject is unchanged while the rows that name it are."""
    rows: dict[str, list[tuple[str, ...]]] = {}
    for _, table in sorted(from_json(stored.tables).items()):
        if kind in table.columns:
            for row in table.rows:
                rows.setdefault(row[table.columns.index(kind)], []).append(row)
    return [
        Subject(kind, name, sha256(json.dumps(own).encode()).hexdigest()[:16])
        for name, own in rows.items()
        if name
    ]


def _duties(stored: StoredPlan) -> Iterable[Subject]:
    keys = lasting_keys(stored)
    return (_duty(duty, keys[duty.key]) for duty in read_stored_plan(stored).duties)


@lru_cache(maxsize=4096)
def _duty(duty: Duty, key: str) -> Subject:
    legs = {
        leg_key(leg): journey(leg.train, leg.origin, leg.start, leg.destination, leg.end)
        for leg in duty_legs(duty)
    }
    return Subject(DUTY, duty.key, key, duty.depot, legs, duty.date)


_DESCRIBED: dict[tuple[str, str], Callable[[StoredPlan], Iterable[Subject]]] = {
    ("crew", DUTY): _duties,
    ("locos", "loco"): locos.locos,
    ("pairings", "pairing"): pairings.pairings,
    ("pairings", "crew"): pairings.crews,
    ("shunting", "driver"): shunting.drivers,
}
