"""The fewest crews for a plan's pairings, from a list of every legal line of work.

It shares no code with the search. HiGHS solves the covering LP over the whole list by sifting, and
then the integer program over the lines that a better assignment could hold.
"""

import math
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from solver import pairings
from solver.pairings.rules import Rules
from solver.pairings.timing import Tour, rosters_of, tours_of

Lines = NDArray[np.int16]
_BATCH, _NEW = 20_000, 3000


def fewest_crews(case: pairings.Case, plan: pairings.Plan, limit: float) -> tuple[int, int]:
    """A bound, and the fewest known. They are equal unless an integer program met its `limit`."""
    tours, bound, best = tours_of(case, plan), 0, 0
    homes = [roster.crew.depot for roster in rosters_of(case, plan, tours).values()]
    for depot in set(homes):
        own = sorted((t for t in tours.values() if t.depot == depot), key=lambda tour: tour.start)
        low, high = _cover(_every_line(own, case.rules), len(own), homes.count(depot), limit)
        bound, best = bound + low, best + high
    return bound, best


def _every_line(tours: Sequence[Tour], rules: Rules) -> Lines:
    """Those to which no later pairing can be added, filled up with -1."""
    start, length = np.array([(tour.start, tour.duration) for tour in tours], np.int32).T
    free, period = start + length + rules.home_rest, rules.period or 1 << 30
    lines, ended = np.arange(len(tours), dtype=np.int16)[:, None], list[Lines]()
    while len(lines):
        room = rules.max_workload - length[lines].sum(axis=1, dtype=np.int32)
        ended.append(lines[room < length.min()])
        lines, room = lines[room >= length.min()], room[room >= length.min()]
        longer = [np.empty((0, lines.shape[1] + 1), np.int16)]
        for at in range(0, len(lines), _BATCH):
            some = lines[at : at + _BATCH]
            fits = (free[some[:, -1:]] <= start) & (length <= room[at : at + _BATCH, None])
            fits &= free <= start[some[:, :1]] + period
            line, pairing = np.nonzero(fits)
            longer.append(np.column_stack([some[line], pairing.astype(np.int16)]))
            ended.append(some[~fits.any(axis=1)])
        lines = np.concatenate(longer)
    widest = ended[-1].shape[1]
    filled = (
        np.pad(part, ((0, 0), (0, widest - part.shape[1])), constant_values=-1) for part in ended
    )
    return np.concatenate(list(filled))


def _cover(lines: Lines, rows: int, known: int, limit: float) -> tuple[int, int]:
    highs = _program(np.arange(rows, dtype=np.int16)[:, None], rows)
    highs.setOptionValue("solver", "ipm")
    highs.setOptionValue("run_crossover", "off")
    rng = np.random.default_rng(0)
    while True:
        highs.run()
        duals = np.maximum(highs.getSolution().row_dual, 0)
        worth = np.append(duals, 0)[lines].sum(axis=1)
        duals, worth = duals / worth.max(), worth / worth.max()
        bound = math.ceil(duals.sum() - 1e-6)
        if bound >= min(known, highs.getObjectiveValue() - 1e-4):
            break
        paying = np.flatnonzero(worth * highs.getObjectiveValue() > duals.sum() * (1 + 1e-7))
        best = paying[np.argsort(-worth[paying])[: _NEW // 3]]
        _add(highs, lines[np.union1d(best, rng.choice(paying, _NEW))])
    if bound >= known:
        return bound, known
    near = lines[1 - worth <= known - 1 - duals.sum() + 1e-6]
    highs = _program(near, rows)
    highs.changeColsIntegrality(len(near), np.arange(len(near)), np.ones(len(near), np.uint8))
    highs.setOptionValue("time_limit", limit)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return known, known
    info = highs.getInfo()
    least = math.ceil(min(max(bound, info.mip_dual_bound - 1e-6), known))
    return least, round(min(known, info.objective_function_value))


def _program(lines: Lines, rows: int) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.addRows(rows, np.ones(rows), np.full(rows, np.inf), 0, np.zeros(rows), [], [])
    _add(highs, lines)
    return highs


def _add(highs: Any, lines: Lines) -> None:
    ones, entries, sizes = np.ones(len(lines)), lines[lines >= 0], (lines >= 0).sum(axis=1)
    matrix = len(entries), np.cumsum(sizes) - sizes, entries, np.ones(len(entries))
    highs.addCols(len(lines), ones, 0 * ones, np.inf * ones, *matrix)
