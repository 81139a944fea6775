"""What is amiss in a roster's cycles, before any month is rolled out from them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from app.core.i18n import _
from app.core.i18n.formats import listed
from app.models import CrewMember
from app.services.rosters.book import Calendar, DutySet
from app.services.rosters.cycle import Cycles
from app.services.rosters.entries import Entry, Mark

_MOST_NAMES = 12


def cycle_problems(cycles: Cycles, calendar: Calendar) -> Iterator[str]:
    if not cycles:
        return
    usual = {group: [day.usual for day in days] for group, days in cycles.items()}
    yield from _under_plan(usual, calendar.weekday, strict=True)
    if calendar.holiday:
        holiday = {g: [day.holiday or day.usual for day in days] for g, days in cycles.items()}
        yield from _under_plan(holiday, calendar.holiday, strict=False)


def _under_plan(cycles: dict[str, list[Entry]], plan: DutySet, strict: bool) -> Iterator[str]:
    """A weekday duty may well not run on holidays, so only `strict` minds an unknown one."""
    counts = Counter(entry.duty for cycle in cycles.values() for entry in cycle if entry.duty)
    if missing := [name for name in plan.duties if not counts[name]]:
        yield _(
            "No day holds these duties of “%(plan)s”: %(duties)s.",
            plan=plan.name,
            duties=_few(missing),
        )
    if twice := [name for name in plan.duties if counts[name] > 1]:
        yield _(
            "Several days hold these duties of “%(plan)s”: %(duties)s.",
            plan=plan.name,
            duties=_few(twice),
        )
    if strict and (unknown := [name for name in counts if name not in plan.duties]):
        yield _(
            "“%(plan)s” lacks these duties at this depot: %(duties)s.",
            plan=plan.name,
            duties=_few(unknown),
        )
    crowded = [
        entry.duty
        for cycle in cycles.values()
        for entry, after in zip(cycle, [*cycle[1:], cycle[0]], strict=True)
        if entry.duty in plan.duties and plan.duties[entry.duty].kind == "overnight"
        if after.mark is not Mark.SECOND
    ]
    if crowded:
        yield _(
            "The second day of these overnight duties is not free: %(duties)s.",
            duties=_few(crowded),
        )


def member_problems(cycles: Cycles, members: Sequence[CrewMember]) -> Iterator[str]:
    """Each day of a cycle needs exactly one crew member, or duties go unheld as it turns."""
    taken = Counter((member.group, member.position) for member in members)
    places = [(group, day) for group, cycle in cycles.items() for day in range(1, len(cycle) + 1)]
    if members and (empty := [_place(*place) for place in places if not taken[place]]):
        yield _("Nobody has these positions: %(positions)s.", positions=_few(empty))
    if shared := [_place(*place) for place in places if taken[place] > 1]:
        yield _("Several crew members have these positions: %(positions)s.", positions=_few(shared))
    lost = [m.number for m in members if m.position and m.position > len(cycles.get(m.group, ()))]
    if lost:
        yield _(
            "The roster has no such position as these crew members have: %(members)s.",
            members=_few(lost),
        )


def _place(group: str, day: int) -> str:
    return f"{group} {day}".strip()


def _few(names: Iterable[str]) -> str:
    every = list(names)
    if len(every) <= _MOST_NAMES:
        return listed(every)
    return listed([*every[:_MOST_NAMES], _("%(count)s more", count=len(every) - _MOST_NAMES)])
