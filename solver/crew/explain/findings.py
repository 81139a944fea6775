"""What is known of an uncovered trip."""

from dataclasses import dataclass
from enum import Enum, auto

from solver.crew.case import Case
from solver.crew.explain.fixes import AddBasicDuty, AllOf, AssignTrip, Fix
from solver.crew.plan import Duty
from solver.messages import msg, sentences


class Cause(Enum):
    ZONE = auto()
    TOO_LONG = auto()
    MEAL = auto()
    NO_WAY_THERE = auto()
    NO_WAY_BACK = auto()
    NO_ROUND_TRIP = auto()
    # A crew could have got there, but not from where it is now.
    TOO_LATE = auto()
    # Only a duty that has begun could drive it, and that would break a rule.
    SPENT = auto()
    HOURS = auto()
    HOME_REST = auto()
    RULES = auto()
    SKILL = auto()
    LIMIT = auto()
    NO_BEDS = auto()
    CONNECTION = auto()
    RETURN = auto()
    MIDNIGHT = auto()
    # Two or more of the six above, together.
    TERMS = auto()
    UNAVAILABLE = auto()
    LOCKED = auto()
    # No duty can drive it, and time ran out before the cause was found.
    NO_DUTY = auto()
    BUSY = auto()
    CAP = auto()
    ENTANGLED = auto()
    TOTAL = auto()
    BEDS_FULL = auto()
    COST = auto()
    PENALTY = auto()
    UNPLACED = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class Reason:
    cause: Cause
    text: str


def crew_of(case: Case, duty: Duty) -> str:
    """To begin a sentence with."""
    if duty.key in case.worked:
        return msg("Duty {duty}", duty.key)
    if duty.key in case.basic_duties:
        return msg("Basic duty {duty}", duty.key)
    return msg("A crew of depot {depot}", duty.depot)


@dataclass(frozen=True)
class Advice:
    """Once `fix` is made, `witness` is a legal duty that drives the trip.

    It `fits` if it can join the plan as it stands. A fix by an amount is the `least` if a minute
    less was tried on the same crews, and failed. One that `extends` a duty of the plan takes
    that duty's place and all its trips. A witness that has begun takes its own place too.
    """

    fix: Fix
    witness: Duty
    fits: bool
    least: bool = False
    extends: str = ""

    def text(self, case: Case) -> str:
        order, duty = self.fix.words(case), self.witness
        crew = msg("Duty {duty}", self.extends) if self.extends else crew_of(case, duty)
        if not self.fits:
            then = msg("{crew} could then drive it, but other trips might lose their driver.", crew)
            return sentences(order, then)
        fixes = self.fix.fixes if isinstance(self.fix, AllOf) else (self.fix,)
        if any(isinstance(fix, AddBasicDuty | AssignTrip) for fix in fixes):
            return order
        return sentences(order, msg("{crew} can then drive it.", crew))


@dataclass(frozen=True)
class Finding:
    reason: Reason
    advice: Advice | None = None
