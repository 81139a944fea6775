"""Shortest paths in the network's layers, when each task earns its price."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from solver.engine.compiled import Flags, Floats, Ints, Record, Records, kernel, long_kernel, step
from solver.engine.threads import cores, together
from solver.shunting.cost.network import SINK, SOURCE, Network
from solver.shunting.walkways import Grid

Result = TypeVar("Result")
# Links that are worth a job of their own, and the most in one. Up to so many jobs share the cores.
_LEAST_WORK, _MOST_WORK, _JOBS = 40_000, 5_000_000, 8


@step
def net_cost(arc: Record, prices: Floats) -> float:
    return float(arc.cost - (prices[arc.task] if arc.task >= 0 else 0.0))


@step
def _forward(arcs: Records, layer: Record, prices: Floats, reach: Floats, by: Ints) -> None:
    for node in range(len(reach)):
        reach[node] = np.inf
    reach[SOURCE] = 0.0
    for low, high in ((layer.first, layer.last), (layer.low, layer.high)):
        for number in range(low, high):
            arc = arcs[number]
            value = reach[arc.tail] + net_cost(arc, prices)
            if value < reach[arc.head] and arc.due <= layer.deadline:
                reach[arc.head], by[arc.head] = value, number


@long_kernel
def _cheapest(network: Network, layers: Grid, prices: Floats, by: Ints, values: Floats) -> None:
    reach = np.empty(network.nodes)
    for number in layers:
        _forward(network.arcs, network.layers[number], prices, reach, by)
        values[number] = reach[SINK]


@kernel
def _route(arcs: Records, layer: Record, tasks: Grid) -> Grid:
    """Straight from each task to the next if there is an arc, or else by the lounge."""
    route = [layer.first]
    while arcs[route[0]].task != tasks[0]:
        route[0] += 1
    at, done = layer.low, 1
    while arcs[route[-1]].head != SINK:
        node, chosen = arcs[route[-1]].head, -1
        while arcs[at].tail < node:
            at += 1
        while at < layer.high and arcs[at].tail == node:
            if arcs[at].head == SINK if done == len(tasks) else arcs[at].task == tasks[done]:
                chosen, done = at, done + 1
                break
            if arcs[at].task < 0 and arcs[at].head != SINK:
                chosen = at
            at += 1
        assert chosen >= 0
        route.append(chosen)
    return np.array(route)


@kernel
def _through(
    network: Network, which: int, prices: Floats, reach: Floats, by: Ints, rest: Floats, out: Floats
) -> None:
    layer, place = network.layers[which], len(out)
    _forward(network.arcs, layer, prices, reach, by)
    rest[SINK] = 0.0
    for low, high in ((layer.low, layer.high), (layer.first, layer.last)):
        for number in range(high - 1, low - 1, -1):
            arc = network.arcs[number]
            value = rest[arc.head] + net_cost(arc, prices) if arc.due <= layer.deadline else np.inf
            rest[arc.tail] = min(rest[arc.tail], value)
            place -= 1
            out[place] = reach[arc.tail] + value


class Paths:
    """An arc in a layer is a link, numbered `layer * len(arcs) + arc`.

    `check` is called between jobs, on any thread, and may interrupt them.
    """

    def __init__(self, network: Network, check: Callable[[], None]) -> None:
        self.network, self.stride, self._check = network, len(network.arcs), check
        self._reach, self._by = np.empty(network.nodes), np.empty(network.nodes, np.int32)
        self.sizes: Grid = network.layers["high"] - network.layers["low"]

    def shared(self, work: Callable[[slice], Result], layers: Grid) -> list[Result]:
        """Do some work on parts of these layers, which do not depend on the cores."""
        links = int(self.sizes[layers].sum())
        parts = max(1, min(links // _LEAST_WORK, _JOBS), links // _MOST_WORK)

        def job(part: int) -> Result:
            self._check()
            return work(slice(len(layers) * part // parts, len(layers) * (part + 1) // parts))

        return together([partial(job, part) for part in range(parts)], cores())

    def cheapest(self, prices: Floats, wanted: Flags) -> Floats:
        """The least net cost of a duty in each layer that is `wanted`; infinity in the others."""
        values, layers = np.full(len(wanted), np.inf), np.flatnonzero(wanted)

        def work(part: slice) -> None:
            _cheapest(self.network, layers[part], prices, np.empty_like(self._by), values)

        self.shared(work, layers)
        return values

    def best(self, layer: int, prices: Floats) -> Grid:
        """The links of the layer's cheapest duty, which must exist."""
        values = np.empty(len(self.sizes))
        _cheapest(self.network, np.array([layer]), prices, self._by, values)
        arcs, node, tails = [], SINK, self.network.arcs["tail"]
        while node != SOURCE:
            arcs.append(self._by[node])
            node = tails[arcs[-1]]
        return layer * self.stride + np.array(arcs[::-1], np.int64)

    def route(self, layer: int, tasks: Grid) -> Grid:
        """The links of a duty that is legal in the layer."""
        return layer * self.stride + _route(self.network.arcs, self.network.layers[layer], tasks)

    def through(self, layer: int, prices: Floats) -> tuple[Grid, Floats]:
        """The layer's links, and the least net cost of a duty that uses each."""
        _, first, last, low, high, _ = self.network.layers[layer].item()
        links = layer * self.stride + np.concatenate([np.arange(first, last), np.arange(low, high)])
        rest, out = np.full(self.network.nodes, np.inf), np.empty(len(links))
        _through(self.network, layer, prices, self._reach, self._by, rest, out)
        return links, out
