"""The vehicles' days: from the feed where it really has them, and otherwise inferred."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, pairwise

from solver.crew.case import Train
from solver.crew.closure.track import Track
from solver.crew.closure.vehicles import arrival, chain, departure
from solver.crew.gtfs.trains import Run
from solver.messages import msg

_TURN = 4 * 60
_Blocks = dict[str, list[Train]]


def find_workings(runs: Sequence[Run], track: Track) -> tuple[dict[str, str], list[str]]:
    """Each train's working, and sentences that say where they came from."""
    runs = [run for run in runs if run.train.type != "ride"]
    blocks = _blocks(runs, "block_id")
    given: _Blocks = {}
    notes: list[str] = []
    for column, found in (("block_id", blocks), ("train_id", _blocks(runs, "train_id"))):
        if _are_workings(found):
            given = {name: trains for name, trains in found.items() if not _overlaps(trains)}
            message = msg("Workings taken from the feed's {column}: {count:,}.", column, len(given))
            notes.append(message)
            break
    else:
        if blocks:
            notes.append(msg("The feed's block_id does not name a vehicle's day."))
    workings = {train.name: name for name, trains in given.items() for train in trains}
    routes = {run.train.name: run.trip.route.id for run in runs}
    rest = [run.train for run in runs if run.train.name not in workings]
    follows = _through(blocks, workings)
    chains = chain(rest, follows, track, _TURN, lambda a, b: routes[a.name] == routes[b.name])
    names = (name for number in count(1) if (name := f"W{number}") not in given)
    for trains, name in zip(chains, names, strict=False):
        workings.update((train.name, name) for train in trains)
    if chains:
        message = msg(
            "Workings inferred: {count:,}. The feed does not say which vehicle runs these "
            "trains, so each takes the last to arrive at least {minutes} minutes before "
            "it.",
            len(chains),
            _TURN // 60,
        )
        notes.append(message)
    return workings, notes


def _blocks(runs: Sequence[Run], column: str) -> _Blocks:
    """A template's block is left out, as its runs need many vehicles."""
    blocks: _Blocks = defaultdict(list)
    for run in runs:
        if (name := getattr(run.trip, column)) and not run.trip.headways:
            blocks[name].append(run.train)
    return blocks


def _are_workings(blocks: _Blocks) -> bool:
    """Feeds also use blocks for lone trips, for through trains and for whole routes."""
    real = (trains for trains in blocks.values() if not _overlaps(trains) and _returns(trains))
    return 2 * sum(map(len, real)) > sum(map(len, blocks.values()))


def _overlaps(trains: list[Train]) -> bool:
    return any(departure(after) < arrival(before) for before, after in pairwise(trains))


def _returns(trains: list[Train]) -> bool:
    """Whether the vehicle ever comes back to a station, as one on a through run does not."""
    stations = [call.station for train in trains for call in train.calls[1:]]
    return len(trains) > 1 and len({trains[0].calls[0].station, *stations}) <= len(stations)


def _through(blocks: _Blocks, settled: dict[str, str]) -> dict[str, str]:
    """A block that is not a whole day still says which train goes on as which."""
    return {
        after.name: before.name
        for trains in blocks.values()
        if not _overlaps(trains)
        for before, after in pairwise(trains)
        if before.calls[-1].station == after.calls[0].station
        and settled.keys().isdisjoint((before.name, after.name))
    }
