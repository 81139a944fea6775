"""How a crew's new duty differs, from now on, from the one that it knows."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import takewhile

from app.services.replanning.past import is_reported, span_of
from solver.crew import Case, Duty, Leg, review_duty
from solver.crew.changes import duty_legs


@dataclass(frozen=True)
class Change:
    """`added` take the place of `dropped`. Up to `follows` and from `rejoins` on, nothing changes.

    `ahead` are all the legs to come, and `aboard` is the last worked one if that is under way.
    A change is `owed` if an earlier call list had one for the crew, which was never made.
    """

    known: Duty | None
    duty: Duty | None
    ahead: tuple[Leg, ...]
    dropped: tuple[Leg, ...]
    added: tuple[Leg, ...]
    follows: Leg | None
    rejoins: Leg | None
    aboard: Leg | None
    begun: bool
    stranded: bool
    owed: bool

    @property
    def subject(self) -> Duty:
        duty = self.duty or self.known
        assert duty
        return duty

    @property
    def date(self) -> date:
        assert self.subject.date
        return self.subject.date

    @property
    def moves_clock_in(self) -> bool:
        """Not if it only could come later for the same first leg."""
        times = {duty and duty.clock_in for duty in (self.known, self.duty)}
        return not (self.begun or self.follows) and len(times) > 1

    @property
    def differs(self) -> bool:
        return bool(self.dropped or self.added or self.moves_clock_in)

    @property
    def is_news(self) -> bool:
        """A crew that was stranded already, and told so, has nothing to hear."""
        return self.differs or self.owed

    @property
    def bites_at(self) -> datetime | None:
        """When the crew would first do the wrong thing, unless it is told."""
        times = [span_of(legs[0])[0] for legs in (self.dropped, self.added) if legs]
        if self.moves_clock_in:
            times += (duty.clock_in for duty in (self.known, self.duty) if duty)
        return self.at(min(times)) if times else None

    def at(self, seconds: int) -> datetime:
        """A time on the duty's first day's clock."""
        return datetime.combine(self.date, time()) + timedelta(seconds=seconds)


def changes(
    case: Case, duties: Iterable[Duty], dates: Container[date], owed: Mapping[str, Duty | None]
) -> list[Change]:
    """For the duties that begin on these dates: stranded crews first, and then the most urgent.

    A crew knows its duty in the previous plan, unless `owed` has an older one for it.
    """
    new = {duty.key: duty for duty in duties}
    known = {duty.key: duty for duty in case.previous} | dict(owed)
    found = [
        _change(case, known.get(key), new.get(key), key in owed)
        for key in dict.fromkeys((*new, *known))
        if (duty := new.get(key) or known[key]) and duty.date in dates
    ]
    return sorted(
        (change for change in found if change.is_news or change.stranded),
        key=lambda c: (not c.stranded, c.bites_at or datetime.min, c.subject.key),  # noqa: DTZ901
    )


def _change(case: Case, known: Duty | None, duty: Duty | None, owed: bool) -> Change:
    either = duty or known
    assert either
    now, worked = case.now_on(either.date), case.worked.get(either.key)
    done = [leg for leg in duty_legs(worked) if not is_reported(leg)] if worked else []
    old = _still_expected(known, done, now) if known else []
    ahead = new = _after(duty, worked) if duty else []
    # A crew that must come in sooner is told its duty from the start.
    sooner = not worked and known and duty and duty.clock_in < known.clock_in
    kept = 0 if sooner else _alike(old, new)
    old, new = old[kept:], new[kept:]
    same = _alike(old[::-1], new[::-1])
    return Change(
        known,
        duty,
        ahead=tuple(ahead),
        dropped=tuple(old[: len(old) - same]),
        added=tuple(new[: len(new) - same]),
        follows=ahead[kept - 1] if kept else None,
        rejoins=new[-same] if same else None,
        aboard=done[-1] if done and span_of(done[-1])[1] > now else None,
        begun=worked is not None,
        stranded=bool(duty and worked and not ahead and review_duty(case, duty).stranded),
        owed=owed,
    )


def _after(duty: Duty, worked: Duty | None) -> list[Leg]:
    """A row may run on from a worked trip into the next one."""
    legs = duty_legs(duty)
    if not worked:
        return legs
    last = worked.legs[-1]
    later = [leg for leg in legs if span_of(leg)[1] > span_of(last)[1] and not is_reported(leg)]
    return _from(later, last)


def _still_expected(known: Duty, done: Sequence[Leg], now: int) -> list[Leg]:
    """What the crew takes to be ahead of it, though those trains may no longer run."""
    had = set(map(_course, done))
    ahead = [
        leg
        for leg in duty_legs(known)
        if span_of(leg)[1] > now and not is_reported(leg)
        if not (_course(leg) in had and (leg.activity != "transfer" or span_of(leg)[0] < now))
    ]
    return _from(ahead, done[-1]) if done else ahead


def _from(legs: list[Leg], last: Leg) -> list[Leg]:
    """Less the part of the first one that is worked, as the end of `last`."""
    if not legs or last.activity == "transfer":
        return legs
    first = legs[0]
    if (first.day, first.activity, first.train) != (last.day, last.activity, last.train):
        return legs
    if first.destination == last.destination:
        return legs[1:]
    return [replace(first, origin=last.destination, start=last.end), *legs[1:]]


def _course(leg: Leg) -> tuple[object, ...]:
    return leg.day, leg.activity, leg.train, leg.origin, leg.destination


def _alike(old: Sequence[Leg], new: Sequence[Leg]) -> int:
    """How many begin both lists. A late train needs no call, but one that leaves early does."""

    def same(pair: tuple[Leg, Leg]) -> bool:
        was, now = pair
        waits = now.activity in ("drive", "ride") and now.start > was.start
        return _course(was) == _course(now) and (waits or now.start == was.start)

    return len(list(takewhile(same, zip(old, new, strict=False))))
