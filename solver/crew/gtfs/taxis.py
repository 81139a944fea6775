"""Taxis for trains with no way back, as when the return journey is on a route that was left out."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from solver.crew.case import Train
from solver.crew.closure.track import Track, spread
from solver.crew.closure.transfers import DraftTransfer, estimated
from solver.crew.gtfs.proposal import Proposal

# A link is one-way if it has this many times more trains than its opposite, and then some.
_LOPSIDED = 3


def taxis(trains: Iterable[Train], track: Track, proposal: Proposal) -> list[DraftTransfer]:
    """From the nearest depot to each end of a one-way link between relief stations."""
    links = Counter(
        link
        for train in trains
        for link in pairwise(c.station for c in train.calls if c.station in proposal.relief)
    )
    ends = {
        station
        for (a, b), count in links.items()
        if count > _LOPSIDED * (links[b, a] + 1)
        for station in (a, b)
    }
    found = []
    for station in sorted(ends - proposal.depots):
        depots = (way for way in spread(track.seconds, [station]) if way[1] in proposal.depots)
        if nearest := next(depots, None):
            found.append(estimated(nearest[1], station, nearest[0]))
    return found
