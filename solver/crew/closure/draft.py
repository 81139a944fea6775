"""The draft: trains cut back, the dispatcher's edits, new workings, and what follows from them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from solver.crew.case import Call, Case, Train
from solver.crew.closure.cutting import Piece, cut_back, trimmed, turning_stations
from solver.crew.closure.rebuilding import rebuild_workings
from solver.crew.closure.track import Pair, Track, isolated_sections, pair
from solver.crew.closure.transfers import DraftTransfer, propose_transfers
from solver.crew.reading.limit_conflicts import unknown_hops
from solver.crew.standby.turns import without_turns
from solver.errors import KouroError
from solver.messages import msg


@dataclass(frozen=True)
class TrainEdit:
    """Other calls for the drafted train `source`, or for a copy of it. No calls cancel it.

    It lapses once that train is drafted otherwise than it `was`.
    """

    source: str
    was: tuple[Call, ...]
    calls: tuple[Call, ...]


class Draft:
    """`edits` are by the name of the train that they give. With no `turning`, it is inferred."""

    def __init__(
        self,
        basic: Case,
        closed: Collection[Pair],
        turning: Collection[str] | None = None,
        edits: Mapping[str, TrainEdit] | None = None,
        track: Track | None = None,
    ) -> None:
        if basic.dates:
            raise KouroError(msg("A closure is drafted from one day’s timetable, with no dates."))
        self.basic = basic = without_turns(basic)
        self.track = track or Track(basic.trains.values())
        self.closed = sorted({pair(*section) for section in closed} & set(self.track.sections))
        if turning is None:
            turning = turning_stations(basic, self.track)
        self.turning = frozenset(turning)
        self.drafted = cut_back(basic.trains, self.track, set(self.closed), self.turning)
        self.edits = {name: e for name, e in (edits or {}).items() if self._holds(name, e)}

    def _holds(self, name: str, edit: TrainEdit) -> bool:
        source = self.drafted.get(edit.source)
        free = name == edit.source or name not in self.drafted
        return free and source is not None and source.train.calls == edit.was

    @cached_property
    def pieces(self) -> dict[str, Piece]:
        """The drafted trains, as edited."""
        pieces = dict(self.drafted)
        for name, edit in self.edits.items():
            if edit.calls:
                source = self.drafted[edit.source]
                train = replace(source.train, name=name, calls=trimmed(edit.calls))
                pieces[name] = replace(source, train=train)
            else:
                pieces.pop(name, None)
        return pieces

    @cached_property
    def trains(self) -> dict[str, Train]:
        return rebuild_workings(self.basic, self.track, self.pieces)

    @cached_property
    def distances(self) -> dict[Pair, int]:
        """The metres of each new hop, as of an express cut short, if all its sections have them."""
        found = {}
        for hop in unknown_hops(replace(self.basic, trains=self.trains)):
            parts = [self.basic.distance(*section) for section in pairwise(self.track.way(*hop))]
            if None not in parts:
                found[pair(*hop)] = sum(filter(None, parts))
        return found

    @cached_property
    def cancelled(self) -> list[Train]:
        """The basic trains of which nothing runs."""
        running = {piece.basic.name for piece in self.pieces.values()}
        return [train for train in self.basic.trains.values() if train.name not in running]

    @cached_property
    def isolated(self) -> list[tuple[str, ...]]:
        return isolated_sections(replace(self.basic, trains=self.trains))

    @cached_property
    def idle(self) -> list[Pair]:
        """Open sections that have lost every train, for want of a place to turn."""
        used = self.track.used_by(self.trains.values()).union(self.closed)
        return [section for section in self.track.sections if section not in used]

    @cached_property
    def proposed_transfers(self) -> list[DraftTransfer]:
        return propose_transfers(self.basic, self.track, self.trains.values(), self.isolated)
