"""A suspended crew on standby, as turns of a case and a duty of a plan."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from solver.crew.case import Call, Case, Train
from solver.crew.check import check
from solver.crew.dates import later
from solver.crew.editing.misses import worsened
from solver.crew.plan import Duty, Kind, Leg, Plan
from solver.crew.standby.turns import with_turns
from solver.planner import Violation

# A later run keeps such a turn while it has a crew to spare, and gives it up for any train.
IMPORTANCE = 0.1


class Wait(NamedTuple):
    """One turn, on the clock of its `day` of the duty."""

    day: int
    start: int
    end: int


@dataclass(frozen=True)
class Spare:
    """The crew of the basic duty with the key `duty` waits at `station`. Gaps are its breaks."""

    duty: str
    station: str
    waits: tuple[Wait, ...]

    @property
    def length(self) -> int:
        return sum(wait.end - wait.start for wait in self.waits)

    @property
    def kind(self) -> Kind:
        return "overnight" if self.waits[-1].day == 2 else "day"

    def is_worked_by(self, duty: Duty) -> bool:
        own = [("standby", self.station, *wait) for wait in self.waits]
        return own == [(g.activity, g.origin, g.day, g.start, g.end) for g in duty.legs]


def staffed(case: Case, spares: Iterable[Spare]) -> tuple[list[Train], list[Duty]]:
    """Their turns, under names that the case has not, and their duties.

    A duty's turns have the same names on each date that they are the same, so it is reviewed once.
    """
    taken = {train.name for train in case.trains.values()}
    fresh = (name for number in count(1) if (name := f"SB{number}") not in taken)
    names: dict[tuple[str, str, Wait], str] = defaultdict(lambda: next(fresh))
    turns, duties = [], []
    for spare in spares:
        at, basic = spare.station, case.basic_duties[spare.duty]
        depot, own = case.depot_of(basic), ((names[basic.name, at, w], w) for w in spare.waits)
        legs = tuple(Leg(wait.day, "standby", name, at, at, *wait[1:]) for name, wait in own)
        for leg in legs:
            calls = Call(at, leg.start, leg.start), Call(at, leg.end, leg.end)
            day = later(basic.date, leg.day - 1)
            turns.append(Train(leg.train, calls, type="standby", importance=IMPORTANCE, date=day))
        hours = legs[0].start - depot.sign_on(at), legs[-1].end + depot.sign_off(at)
        duties.append(Duty(basic.name, depot.name, spare.kind, *hours, legs, basic.date))
    return turns, duties


class Trial:
    """Judges a plan with some of these spares added to it."""

    def __init__(self, case: Case, plan: Plan, spares: Sequence[Spare]) -> None:
        turns, duties = staffed(case, spares)
        self._case, self._plan = with_turns(case, turns), plan
        self._duties = dict(zip(spares, duties, strict=True))
        self._before = self._violations(())

    def objections(self, spares: Iterable[Spare]) -> list[Violation]:
        """What the check then finds that is new, or worse."""
        return worsened(self._before, self._violations(spares))

    def _violations(self, spares: Iterable[Spare]) -> Sequence[Violation]:
        plan = Plan((*self._plan.duties, *(self._duties[spare] for spare in spares)), ())
        return [one for one in check(self._case, plan).violations if one.rule != "uncovered"]
