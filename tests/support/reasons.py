"""Judging the reason for an uncovered trip, by trying every duty."""

import re
from dataclasses import replace

from solver import crew
from solver.crew.case import DAY
from solver.crew.checking.duty import days_by_date
from solver.crew.checking.limit_words import mention
from solver.crew.explain.agreement_fixes import GiveSkills, SetBeds, SetConnection
from solver.crew.explain.depots import holds
from solver.crew.explain.findings import Cause
from solver.crew.explain.fixes import SetRule, all_available
from solver.crew.rostering.hours import unrostered
from tests.support import advice as user
from tests.support.brute_force import all_legal_duties

TERMS = {
    *(Cause.SKILL, Cause.LIMIT, Cause.NO_BEDS, Cause.CONNECTION),
    *(Cause.RETURN, Cause.MIDNIGHT, Cause.TERMS),
}
_DUTIES = {}


def drivers(case, trip):
    """Every legal duty that drives the trip and breaks no lock."""

    def forbidden(one):
        own = (k for k in case.locks if k.depot == one.duty.depot or k.duty == one.duty.key)
        return any(lock.action == "forbid" and lock.trip in one.trips for lock in own)

    key = repr(replace(case, locks=()))
    if key not in _DUTIES:
        _DUTIES[key] = all_legal_duties(case)

    def has_a_bed(one):
        bed = crew.review_duty(case, one.duty).bed
        return not bed or case.beds(bed, one.duty.date) != 0

    return [c for c in _DUTIES[key] if trip in c.trips and not forbidden(c) and has_a_bed(c)]


def is_idle(case, plan, one):
    own = [duty for duty in plan.duties if duty.key == one.duty.key]
    if one.duty.key in case.worked:
        return not any(crew.review_duty(case, duty).to_drive for duty in own)
    return not (case.basic_duties and own)


def has_room(case, plan, one):
    others = (d for d in plan.duties if d.key != one.duty.key or d.key not in case.worked)
    used, worked = days_by_date([*others, one.duty]), days_by_date(case.worked.values())
    caps = {key: case.depot(*key).rules.max_working_days for key in days_by_date([one.duty])}
    return all(cap is None or used[key] <= max(cap, worked[key]) for key, cap in caps.items())


def joiners(case, plan, trip):
    found = unhindered(case, plan, trip)
    return [c for c in found if not crew.check(case, user.joined(case, plan, c.duty)).violations]


def unhindered(case, plan, trip):
    """Those that could join the plan, if beds and depots' limits did not count."""
    taken = user.driven(case, plan)
    free = (c for c in drivers(case, trip) if is_idle(case, plan, c) and has_room(case, plan, c))
    return [one for one in free if taken.isdisjoint(one.trips)]


def terms_named(case, text):
    """Each term of the agreement that a reason blames: a limit, or the fix that lifts another."""
    return [
        *(one for one in case.limits if mention(one) in text),
        *(GiveSkills((skill,)) for skill in re.findall(r"lack of the skill (\w+)", text)),
        *(SetBeds(station, 1) for station in re.findall(r"lack of beds at (\w+)", text)),
        *(SetConnection(station, 0) for station in re.findall(r"\d min at (\w+)", text)),
        *(
            SetRule(rule, now == "no")
            for rule, now in re.findall(r"(return_to_sign_on|cross_midnight) \((\w+)", text)
        ),
    ]


def lifted(case, terms):
    for fix in (term for term in terms if not isinstance(term, crew.Limit)):
        case = fix.apply(case)
    return replace(case, limits=tuple(one for one in case.limits if one not in terms))


def _roomy(case):
    stations = {name: replace(one, beds=None) for name, one in case.stations.items()}
    return replace(case, stations=stations, lodgings={})


def additions(case, plan, trip, name=None):
    """The plan with the trip added to a duty at work, in every way."""
    for duty in (duty for duty in plan.duties if name in (None, duty.key)):
        wanted = {trip, *crew.review_duty(case, duty).to_drive}
        for one in drivers(_roomy(case), trip):
            same = one.duty.name in (duty.name, duty.depot) and one.duty.date == duty.date
            if set(one.trips) == wanted and same:
                yield user.joined(case, plan, one.duty, duty.key)


