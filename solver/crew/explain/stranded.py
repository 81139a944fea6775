"""Why a crew is stranded, and how to bring it home. It needs no search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

from solver.crew.case import DAY, Case
from solver.crew.check import staffing_violations
from solver.crew.checking.duty import DutyReview, review_afresh, review_duty
from solver.crew.dates import dated, later
from solver.crew.editing.crews import Crew, crews_of
from solver.crew.editing.misses import badness, worsened
from solver.crew.editing.network import Network
from solver.crew.editing.work import Work
from solver.crew.editing.workshop import Order, Workshop
from solver.crew.explain.agreement_fixes import place
from solver.crew.explain.homeward import Homeward, Taxi
from solver.crew.plan import Duty, Kind, Leg, Plan
from solver.crew.rules import RULES
from solver.crew.trips import describe, lacks_driver
from solver.engine.clock import Clock
from solver.messages import Message, listed, msg, sentences
from solver.planner import Violation
from solver.tables import format_clock

# So many stranded duties get their whole note, however late it is.
_ALWAYS_TOLD = 5


@dataclass(frozen=True)
class WayHome:
    """For the closed `duty`, whose crew is at `station`.

    `legs` are a legal way if one is found, or else the quickest, which breaks `violations`. Their
    days count from the duty's date, and may go beyond 2. With no legs, nothing leads home.
    `taxi` is one that would, or that would spare the crew a night which breaks a rule.
    `reason` says why it is stranded, and `advice` what to do, in whole sentences.
    """

    duty: Duty
    station: str
    legs: tuple[Leg, ...]
    violations: tuple[Violation, ...]
    taxi: Taxi | None
    reason: str
    advice: str


def ways_home(case: Case, plan: Plan, network: Network | None = None) -> dict[str, WayHome]:
    """For each stranded duty, by its key. `network` saves building one for the case."""
    finder = _Finder(network or Network(case), plan)
    return {duty.key: finder.way_home(duty) for duty in _stranded(case, plan)}


def stranded_notes(case: Case, plan: Plan, clock: Clock) -> Iterator[str]:
    finder = _Finder(Network(case), plan)
    for count, duty in enumerate(_stranded(case, plan)):
        station = place(case, duty.legs[-1].destination)
        note = _opening(duty.key, station)
        if count < _ALWAYS_TOLD or clock.left:
            way = finder.way_home(duty)
            note = reduce(sentences, (way.reason, way.advice), note)
        yield note


def is_stranded_note(note: str) -> bool:
    """An edit leaves a plan's notes as they are, so a page asks `ways_home` instead."""
    while isinstance(note, Message) and (first := note.value("first")):
        note = first
    return isinstance(note, Message) and note.template == _opening("", "").template


def _opening(key: str, station: str) -> Message:
    return msg("Duty {duty} is stranded at {station}.", key, station)


def _stranded(case: Case, plan: Plan) -> list[Duty]:
    begun = (duty for duty in plan.duties if duty.key in case.worked)
    return [duty for duty in begun if review_duty(case, duty).stranded]


