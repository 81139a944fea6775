"""How a temporary timetable differs from another, train by train. Trains are matched by name."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from app.core.i18n import N_
from solver.crew import Train

CHANGES = {
    "cancelled": N_("Not running"),
    "shortened": N_("Cut short"),
    "rerouted": N_("Other stops"),
    "retimed": N_("Other times"),
    "added": N_("Added trains"),
    "same": N_("As before"),
}


@dataclass(frozen=True)
class Difference:
    train: str
    change: str
    old: Train | None
    new: Train | None


def differences(old: Mapping[str, Train], new: Mapping[str, Train]) -> list[Difference]:
    """Every train of either, in order of departure."""
    trains = sorted({**old, **new}.values(), key=lambda t: (t.calls[0].departure, t.name))
    pairs = ((train.name, old.get(train.name), new.get(train.name)) for train in trains)
    return [Difference(name, _change(was, now), was, now) for name, was, now in pairs]


def tally(found: list[Difference]) -> dict[str, int]:
    counts = Counter(difference.change for difference in found)
    return {change: counts[change] for change in CHANGES}


def _change(old: Train | None, new: Train | None) -> str:
    if old is None or new is None:
        return "cancelled" if old else "added"
    was, now = ([call.station for call in train.calls] for train in (old, new))
    if was == now:
        return "same" if _times(old) == _times(new) else "retimed"
    within = any(was[start : start + len(now)] == now for start in range(len(was)))
    return "shortened" if within else "rerouted"


def _times(train: Train) -> list[int]:
    """The first arrival and the last departure may be left blank, so they do not count."""
    return [time for call in train.calls for time in (call.arrival, call.departure)][1:-1]
