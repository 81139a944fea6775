"""Workers side by side, on the whole solution or each on a district. Timing affects no result."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from solver.crew.search.column_generation.columns import Column
from solver.crew.search.column_generation.districts import draw, merged
from solver.crew.search.column_generation.dive_worker import DiveWorker, EarlyStop
from solver.crew.search.column_generation.integer import recombine
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.solution import Solution
from solver.engine.threads import cores, together


class Outcome(NamedTuple):
    """The solutions found, the likeliest to be best last, and the rounds that a worker took."""

    found: list[tuple[Column, ...]]
    rounds: int


def is_whole(solution: Solution) -> bool:
    return not (solution.lost or solution.overshoot)


def on_the_whole(
    root: Node,
    start: Solution,
    count: int,
    job: Callable[[DiveWorker], None],
    enough: Callable[[Solution], bool],
) -> Outcome:
    stop = EarlyStop(enough)
    workers = [DiveWorker(root, start, stop, root.tick) for _ in range(count)]
    together([partial(_work, job, worker) for worker in workers], cores())
    # How far an overtaken worker got depends on timing, so nothing of it may count.
    workers = [w for w in workers if not stop.finishes or enough(w.best)]
    workers = [w for w in workers if not stop.is_overtaken(w.rounds)]
    best = sorted((worker.best for worker in workers), key=lambda solution: -solution.cost)
    found = [solution.columns for solution in best]
    # Gains in different parts of the solution add up.
    if len(best) > 1 and best[0].cost < start.cost - 1e-9 and root.clock().left:
        found.append(tuple(recombine(root.problem, [start, *best], root.clock())))
    return Outcome(found, max(1, *(worker.rounds for worker in workers)))


def in_districts(root: Node, start: Solution, rounds: int, misses: int, mending: bool) -> Outcome:
    """While `mending`, a district is searched only until it is whole."""
    enough = is_whole if mending else lambda _: False
    holders = enumerate(start.uncovered, len(start.columns))
    lost = {holder for holder, task in holders if task in start.lost}
    workers = {
        DiveWorker(root, start, EarlyStop(enough), root.tick): members
        for members in draw(root, start)
        if not mending or start.overshoot or members & lost
    }
    job = partial(DiveWorker.explore_district, rounds=rounds, misses=misses, afresh=not mending)
    together([partial(_work, job, worker, members) for worker, members in workers.items()], cores())
    found = merged(root.problem, start, (worker.best for worker in workers))
    return Outcome([found.columns], max(1, sum(w.rounds for w in workers) // max(1, len(workers))))


def _work(job: Callable[..., None], worker: DiveWorker, *arguments: object) -> None:
    job(worker, *arguments)
    # The root ticks its worker, and such a cycle would keep its arrays until a full collection.
    del worker.root