class _Finder:
    def __init__(self, network: Network, plan: Plan) -> None:
        self._network, self._case, self._plan = network, network.case, plan
        self._workshop = Workshop(network)

    def way_home(self, duty: Duty) -> WayHome:
        case, homeward = self._case, Homeward(self._network, duty, self._undriven)
        ways = [way for legs in homeward.quickest() for way in self._extended(duty, legs)]
        judged = [(self._broken(duty, way), way) for way in ways]
        if ways and all(broken for broken, _ in judged) and (slower := self._lawful(duty)):
            judged += [((), slower)]
        broken, way = min(judged, key=lambda pair: badness(pair[0]), default=((), duty))
        legs, station = way.legs[len(duty.legs) :], duty.legs[-1].destination
        served = legs and (not broken or legs[-1].day <= homeward.today)
        taxi = None if served else homeward.taxi()
        advice = [_route(case, duty, legs, bool(broken))] if legs else []
        advice += (_fact(duty, violation) for violation in broken)
        if taxi:
            advice.append(_by_taxi(case, duty, taxi))
        reason = self._reason(duty, way, broken)
        return WayHome(duty, station, legs, broken, taxi, reason, reduce(sentences, advice))

    def _extended(self, duty: Duty, legs: Sequence[Leg]) -> Iterator[Duty]:
        """The duty with these legs too, as each kind that it could then be."""
        depot, last = self._case.depot_of(duty), legs[-1]
        kinds: list[Kind] = ["day"] if last.day == 1 else ["overnight"]
        if duty.legs[-1].day == 2:
            kinds = [duty.kind]
        elif last.day == 2 and depot.rules.cross_midnight:
            kinds.append("day")
        for kind in kinds:
            clock_out = last.end + depot.sign_off(last.destination)
            clock_out += DAY * (last.day - 1 - (kind == "overnight"))
            yield replace(duty, kind=kind, clock_out=clock_out, legs=(*duty.legs, *legs))

    def _lawful(self, duty: Duty) -> Duty | None:
        """A slower way may leave time for a break or a meal."""
        order = Order(self._crews[duty.key], (), (Work(),), self._undriven)
        way = self._workshop.built(order).duty
        if not way or self._broken(duty, way):
            return None
        steps = review_afresh(self._case, way).steps[review_duty(self._case, duty).begun :]
        rides = (step.ridden for step in steps if step.ridden)
        return None if any(lacks_driver(self._case, r, self._undriven) for r in rides) else way

    def _broken(self, duty: Duty, way: Duty) -> tuple[Violation, ...]:
        case = self._case
        if way.legs[-1].day > 2:
            message = msg("spans {days} days, and a duty has two at most", way.legs[-1].day)
            return (Violation("days", message, msg("duty {name}", duty.key)),)
        dates = {later(duty.date, days) for days in range(-2, 3)}
        near = [pair for pair in self._reviews if pair[0].date in dates]
        review = review_afresh(case, way)
        after = [(way, review), *(pair for pair in near if pair[0] is not duty)]
        old, new = (staffing_violations(case, reviews) for reviews in (near, after))
        return (*review.violations, *worsened(old, new, same_limits=True))

    def _reason(self, duty: Duty, way: Duty, broken: Sequence[Violation]) -> str:
        if way is duty:
            return msg("No transfer, and no train that has a driver, leads to its depot.")
        if broken:
            return msg("No way home was found that keeps the rules.")
        price = self._case.rules.cost_stranded
        more = review_afresh(self._case, way).cost - review_duty(self._case, duty).cost
        if more < 0:
            return msg("It has a legal way home, which the plan does not take.")
        values = more + price, RULES["cost_stranded"].at(price)
        return msg("Its legal way home costs {cost:.6g}, which is no less than {rule}.", *values)

    @cached_property
    def _crews(self) -> dict[str, Crew]:
        return crews_of(self._case, self._plan)

    @cached_property
    def _reviews(self) -> list[tuple[Duty, DutyReview]]:
        return [(duty, review_duty(self._case, duty)) for duty in self._plan.duties]

    @cached_property
    def _undriven(self) -> frozenset[int]:
        return self._case.due.difference(*(review.trips for _, review in self._reviews))


def _route(case: Case, duty: Duty, legs: Sequence[Leg], quickest: bool) -> str:
    parts, day = list[str](), duty.legs[-1].day
    for leg in legs:
        if leg.day > day + 1:
            parts.append(msg("{count} nights at {station}", leg.day - day, place(case, leg.origin)))
        elif leg.day > day:
            parts.append(msg("a night at {station}", place(case, leg.origin)))
        date = later(duty.date, leg.day - 1)
        parts.append(describe(replace(leg, train=dated(leg.train, date))))
        day = leg.day
    if quickest:
        return msg("The quickest way home is {legs}.", listed(parts))
    return msg("The way home is {legs}.", listed(parts))


def _fact(duty: Duty, violation: Violation) -> str:
    if violation.rule == "unavailable":
        return msg("It is marked as unavailable, so no plan may give it that journey.")
    # An absence may have cut an overnight basic duty down to a day duty.
    if violation.message == msg("is overnight, but its basic duty is a day duty"):
        return msg("That takes a second day, on which its crew is not due at work.")
    if violation.subject == msg("duty {name}", duty.key):
        return msg("The duty then {breach}.", violation.message)
    return msg("Then {subject} {breach}.", violation.subject, violation.message)


def _by_taxi(case: Case, duty: Duty, taxi: Taxi) -> str:
    ends = place(case, taxi.origin), place(case, taxi.destination)
    if taxi.by is None:
        return msg("A taxi from {origin} to {destination} would bring it home.", *ends)
    return msg(
        "A taxi from {origin} to {destination} would connect with a way home, if it arrives "
        "by {time}.",
        *ends,
        dated(format_clock(taxi.by), later(duty.date, taxi.day - 1)),
    )
