"""From flows to duties."""

import math

import numpy as np

from solver.engine.compiled import Floats
from solver.shunting.cost.network import SINK, SOURCE
from solver.shunting.cost.program import Program
from solver.shunting.walkways import Grid

_EPSILON = 1e-6


def decompose(program: Program, flows: Floats) -> list[tuple[float, Grid]]:
    """Paths that add up to the flows, heaviest first: a weight and places in `program.links`."""
    places = np.flatnonzero(flows > _EPSILON)
    links = program.links[places]
    arcs, layers = program.model.arcs(links), (links // program.model.paths.stride).tolist()
    left, heads = flows[places].tolist(), arcs["head"].tolist()
    leaving: dict[tuple[int, int], list[int]] = {}
    for number, key in enumerate(zip(layers, arcs["tail"].tolist(), strict=True)):
        leaving.setdefault(key, []).append(number)
    paths = []
    for first in np.flatnonzero(arcs["tail"] == SOURCE).tolist():
        while left[first] > _EPSILON:
            path = [first]
            while onward := leaving.get((layers[first], heads[path[-1]])):
                path.append(max(onward, key=left.__getitem__))
            weight = min(left[number] for number in path)
            if weight <= _EPSILON or heads[path[-1]] != SINK:
                break
            for number in path:
                left[number] -= weight
            paths.append((weight, places[path]))
    return sorted(paths, key=lambda path: -path[0])


def dive(program: Program) -> list[Grid]:
    """Duties near a solved program's flows. The program's bounds are left as they were."""
    if not program.model.dependence:
        return _dive_on_paths(program)
    try:
        return _dive_on_paths(program) if _settle_cancellations(program) else []
    finally:
        program.settle(np.arange(len(program.model.penalties)), 0.0, np.inf)


def _settle_cancellations(program: Program) -> bool:
    """Where tasks depend on each other, which of them to drive is the harder choice.

    The earliest that is undecided goes whichever way is cheaper. Return whether that led anywhere.
    """
    while True:
        shares = program.cancellations()
        undecided = np.flatnonzero(abs(shares - 0.5) < 0.5 - 100 * _EPSILON)[:1]
        if not len(undecided):
            return True
        values = []
        for share in (1.0, 0.0):
            program.settle(undecided, share, share)
            values.append(math.inf if (value := program.relax()) is None else value)
        if values[0] <= values[1]:
            program.settle(undecided, 1.0, 1.0)
            if program.relax() is None:
                return False


def _dive_on_paths(program: Program) -> list[Grid]:
    """Fix the whole paths and the heaviest other, and solve again, until the flows are whole."""
    routes: list[Grid] = []
    flows, fixed = program.flows(), np.zeros(len(program.links))
    required = np.empty(0, np.int64)
    try:
        while True:
            paths = decompose(program, flows - fixed)
            whole = sum(weight > 1 - 100 * _EPSILON for weight, _ in paths)
            for _, places in paths[: whole + 1]:
                routes.append(program.links[places])
                fixed[places] += 1
            if whole == len(paths):
                return routes
            required = np.flatnonzero(fixed)
            program.require(required, fixed[required])
            if program.relax() is None:
                return routes
            flows = program.flows()
    finally:
        program.require(required, np.zeros(len(required)))