def is_true(reason, case, plan, index):
    cause, trip, able = reason.cause, case.trips[index], drivers(case, index)
    everyone = all_available(case)
    unlocked = replace(everyone, locks=())
    idle = [one for one in able if is_idle(case, plan, one)]
    free = [one for one in idle if has_room(case, plan, one)]
    fitting = joiners(case, plan, index)

    def gains(other, under=case):
        before, after = (crew.check(under, each).figures["cost"] for each in (plan, other))
        return after < before - 1e-9

    def pays(one):
        return gains(user.joined(case, plan, one.duty))

    def attempts():
        new = unhindered(_roomy(case), plan, index)
        yield from (user.joined(case, plan, one.duty) for one in new)
        yield from additions(case, plan, index)

    def unbound():
        skilled = (b for b in case.basic_duties.values() if b.name in case.skilled_duties)
        wide = {basic.key: replace(basic, clock_in=0, clock_out=3 * DAY) for basic in skilled}
        new = replace(unlocked, worked={}, previous=()) if case.basic_duties else unlocked
        return any(drivers(replace(new, basic_duties=each), index) for each in ({}, wide))

    if adder := re.search(r"If duty (\S+(?: on \S+)?) drove it", reason.text):
        own = [user.joined(case, plan, one.duty) for one in fitting if one.duty.key == adder[1]]
        ways = *own, *additions(case, plan, index, adder[1])
        if not all(crew.check(case, way).violations for way in ways):
            return False
    match cause:
        case Cause.ZONE:
            return all(d.zone and trip.stations - d.zone for d in case.depots.values())
        case Cause.TOO_LONG | Cause.MEAL | Cause.RULES:
            return not unbound()
        case Cause.SKILL if reason.text.startswith("No crew"):
            crews = [(b.depot, b.name) for b in case.basic_duties.values()]
            crews = crews or [(depot, "") for depot in case.depots]
            return all(case.lacking(trip, *c) for c in crews if holds(case.depots[c[0]], trip))
        case _ if cause in TERMS:
            base = replace(unlocked, basic_duties={}) if "any hour" in reason.text else case
            terms = terms_named(case, reason.text)
            fewer = (lifted(base, set(terms) - {term}) for term in terms)
            return drivers(lifted(base, terms), index) and not any(drivers(c, index) for c in fewer)
        case Cause.NO_WAY_THERE | Cause.NO_WAY_BACK | Cause.NO_ROUND_TRIP:
            return not drivers(unlocked, index)
        case Cause.TOO_LATE:
            return case.rules.now and not drivers(unlocked, index)
        case Cause.SPENT:
            named = re.search(r"Duty (.+) has begun", reason.text)[1]
            return named in case.worked and not drivers(unlocked, index) and not unbound()
        case Cause.HOURS:
            return not drivers(unrostered(unlocked), index) and unbound()
        case Cause.HOME_REST:
            return not drivers(unlocked, index) and drivers(unrostered(unlocked), index)
        case Cause.UNAVAILABLE:
            return not able and drivers(everyone, index)
        case Cause.LOCKED:
            return not drivers(everyone, index) and drivers(unlocked, index)
        case Cause.BUSY:
            return able and not idle
        case Cause.CAP:
            return idle and not free
        case Cause.ENTANGLED:
            return free and not unhindered(case, plan, index)
        case Cause.TOTAL | Cause.BEDS_FULL:
            rule = "beds" if cause is Cause.BEDS_FULL else "limit:"
            broken = (v for each in attempts() for v in crew.check(case, each).violations)
            return not fitting and any(each.rule.startswith(rule) for each in broken)
        case Cause.PENALTY:
            legal = [each for each in attempts() if not crew.check(case, each).violations]
            unpriced = replace(case, limits=())
            return not any(map(gains, legal)) and any(gains(each, unpriced) for each in legal)
        case Cause.COST:
            return not all(map(pays, fitting))
        case Cause.UNPLACED:
            return any(map(pays, fitting))
    return False
