"""The suspended basic duties, any of which a duty may move to."""

from collections.abc import Collection

from solver.crew.case import Case
from solver.crew.dates import Date
from solver.crew.plan import Kind
from solver.crew.tidying.frames import Frame, stays_close
from solver.crew.tidying.shapes import Days


class Suspended:
    """There are none where the goal is least change, since each would be one more duty changed.

    If that has a price, there are those that the plan drops, which have changed already.
    """

    def __init__(self, case: Case, used: Collection[str]) -> None:
        self._case = case
        self._free: dict[tuple[str, Kind, Date], list[Frame]] = {}
        for key, basic in case.basic_duties.items():
            if basic.available and key not in used:
                self._release(key)

    def like(self, frame: Frame) -> list[Frame]:
        return [] if frame.begun else self._free.get((frame.depot.name, frame.kind, frame.date), [])

    def roomiest(self, like: Frame, days: Days, but: Frame | None = None) -> Frame | None:
        """Of those of one depot, kind and date whose hours could hold the duty."""
        hours = like.hours(days)
        fitting = [frame for frame in self.like(like) if frame is not but and frame.fits(*hours)]
        return min(fitting, key=lambda frame: frame.overhang(*hours), default=None)

    def swap(self, old: Frame, new: Frame) -> None:
        if new in self.like(new):
            self.like(new).remove(new)
            self._release(old.key)

    def _release(self, key: str) -> None:
        case, basic = self._case, self._case.basic_duties[key]
        if not stays_close(case) or (case.rules.cost_changed_duty and key in case.previous_by_key):
            place = basic.depot, basic.kind, basic.date
            self._free.setdefault(place, []).append(Frame(case, basic.name, *place))
