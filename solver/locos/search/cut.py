"""The network and the types, for only some of the locomotives and steps.

What is kept stays in order. So each index, and each end of a range, becomes the count of the kept
items before it.
"""

import numpy as np

from solver.engine.compiled import Flags, Ints, Records
from solver.locos.search.completion import BANDS
from solver.locos.search.fleets import Type
from solver.locos.search.network import NONE, Network


class Cut:
    def __init__(self, network: Network, slots: Flags, steps: Flags) -> None:
        self._whole, self._slots, self._steps = network, slots, steps
        self._places = steps[network.departures["step"]]
        self._visits = steps[network.visits["step"]] & self._places[network.visits["departure"]]
        self._slot, self._step = _before(slots), _before(steps)

    def network(self) -> Network:
        whole, places, visits = self._whole, self._places, self._visits
        place, visit, own = _before(places), _before(visits), visits[whole.own_visits]
        departures, kept_visits = whole.departures[places], whole.visits[visits]
        arrivals = whole.arrivals[np.append(places, self._slots)]
        _renumber(departures, self._step, "step")
        _renumber(departures, place, "end")
        _renumber(departures, _before(own), "visits", "visits_end")
        _renumber(arrivals, place, "soonest", "first", "loose", "end")
        _renumber(arrivals, visit, "visits", "visits_end")
        _renumber(kept_visits, place, "departure", "onward")
        _renumber(kept_visits, self._step, "step")
        _renumber(arrivals, np.append(np.where(places, place[:-1], NONE), NONE), "follower")
        # The locomotives that are left out become one, which has no route.
        owners = np.where(self._slots, self._slot[:-1], self._slot[-1])
        _renumber(departures, np.append(owners, NONE), "owner")
        own_visits, backward = whole.own_visits[own], whole.backward[places[whole.backward]]
        return Network(departures, arrivals, kept_visits, visit[own_visits], place[backward])

    def type(self, kind: Type) -> Type:
        whole, members = kind.fleet, self._slots[kind.fleet.members]
        renewals = np.append(self._visits, members)
        # Its elements are numbered anew, so that the vectors shrink too.
        elements = np.full(self._slot[-1] + 1, BANDS, np.int32)
        slots = self._slot[whole.members[members]]
        elements[slots] += np.unique(whole.elements[whole.members[members]], return_inverse=True)[1]
        fleet = whole._replace(
            members=slots,
            deadlines=whole.deadlines[renewals],
            bands=whole.bands[renewals],
            needs=whole.needs[self._places],
            foreign=whole.foreign[self._places],
            elements=elements,
        )
        return Type(fleet, self._step[kind.barred[self._steps[kind.barred]]].astype(np.intp))


def _before(kept: Flags) -> Ints:
    return np.append(0, np.cumsum(kept)).astype(np.int32)


def _renumber(records: Records, numbers: Ints, *fields: str) -> None:
    for field in fields:
        records[field] = numbers[records[field]]
