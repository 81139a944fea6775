"""What a comment or a verdict can be about, and how that is recognised in a later plan."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from hashlib import sha256

from app.cache import Recent
from app.i18n import language
from app.locos import subjects as locos
from app.pairings import subjects as pairings
from app.plans.models import StoredPlan
from app.plans.service import plan_key, read_stored_plan
from app.shunting import subjects as shunting
from app.web.formats import clock
from solver.crew import Duty
from solver.crew.changes import duty_key, duty_legs, leg_key
from solver.tables import from_json

DUTY = "duty"


@dataclass(frozen=True)
class Subject:
    """`key` stays the same for as long as its work does. `legs` has a label for each leg's key."""

    kind: str = ""
    name: str = ""
    key: str = ""
    depot: str = ""
    legs: Mapping[str, str] = field(default_factory=dict)


WHOLE_PLAN = Subject()
Subjects = Mapping[str, Subject]
_known: Recent[Subjects] = Recent(48)


def subjects_of(stored: StoredPlan, kind: str) -> Subjects:
    """By name. A kind is a column of the plan's tables, unless its planner describes it here."""
    if not kind:
        return {"": WHOLE_PLAN}
    described = _DESCRIBED.get((stored.case.planner, kind))
    read = described or partial(_from_column, kind=kind)
    return _known.get((plan_key(stored), kind, language()), lambda: read(stored))


def depots_in(stored: StoredPlan) -> set[str]:
    kinds = [kind for planner, kind in _DESCRIBED if planner == stored.case.planner]
    return {subject.depot for kind in kinds for subject in subjects_of(stored, kind).values()} - {
        ""
    }


def _from_column(stored: StoredPlan, kind: str) -> Subjects:
    """A subject is unchanged while the rows that name it are."""
    rows: dict[str, list[tuple[str, ...]]] = {}
    for _, table in sorted(from_json(stored.tables).items()):
        if kind in table.columns:
            for row in table.rows:
                rows.setdefault(row[table.columns.index(kind)], []).append(row)
    return {
        name: Subject(kind, name, sha256(json.dumps(own).encode()).hexdigest()[:16])
        for name, own in rows.items()
        if name
    }


def _duties(stored: StoredPlan) -> Subjects:
    return {duty.name: _duty(duty) for duty in read_stored_plan(stored).duties}


@lru_cache(maxsize=4096)
def _duty(duty: Duty) -> Subject:
    legs = {
        leg_key(leg): f"{leg.train} {leg.origin} {clock(leg.start)} → "
        f"{leg.destination} {clock(leg.end)}"
        for leg in duty_legs(duty)
    }
    return Subject(DUTY, duty.name, duty_key(duty), duty.depot, legs)


def _locos(stored: StoredPlan) -> Subjects:
    return {
        name: Subject("loco", name, key, "", legs) for name, key, legs in locos.described(stored)
    }


def _of_pairings(kind: str, stored: StoredPlan) -> Subjects:
    described = pairings.crews(stored) if kind == "crew" else pairings.pairings(stored)
    return {one[0]: Subject(kind, *one) for one in described}


def _drivers(stored: StoredPlan) -> Subjects:
    found = shunting.described(stored)
    return {name: Subject("driver", name, key, "", legs) for name, key, legs in found}


_DESCRIBED: dict[tuple[str, str], Callable[[StoredPlan], Subjects]] = {
    ("crew", DUTY): _duties,
    ("locos", "loco"): _locos,
    ("pairings", "pairing"): partial(_of_pairings, "pairing"),
    ("pairings", "crew"): partial(_of_pairings, "crew"),
    ("shunting", "driver"): _drivers,
}
