"""A synthetic metro line, with a plan in the style of one made by hand.

Crews sign on and off at five places, at times that follow no formula. Every duty has a meal break,
and two or three spells. The railway's tables know only one of the places, and set no rule.
"""

import random
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby

from solver import crew
from solver.tables import format_clock
from tests.support.cases import tables_of

STATIONS = ("Ash", "Bay", "Cove", "Dale", "Elm")
_HOP, _TURN = 12, 6
_LAP = 2 * (_HOP * (len(STATIONS) - 1) + _TURN)


@dataclass(eq=False)
class _Driver:
    spells: list = field(default_factory=list)

    @property
    def free(self):
        return self.spells[-1][-1][5]

    @property
    def place(self):
        return self.spells[-1][-1][3]

    def worked(self, now):
        return now - self.spells[0][0][4]


def _hops(vehicle, start):
    """Vehicle, train, both stations and both minutes, for ever."""
    for run in range(100):
        stations = STATIONS[:: -1 if run % 2 else 1]
        for stop in range(len(STATIONS) - 1):
            leaves = start + run * _LAP // 2 + stop * _HOP
            yield vehicle, f"{vehicle}-{run}", *stations[stop : stop + 2], leaves, leaves + _HOP


def _drivers(vehicles, closes, chance):
    starts = {f"V{n + 1}": 330 + n * _LAP // vehicles for n in range(vehicles)}
    hops = sorted((h for v, start in starts.items() for h in _hops(v, start)), key=lambda h: h[4])
    drivers, waiting, aboard, due = [], [], {}, {}
    for hop in hops:
        vehicle, _, station, _, now, _ = hop
        if now > closes and not waiting and not any(aboard.values()):
            break
        current = aboard.get(vehicle)
        if vehicle in aboard and current is None:
            continue
        spell = now - current.spells[-1][0][4] if current else 0
        rested = [d for d in waiting if d.place == station and now - d.free >= _rest(d)]
        if current is None or now >= due[vehicle] or (rested and spell >= 100):
            fresh = rested[0] if rested else _Driver() if now <= closes else None
            if current and (len(current.spells) == 1 or _goes_on(current, now, closes)):
                waiting.append(current)
            aboard[vehicle] = fresh
            if fresh is None:
                continue
            if rested:
                waiting.remove(fresh)
            else:
                drivers.append(fresh)
            left = 440 - fresh.worked(now) if rested else 240
            due[vehicle] = now + min(chance.randint(170, 230), left)
            fresh.spells.append([])
        aboard[vehicle].spells[-1].append(hop)
        for late in [d for d in waiting if now - d.free > 75]:
            waiting.remove(late)
            _last_spell(late, len(starts) + drivers.index(late))
    for late in waiting:
        _last_spell(late, len(starts) + drivers.index(late))
    return drivers


def _rest(driver):
    return 35 if len(driver.spells) == 1 else 12


def _goes_on(driver, now, closes):
    return len(driver.spells) == 2 and driver.worked(now) < 330 and now < closes


def _last_spell(driver, number):
    """Nobody was there to relieve, so one who is owed a meal takes an extra vehicle after it."""
    if len(driver.spells) == 1:
        first = STATIONS.index(driver.place)
        hops = list(_hops(f"X{number}", driver.free + 50 - first * _HOP))
        driver.spells.append(hops[first : first + 8])


@cache
def metro(vehicles=4, closes=15 * 60, seed=1):
    """The case's tables, and the plan."""
    chance = random.Random(seed)
    drivers = _drivers(vehicles, closes, chance)
    hops = sorted((hop for d in drivers for s in d.spells for hop in s), key=lambda h: (h[0], h[4]))
    rows = ["train,station,arrival,departure,working"]
    for (vehicle, train), run in groupby(hops, key=lambda hop: hop[:2]):
        own = list(run)
        for station, minute in [(own[0][2], own[0][4]), *((hop[3], hop[5]) for hop in own)]:
            time = format_clock(60 * minute)
            rows.append(f"{train},{station},{time},{time},{vehicle}")
    stations = [f"{name},yes,yes,no,Metro,{7 * n}" for n, name in enumerate(STATIONS)]
    tables = tables_of(
        stations="\n".join(["station,relief,rest,sleep,line,km", *stations]),
        depots="depot,station\nMetro,Ash",
        timetable="\n".join(rows),
    )
    duties = (_duty(f"M{n:02}", driver, chance) for n, driver in enumerate(drivers, 1))
    return tables, crew.Plan(tuple(duties), ())


def _duty(name, driver, chance):
    legs = []
    for spell in driver.spells:
        for train, run in groupby(spell, key=lambda hop: hop[1]):
            own = list(run)
            ends = own[0][2], own[-1][3], 60 * own[0][4], 60 * own[-1][5]
            legs.append(crew.Leg(1, "drive", train, *ends))
    clock_in = legs[0].start - 60 * chance.randint(8, 34)
    clock_out = legs[-1].end + 60 * chance.randint(4, 27)
    return crew.Duty(name, "Metro", "day", clock_in, clock_out, tuple(legs))
