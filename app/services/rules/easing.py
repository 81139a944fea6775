"""What a phase relaxes of a limit: its ends, its price, or all of it.

An easing names its limit by id, so it follows later versions. It never makes the limit stricter,
and it lapses while the limit is gone or bounds something else.
"""

from collections.abc import Sequence
from dataclasses import replace

from app.services.rules.limits import Cells, Limits, read_rows
from solver.crew import Limit
from solver.crew.reading.limits import cells_of

# As in a limits table. A blank one stays as it normally is.
EASED = ("min", "max", "penalty")
LIFTED = "lifted"


def easing_of(key: str, limit: Limit, given: Cells) -> dict[str, str]:
    """As it is stored. `given` has what is eased, or else `lifted`."""
    fields = [LIFTED] if given.get(LIFTED) else [name for name in EASED if given.get(name)]
    bounded = {"id": key, "measure": limit.measure, "scope": limit.scope}
    return bounded | {name: given[name] for name in fields}


def easings_for(limits: Limits, easings: Sequence[Cells]) -> dict[str, Cells]:
    """Those that have not lapsed, by the id of their limit."""
    return {
        each["id"]: each
        for each in easings
        if (limit := limits.get(each["id"]))
        and (limit.measure, limit.scope) == (each["measure"], each["scope"])
    }


def read_eased(limit: Limit, column: str, text: str) -> Limit:
    """A limit that has this one cell. Raise `BadInputError` if it cannot be read."""
    ends = {"min": "", "max": "0" if column == "penalty" else ""}
    return read_rows([cells_of(limit) | ends | {column: text}])[0]


def eased(limit: Limit, easing: Cells) -> Limit | None:
    """None if it is lifted."""
    if easing.get(LIFTED):
        return None
    given = {name: read_eased(limit, name, easing[name]) for name in EASED if easing.get(name)}
    if "min" in given and limit.least is not None:
        limit = replace(limit, least=min(limit.least, given["min"].least or 0.0))
    if "max" in given and limit.most is not None:
        limit = replace(limit, most=max(limit.most, given["max"].most or 0.0))
    if "penalty" in given:
        price = given["penalty"].penalty or 0.0
        limit = replace(
            limit, penalty=price if limit.penalty is None else min(limit.penalty, price)
        )
    return limit


def with_eased(limits: Limits, easings: Sequence[Cells]) -> dict[str, Limit]:
    own = easings_for(limits, easings)
    found = ((key, eased(x, own[key]) if key in own else x) for key, x in limits.items())
    return {key: limit for key, limit in found if limit}
