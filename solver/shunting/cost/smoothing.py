"""Good Lagrangian multipliers, or prices, for a large network, before any linear program is solved.

Lagrange's bound is a sum of minima. With each made a soft minimum it is smooth, so L-BFGS climbs
it quickly; it is then sharpened step by step. Only speed depends on how good the prices are.
"""

import math
from collections import deque
from collections.abc import Callable
from functools import partial

import numpy as np

from solver.engine.compiled import Flags, Floats, Record, Records, long_kernel, step
from solver.shunting.cost.model import Model, Supply
from solver.shunting.cost.network import SINK, SOURCE, Network
from solver.shunting.cost.paths import net_cost

_MEMORY, _BATCH = 20, 1_000_000
_CLOSE_ENOUGH = 0.03
_FAINT, _TRICKLE = 14.0, 1e-6

Objective = Callable[[Floats], tuple[float, Floats]]


def first_prices(model: Model) -> Floats:
    """The cheapest way into each task."""
    prices, arcs = np.append(model.penalties, 0.0), model.network.arcs
    for some in model.job.clock.heeding(np.array_split(arcs, 1 + len(arcs) // _BATCH)):
        np.minimum.at(prices, some["task"], some["cost"])
    return prices[:-1]


def sharpened(
    model: Model,
    supply: Supply,
    open_tasks: Flags,
    penalties: Floats,
    prices: Floats,
    softness: float,
    steps: int,
) -> Floats:
    """Better prices for the open tasks. `softness` is a share of `Model.unit`."""
    soft = softness * model.unit
    return _climb(_SoftBound(model, supply, open_tasks, penalties, soft), prices, soft, steps)


class _SoftBound:
    def __init__(
        self, model: Model, supply: Supply, open_tasks: Flags, penalties: Floats, soft: float
    ) -> None:
        self._penalties = penalties
        self._model, self._supply, self._open, self._soft = model, supply, open_tasks, soft
        self._layers = np.flatnonzero(model.staffed(supply.counts))
        self._kinds = model.layer_kinds[self._layers]

    def __call__(self, prices: Floats) -> tuple[float, Floats]:
        """The value and its slope: how far each task is from being driven or cancelled once."""
        model, soft, layers = self._model, self._soft, self._layers
        model.job.tick()
        offered = np.where(self._open, prices, -np.inf)

        def sweep(amounts: Floats, spreading: bool, part: slice) -> Floats:
            return _sweep(model.network, layers[part], offered, soft, amounts[part], spreading)

        model.paths.shared(partial(sweep, values := np.empty(len(layers)), False), layers)
        kinds = np.full(len(model.kinds), -np.inf)
        np.logaddexp.at(kinds, self._kinds, -values / soft)
        kinds = np.maximum(kinds, -1e30)
        hiring, hired = self._hire(kinds[model.kind_of] - model.fixed / soft)
        shares = np.exp(-values / soft - kinds[self._kinds])
        flows = np.bincount(model.kind_of, hired)[self._kinds] * shares
        layers, flows = layers[flows >= _TRICKLE], flows[flows >= _TRICKLE]
        driven = sum(model.paths.shared(partial(sweep, flows, True), layers))
        kept = np.logaddexp(0.0, (prices - self._penalties) / soft)
        value = (prices - soft * kept)[self._open].sum() + soft * hiring
        return float(value), np.exp(-kept) * self._open - driven

    def _hire(self, appeal: Floats) -> tuple[float, Floats]:
        """The drivers' part of the bound, and how many of each grade work."""
        counts, total = self._supply

        def hired(toll: float) -> Floats:
            return np.asarray(counts * np.exp(-np.logaddexp(0.0, toll - appeal)))

        low, high = 0.0, max(appeal.max(), 0.0) + 40 if hired(0.0).sum() > total else 0.0
        while high - low > 1e-9 * (1 + high):
            middle = (low + high) / 2
            low, high = (middle, high) if hired(middle).sum() > total else (low, middle)
        return float(-counts @ np.logaddexp(0.0, appeal - high) - high * total), hired(high)


def _climb(bound: Objective, prices: Floats, scale: float, steps: int) -> Floats:
    pairs: deque[tuple[Floats, Floats]] = deque(maxlen=_MEMORY)
    value, slope = bound(prices)
    for _ in range(steps):
        found = _line_search(bound, prices, value, slope, _direction(slope, pairs, scale))
        if not found:
            break
        move, value, new_slope = found
        if move @ (bend := slope - new_slope) > 1e-9:
            pairs.append((move, bend))
        prices, slope = prices + move, new_slope
        if np.abs(slope).max() < _CLOSE_ENOUGH:
            break
    return prices


def _line_search(
    bound: Objective, prices: Floats, value: float, slope: Floats, direction: Floats
) -> tuple[Floats, float, Floats] | None:
    """A move that rises enough and, if it can, ends where the slope has eased (Wolfe's terms)."""
    low, high, size, rise, found = 0.0, math.inf, 1.0, direction @ slope, None
    for _ in range(20):
        new_value, new_slope = bound(prices + size * direction)
        if new_value <= value + 1e-4 * size * rise:
            high = size
        else:
            low, found = size, (size * direction, new_value, new_slope)
            if direction @ new_slope < 0.9 * rise:
                break
        size = 3 * size if high == math.inf else low + (high - low) / 3
    return found


def _direction(slope: Floats, pairs: deque[tuple[Floats, Floats]], scale: float) -> Floats:
    move, weights = slope.copy(), []
    for taken, bend in reversed(pairs):
        weights.append((taken @ move) / (taken @ bend))
        move -= weights[-1] * bend
    if pairs:
        taken, bend = pairs[-1]
        scale = float((taken @ bend) / (bend @ bend))
    move *= scale
    for (taken, bend), weight in zip(pairs, reversed(weights), strict=True):
        move += (weight - (bend @ move) / (taken @ bend)) * taken
    return move


@long_kernel
def _sweep(
    network: Network, layers: Records, prices: Floats, soft: float, amounts: Floats, spreading: bool
) -> Floats:
    """Put each layer's soft minimum in `amounts`, or else spread those amounts over the tasks."""
    space, driven = np.empty((2, network.nodes)), np.zeros(len(prices))
    for place in range(len(layers)):
        layer = network.layers[layers[place]]
        _soft_forward(network.arcs, layer, prices, soft, space)
        if spreading:
            for node in range(space.shape[1]):
                space[1, node] = amounts[place] if node == SINK else 0.0
            _spread(network.arcs, layer, prices, soft, space, driven)
        else:
            amounts[place] = space[0, SINK]
    return driven


@step
def _soft_forward(arcs: Records, layer: Record, prices: Floats, soft: float, space: Floats) -> None:
    """Row 0 of `space` gets the soft least cost of reaching each node. Row 1 is working space."""
    for node in range(space.shape[1]):
        space[0, node], space[1, node] = np.inf, 0.0
    space[0, SOURCE] = 0.0
    for low, high in ((layer.first, layer.last), (layer.low, layer.high)):
        for number in range(low, high):
            arc = arcs[number]
            if space[0, arc.tail] == np.inf:
                continue
            _settle(space, arc.tail, soft)
            value = space[0, arc.tail] + net_cost(arc, prices)
            above = (value - space[0, arc.head]) / soft
            if not above < _FAINT or arc.due > layer.deadline:
                continue
            if above >= 0:
                space[1, arc.head] += math.exp(-above)
            else:
                others = (space[1, arc.head] + 1) * math.exp(above) if above > -_FAINT else 0.0
                space[0, arc.head], space[1, arc.head] = value, others
    _settle(space, SINK, soft)


@step
def _settle(space: Floats, node: int, soft: float) -> None:
    """Fold in the weight of the ways other than the cheapest."""
    if space[1, node] > 0:
        space[0, node] -= soft * math.log(1 + space[1, node])
        space[1, node] = 0.0


@step
def _spread(
    arcs: Records, layer: Record, prices: Floats, soft: float, space: Floats, driven: Floats
) -> None:
    for low, high in ((layer.low, layer.high), (layer.first, layer.last)):
        for number in range(high - 1, low - 1, -1):
            arc = arcs[number]
            if space[1, arc.head] > 1e-8 and arc.due <= layer.deadline:
                above = (space[0, arc.tail] + net_cost(arc, prices) - space[0, arc.head]) / soft
                if above < _FAINT:
                    flow = space[1, arc.head] * math.exp(-above)
                    space[1, arc.tail] += flow
                    if arc.task >= 0:
                        driven[arc.task] += flow
