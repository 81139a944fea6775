"""The suspended basic duties, any of which a duty may move to."""

from collections.abc import Collection

from solver.crew.case import Case
from solver.crew.plan import Kind
from solver.crew.tidying.shapes import Days, Frame


class Suspended:
    """There are none where the goal is least change, since each would be one more duty changed."""

    def __init__(self, case: Case, used: Collection[str]) -> None:
        self._case = case
        self._free: dict[tuple[str, Kind], list[Frame]] = {}
        for basic in case.basic_duties.values():
            if basic.available and basic.name not in used and case.rules.goal != "least_change":
                self._release(basic.name)

    def like(self, frame: Frame) -> list[Frame]:
        return self._free.get((frame.depot.name, frame.kind), [])

    def roomiest(self, like: Frame, days: Days, but: Frame | None = None) -> Frame | None:
        """Of those of one depot and kind whose hours could hold the duty."""
        hours = like.hours(days)
        fitting = [frame for frame in self.like(like) if frame is not but and frame.fits(*hours)]
        return min(fitting, key=lambda frame: frame.overhang(*hours), default=None)

    def swap(self, old: Frame, new: Frame) -> None:
        if new in self.like(new):
            self.like(new).remove(new)
            self._release(old.name)

    def _release(self, name: str) -> None:
        basic = self._case.basic_duties[name]
        frame = Frame(self._case, name, basic.depot, basic.kind)
        self._free.setdefault((basic.depot, basic.kind), []).append(frame)
