"""What two duties could exchange: the stretches between two points at which they meet.

Two clock-ins are such a point, and so are two clock-outs. So a stretch may be a head, a tail or a
whole duty, which then changes its basic duty. It may also be empty.
"""

from collections.abc import Iterator
from itertools import accumulate, combinations, product
from typing import NamedTuple

from solver.crew.dates import later
from solver.crew.tidying.drafts import Cut, Draft, Vehicle
from solver.crew.tidying.frames import Frame
from solver.crew.tidying.shapes import NEAR, Days

Stretch = tuple[Cut, Cut]
# A gain counts tight connections, and a vehicle change as more than one exchange has of those.
CHANGE = 10


class Meeting(NamedTuple):
    """`changes` and `tight` are those saved if the two duties cross over here."""

    ours: Cut
    theirs: Cut
    changes: int
    tight: int


def exchanges(one: Draft, other: Draft, gains: range) -> list[tuple[Stretch, Stretch]]:
    """The stretches of each whose exchange seems to bring one of these gains, the best first."""
    frame = _laxer(one, other)
    fewest = int(gains.start > CHANGE // 2)
    found = []
    for (a, c, saved, eased), (b, d, more_saved, more_eased) in _pairs(one, other, frame):
        if a.drives == b.drives:
            changes = _handed_over(c, d, a)
        elif c.drives == d.drives:
            changes = _handed_over(a, b, c)
        else:
            changes = saved + more_saved
        if changes < fewest:
            continue
        if a is b or c is d:
            tight = _tight(frame, a, b, a, b) + _tight(frame, c, d, c, d)
            tight -= _tight(frame, a, b, c, d) + _tight(frame, c, d, a, b)
        else:
            tight = eased + more_eased
        if (gain := CHANGE * changes + tight) in gains:
            found.append((gain, ((a, b), (c, d))))
    # Of equals the later, so that a crew keeps its clock-in.
    return [stretches for _, stretches in sorted(found, key=lambda pair: pair[0])][::-1]


def returns(one: Draft, other: Draft) -> list[tuple[Stretch, Stretch]]:
    """The stretches whose exchange leaves more trips with their previous duties, the best first."""
    ours, theirs = _returned(one, other), _returned(other, one)
    found = []
    for (a, c, *_), (b, d, *_) in _pairs(one, other, _laxer(one, other)):
        gain = ours[b.day][b.at] - ours[a.day][a.at] + theirs[d.day][d.at] - theirs[c.day][c.at]
        if gain > 0:
            found.append((gain, ((a, b), (c, d))))
    return [stretches for _, stretches in sorted(found, key=lambda pair: -pair[0])]


def _returned(giver: Draft, taker: Draft) -> list[list[int]]:
    """By day and cut: the trips until then that were the taker's, less those that were its own."""
    sums: list[list[int]] = []
    for steps in giver.days:
        gains = ((step.trip in taker.frame.had) - (step.trip in giver.frame.had) for step in steps)
        sums.append(list(accumulate(gains, initial=sums[-1][-1] if sums else 0)))
    return sums


def _laxer(one: Draft, other: Draft) -> Frame:
    return min(one.frame, other.frame, key=lambda frame: frame.depot.rules.min_connection)


def spliced(days: Days, out: Stretch, source: Days, into: Stretch) -> Days:
    """The days, with a stretch of another duty's in place of one of their own."""
    (a, b), (c, d) = out, into
    if a.day != b.day:
        return days[0][: a.at] + source[0][c.at :], source[1][: d.at] + days[1][b.at :]
    steps = days[a.day][: a.at] + source[c.day][c.at : d.at] + days[a.day][b.at :]
    return (*days[: a.day], steps, *days[a.day + 1 :])


def _pairs(one: Draft, other: Draft, frame: Frame) -> Iterator[tuple[Meeting, Meeting]]:
    """Each two meetings that come in the same order in both duties, and on the same dates."""
    by_days: dict[tuple[int, int], list[Meeting]] = {}
    for meeting in _meetings(one, other, frame):
        by_days.setdefault((meeting.ours.day, meeting.theirs.day), []).append(meeting)
    for ours, theirs in list(by_days) if one.frame.date else ():
        if later(one.frame.date, ours) != later(other.frame.date, theirs):
            del by_days[ours, theirs]
    for meetings in by_days.values():
        yield from (pair for pair in combinations(meetings, 2) if pair[0][1].at <= pair[1][1].at)
    # A sleep goes only to a duty that gives one back.
    if one.frame.kind == other.frame.kind:
        yield from product(by_days.get((0, 0), ()), by_days.get((1, 1), ()))


def _meetings(one: Draft, other: Draft, frame: Frame) -> Iterator[Meeting]:
    """In the order of the first duty's cuts, and then of the second's."""
    if one.cuts[0].station != other.cuts[0].station and not (one.frame.begun or other.frame.begun):
        yield Meeting(one.cuts[0], other.cuts[0], 0, 0)
    for a in one.cuts:
        for c in other.cuts_at.get(a.station, ()):
            if a.arrives <= c.leaves and c.arrives <= a.leaves:
                there, back = frame.spare(a.before, c.after), frame.spare(c.before, a.after)
                if there >= 0 and back >= 0:
                    changes = a.changes + c.changes
                    changes -= _differ(a.last, c.next) + _differ(c.last, a.next)
                    yield Meeting(a, c, changes, a.tight + c.tight - (there < NEAR) - (back < NEAR))
    if one.cuts[-1].station != other.cuts[-1].station:
        yield Meeting(one.cuts[-1], other.cuts[-1], 0, 0)


def _differ(one: Vehicle, other: Vehicle) -> bool:
    return one is not None and other is not None and one != other


def _handed_over(start: Cut, end: Cut, to: Cut) -> int:
    """The changes saved if a stretch is exchanged for one that drives nothing."""
    if start.drives == end.drives:
        return 0
    made = _differ(to.last, start.next) + _differ(end.last, to.next) + _differ(start.last, end.next)
    return to.changes + start.changes + end.changes - made


def _tight(frame: Frame, a: Cut, b: Cut, c: Cut, d: Cut) -> int:
    if c is d:
        return frame.spare(a.before, b.after) < NEAR
    return (frame.spare(a.before, c.after) < NEAR) + (frame.spare(d.before, b.after) < NEAR)
