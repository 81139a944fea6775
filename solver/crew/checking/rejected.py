"""Whether a duty is one that was rejected, under whatever name."""

from collections.abc import Iterable, Iterator

from solver.crew.case import Case
from solver.crew.checking.labour import Breach
from solver.crew.checking.steps import Step
from solver.messages import msg


def rejections(case: Case, depot: str, steps: Iterable[Step]) -> Iterator[Breach]:
    own = [rejected for rejected in case.rejected if rejected.depot == depot]
    driven = {case.trips[step.trip] for step in steps if step.trip is not None} if own else set()
    for rejected in own:
        if rejected.trips == driven or (rejected.with_more and rejected.trips < driven):
            yield "rejected", msg("drives every trip of the rejected duty {duty}", rejected.name)
