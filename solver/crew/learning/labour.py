"""The built-in rules on waits, hours, breaks and meals, each as tight as the plan allows."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from solver.crew.case import DAY, Case
from solver.crew.checking.duty import days_by_depot
from solver.crew.checking.labour import longest_rest, off_duty
from solver.crew.checking.measures import Unit
from solver.crew.checking.timeline import Span, Timeline
from solver.crew.learning.places import Lines
from solver.crew.learning.proposal import Proposal
from solver.crew.learning.samples import Sample, Spread, rule_proposals
from solver.crew.learning.settings import RuleValue, StationCell
from solver.crew.limits import built_in
from solver.crew.plan import Duty
from solver.crew.rules import MEALS, RULES
from solver.messages import msg

Measured = Mapping[Duty, Mapping[str, int]]
# A wait is often far longer than it need be, so a few say nothing of the least that is allowed.
_FEW_WAITS = 3
# Where no change is quicker than this, crews stop for a break, and not for the walk.
_LONG_WAIT = 30 * 60
# Nobody would write less into an agreement, or more.
_SHORTEST_MEAL, _LONGEST_MEAL = 15 * 60, 60 * 60


def wait_proposals(case: Case, lines: Lines) -> Iterator[Proposal]:
    gaps, margins, changes = [], [], []
    for duty, line in lines.items():
        for before, after in (pair for shift in line.shifts for pair in pairwise(shift)):
            gaps.append(gap := Sample(after.start - before.end, duty, after.origin))
            stays = before.shares_vehicle(after) or "standby" in (before.activity, after.activity)
            if before.activity == "transfer":
                margins.append(gap)
            elif not stays:
                changes.append(gap)
    yield from _connections(case, Spread(changes, ceiling=False))
    yield from _least_waits(case, "transfer_margin", Spread(margins, ceiling=False))
    yield from rule_proposals(case, "max_gap", Spread(gaps, ceiling=True))


def _least_waits(case: Case, rule: str, spread: Spread) -> Iterator[Proposal]:
    for found in rule_proposals(case, rule, spread):
        assert isinstance(found.setting, RuleValue)
        depot = found.setting.depot
        shown = {s.duty.name for s in spread.samples if depot in ("", s.duty.depot)}
        if found.needed or len(shown) >= _FEW_WAITS:
            yield found


def _connections(case: Case, changes: Spread) -> Iterator[Proposal]:
    stations = changes.by(lambda sample: sample.station)
    own = {name for name in stations if case.stations[name].connection is not None}

    def others(*names: str) -> Spread:
        return changes.where(lambda sample: sample.station not in {*own, *names})

    # One station with a quick change must not loosen the rule for all the others.
    if (rest := others()).samples:
        quickest = rest.worst.station
        slower = others(quickest)
        if len(slower.by(lambda s: s.station)) > 1 and slower.is_tighter(rest, Unit.MINUTES):
            own.add(quickest)
    rest = others()
    quick = {name for name in stations.keys() - own if stations[name].worst.value < _LONG_WAIT}
    own |= {name for name in quick if stations[name].is_tighter(rest, Unit.MINUTES)}
    yield from _least_waits(case, "min_connection", others())
    for name in sorted(own):
        found = stations[name].propose(
            StationCell(name, "connection"), case.stations[name].connection
        )
        telling = found.needed or found.present is None or len(stations[name].values) >= _FEW_WAITS
        if telling and found.exact != found.present:
            yield found


def hours_proposals(case: Case, lines: Lines, measured: Measured) -> Iterator[Proposal]:
    samples: dict[tuple[str, bool], list[Sample]] = {}
    for duty, measures in measured.items():
        for limit in built_in(case.depots[duty.depot].rules, duty.kind):
            if limit.holds_for(measures):
                key = limit.rule, limit.most is not None
                samples.setdefault(key, []).append(Sample(measures[limit.measure], duty))
    for rule, ceiling in sorted(samples, key=lambda key: list(RULES).index(key[0])):
        yield from rule_proposals(case, rule, Spread(samples[rule, ceiling], ceiling))
    driving = [
        Sample(sum(step.end - step.start for step in stint if step.activity == "drive"), duty)
        for duty, line in lines.items()
        for stint in line.stints
    ]
    driven = Spread([sample for sample in driving if sample.value], ceiling=True)
    yield from rule_proposals(case, "max_continuous", driven)


def meal_proposals(case: Case, lines: Lines) -> Iterator[Proposal]:
    for meal in MEALS:
        windows = {
            name: (getattr(depot.rules, f"{meal}_from"), getattr(depot.rules, f"{meal}_until"))
            for name, depot in case.depots.items()
        }
        for kind in ("day", "overnight"):
            own = {duty: line for duty, line in lines.items() if duty.kind == kind}
            yield from _meal(case, f"{meal}_minutes_{kind}", own, windows)


def _meal(
    case: Case, rule: str, lines: Lines, windows: Mapping[str, tuple[int, int]]
) -> Iterator[Proposal]:
    free, at_work = [], set()
    for duty, line in lines.items():
        opens, closes = windows[duty.depot]
        for day in range(len(line.days) if closes > opens else 0):
            window = Span(opens + day * DAY, closes + day * DAY, "")
            away, resting = off_duty(line, window), longest_rest(line, window).length
            free.append(Sample(max(away, resting), duty))
            at_work |= {"", duty.depot} if away < _SHORTEST_MEAL else set()
    apart = len(set(windows.values())) > 1
    for found in rule_proposals(case, rule, Spread(free, ceiling=False), apart=apart):
        assert isinstance(found.setting, RuleValue)
        if found.needed:
            yield found if found.exact >= _SHORTEST_MEAL else replace(found, rounded=0)
        elif found.exact >= _SHORTEST_MEAL and found.setting.depot in at_work:
            longest = max(_LONGEST_MEAL, found.present or 0)
            yield replace(found, rounded=min(found.rounded, longest))


def roster_proposals(case: Case, lines: Lines) -> Iterator[Proposal]:
    """These say how far a plan may depart from the roster, so they are only ever eased."""
    basics = case.basic_duties
    shown: dict[str, Callable[[Duty, Timeline], int]] = {
        "max_early_clock_in": lambda duty, line: basics[duty.name].clock_in - line.start,
        "max_late_clock_out": lambda duty, line: line.end - basics[duty.name].end,
        "overnight_may_become_day": lambda duty, _: (
            (basics[duty.name].kind, duty.kind) == ("overnight", "day")
        ),
    }
    for rule, value in shown.items():
        own = [Sample(value(d, line), d) for d, line in lines.items() if d.name in basics]
        yield from (p for p in rule_proposals(case, rule, Spread(own, ceiling=True)) if p.needed)
    for name, days in days_by_depot(lines).items():
        if (cap := case.depots[name].rules.max_working_days) is not None and days > cap:
            evidence = msg("The plan has {days} working days there.", days)
            setting = RuleValue("max_working_days", name)
            yield Proposal(setting, evidence, days, days, cap, needed=True)
