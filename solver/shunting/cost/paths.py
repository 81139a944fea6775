"""Shortest paths in the network's layers, when each task earns its price."""

import numpy as np

from solver.engine.compiled import Flags, Floats, Ints, Record, Records, kernel, step
from solver.shunting.cost.network import SINK, SOURCE, Network
from solver.shunting.walkways import Grid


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


@kernel
def _cheapest(
    network: Network, wanted: Flags, prices: Floats, reach: Floats, by: Ints, values: Floats
) -> None:
    for number in range(len(values)):
        if wanted[number]:
            _forward(network.arcs, network.layers[number], prices, reach, by)
            values[number] = reach[SINK]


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
    """An arc in a layer is a link, numbered `layer * len(arcs) + arc`."""

    def __init__(self, network: Network) -> None:
        self.network, self.stride = network, len(network.arcs)
        self._reach, self._by = np.empty(network.nodes), np.empty(network.nodes, np.int32)

    def cheapest(self, prices: Floats, wanted: Flags) -> Floats:
        """The least net cost of a duty in each layer that is `wanted`; infinity in the others."""
        values = np.full(len(wanted), np.inf)
        _cheapest(self.network, wanted, prices, self._reach, self._by, values)
        return values

    def best(self, layer: int, prices: Floats) -> Grid:
        """The links of the layer's cheapest duty, which must exist."""
        self.cheapest(prices, np.arange(len(self.network.layers)) == layer)
        arcs, node = [], SINK
        while node != SOURCE:
            arcs.append(self._by[node])
            node = self.network.arcs["tail"][arcs[-1]]
        return layer * self.stride + np.array(arcs[::-1], np.int64)

    def through(self, layer: int, prices: Floats) -> tuple[Grid, Floats]:
        """The layer's links, and the least net cost of a duty that uses each."""
        _, first, last, low, high, _ = self.network.layers[layer].item()
        links = layer * self.stride + np.concatenate([np.arange(first, last), np.arange(low, high)])
        rest, out = np.full(self.network.nodes, np.inf), np.empty(len(links))
        _through(self.network, layer, prices, self._reach, self._by, rest, out)
        return links, out
