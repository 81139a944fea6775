"""Where the trains really stand once some moves are cancelled, and which tasks that rules out.

A train whose move is not driven stays where it is for the rest of the case. Its later tasks then
find no train, and a move that is due on its track after it should have left finds the track full.
A task that keeps its train on one track, as cleaning does, holds nothing up.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.engine.moments import written
from solver.messages import msg
from solver.shunting.case import Case, Stay, Task


class Standing(NamedTuple):
    """A train that is left on `track`, as `move` is not driven."""

    move: Task
    track: str

    def rules_out(self, task: Task) -> str:
        facts = self.move.train, self.track, self.move.name
        if task.train == self.move.train:
            return msg("{train} never leaves {track}, as task {task} is not driven.", *facts)
        return msg("{train} still fills {track}, as task {task} is not driven.", *facts)


@dataclass
class Obstacles:
    """`standing` is by train. `causes` is by task, and has cancelled tasks too.

    `blocked` are those of its tasks that were not cancelled.
    """

    standing: dict[str, Standing] = field(default_factory=dict)
    causes: dict[str, Standing] = field(default_factory=dict)
    blocked: dict[str, Standing] = field(default_factory=dict)

    def follows_from(self, cause: Standing, task: Task) -> bool:
        """Trains that are to change places wait for each other, but only one is the cause."""
        seen = set()
        while cause.move is not task and cause.move.name in self.causes and cause not in seen:
            seen.add(cause)
            cause = self.causes[cause.move.name]
        return cause.move is task


def obstacles(case: Case, cancelled: Collection[str]) -> Obstacles:
    """`cancelled` names tasks. A blocked move is not driven either, and may block others."""
    known: dict[str, Standing] = {}
    while (found := _play(case, set(cancelled), known)) is None:
        pass
    return found


def _play(case: Case, cancelled: set[str], known: dict[str, Standing]) -> Obstacles | None:
    """None if a move proves blocked after another has taken its place. It is then `known`."""
    found, filled = Obstacles(causes=dict(known)), dict[str, Standing]()
    left_at, entered_at = dict[str, int](), dict[str, int]()

    def hold(task: Task) -> None:
        standing = found.standing[task.train] = Standing(task, case.track_at(task.origin))
        filled.setdefault(standing.track, standing)

    for place, (task, track, arrives) in enumerate(case.events):
        own = found.standing.get(task.train)
        if not arrives:
            left_at[task.name] = place
            if own:
                found.causes[task.name] = own
            elif case.is_move(task) and (task.name in cancelled or task.name in known):
                hold(task)
        elif own:
            cause = filled.get(track) if own.move is task else None
            if cause and not found.follows_from(cause, task):
                found.causes[task.name] = cause
        elif track not in filled:
            entered_at[track] = place
        elif entered_at.get(case.track_at(task.origin), -1) > left_at[task.name]:
            known[task.name] = filled[track]
            return None
        else:
            found.causes[task.name] = filled[track]
            hold(task)
    names = (name for name in case.tasks if name in found.causes and name not in cancelled)
    found.blocked = {name: found.causes[name] for name in names}
    return found


def shut_out(case: Case, standing: Mapping[str, Standing]) -> Iterator[tuple[Stay, Standing]]:
    """Trains that come in from the line onto a filled track. That is no task, so none can go."""
    firsts: dict[str, Stay] = {}
    for stay in case.stays:
        firsts.setdefault(stay.train, stay)
    filled: dict[str, Standing] = {}
    for one in sorted(standing.values(), key=lambda one: one.move.start):
        filled.setdefault(one.track, one)
    for stay in firsts.values():
        cause = filled.get(stay.track)
        if cause and cause.move.train != stay.train and cause.move.start <= stay.arrive:
            yield stay, cause


def needs_a_track(stay: Stay, cause: Standing) -> str:
    return msg(
        "{train} comes in at {moment} and needs another track, as {other} still fills {track}.",
        stay.train,
        written(stay.arrive),
        cause.move.train,
        stay.track,
    )
