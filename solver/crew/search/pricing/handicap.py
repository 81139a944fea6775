"""Dominance under limits: the most by which one label's terms can come to cost more than another's.

For each vector of a state, `Work.slopes` has how steeply the terms can go `UP` and `DOWN` with it,
and the `LOW` and `HIGH` beyond which they are flat. `LOW` sinks by `GROWTH` for each second left.
"""

from solver.crew.search.graph.records import NO_VEHICLE
from solver.crew.search.pricing.records import CHANGES, Tariff
from solver.crew.search.pricing.tracking import OPEN, VEHICLE
from solver.engine.compiled import Floats, Record, Singles, step, subroutine
from solver.engine.simd import (
    Vector,
    add,
    greater,
    lesser,
    load,
    scale,
    splat,
    store,
    subtract,
    summed,
)

# `CHANGE` has a 1 for the gauge that counts vehicle changes.
UP, DOWN, LOW, HIGH, GROWTH, CHANGE, SLOPE_ROWS = range(7)
# Steeper than any price, and yet safe to multiply by any measure.
_STEEP = 1e12


@step
def _widen(
    slopes: Singles, gauge: int, rises: tuple[float, float], between: tuple[float, float]
) -> None:
    at, element = 2 * (gauge >> 3) * SLOPE_ROWS, gauge & 7
    slopes[at + DOWN, element] += rises[0]
    slopes[at + UP, element] += rises[1]
    slopes[at + LOW, element] = min(slopes[at + LOW, element], between[0])
    slopes[at + HIGH, element] = max(slopes[at + HIGH, element], between[1])


@step
def _add_term(tariff: Tariff, slopes: Singles, term: Record, weight: float) -> None:
    slope, bend = min(weight, _STEEP) * term.slope, -term.offset / term.slope
    exact = not term.bent and term.first == term.end and not tariff.gauges[term.gauge].longest
    rises = (slope, slope) if exact else (min(slope, 0.0), max(slope, 0.0))
    low, high = bend if term.bent and slope > 0 else -_STEEP, _STEEP
    _widen(slopes, term.gauge, rises, (low, bend if term.bent and slope < 0 else high))
    # Whether meeting the conditions may add to the cost, and whether it may take from it.
    step_up = term.offset - term.otherwise
    adds = term.bent or slope > 0 or step_up > 0
    takes = not term.bent and (slope < 0 or step_up < 0)
    for condition in tariff.conditions[term.first : term.end]:
        if condition.least > -_STEEP:
            rises, edge = (-_STEEP * takes, _STEEP * adds), condition.least - 1
        else:
            rises, edge = (-_STEEP * adds, _STEEP * takes), condition.most
        _widen(slopes, condition.gauge, rises, (edge, edge + 1))


@subroutine
def set_slopes(tariff: Tariff, weights: Floats, slopes: Singles) -> None:
    for row in range(2 * tariff.rows * SLOPE_ROWS):
        part = row % SLOPE_ROWS
        store(slopes, row, splat(_STEEP * ((part == LOW) - (part == HIGH))))
    for number, term in enumerate(tariff.terms):
        if weights[number]:
            _add_term(tariff, slopes, term, weights[number])
    for number, gauge in enumerate(tariff.gauges):
        at, element = 2 * (number >> 3) * SLOPE_ROWS, number & 7
        # A total is all in its open stretch. The longest may be a closed one, which grows no more.
        for part in (UP, DOWN, LOW, HIGH):
            slopes[at + SLOPE_ROWS + part, element] = slopes[at + part, element] * gauge.longest
        slopes[at + LOW, element] -= gauge.slack
        slopes[at + GROWTH, element] = gauge.growth
        slopes[at + CHANGE, element] = number == tariff.priced[CHANGES]


@step
def _worst(slopes: Singles, at: int, low: Vector, a: Vector, b: Vector) -> Vector:
    high = load(slopes, at + HIGH)
    ahead = subtract(lesser(greater(a, low), high), lesser(greater(b, low), high))
    return greater(scale(ahead, load(slopes, at + UP)), scale(ahead, load(slopes, at + DOWN)))


@step
def handicap(tariff: Tariff, states: Singles, slopes: Singles, a: int, b: int, left: int) -> float:
    """For two states at one node, with at most `left` seconds to go."""
    total = splat(0)
    for row in range(2 * tariff.rows):
        at, mine, other = (
            row * SLOPE_ROWS,
            load(states, a + OPEN + row),
            load(states, b + OPEN + row),
        )
        low = subtract(load(slopes, at + LOW), scale(load(slopes, at + GROWTH), splat(left)))
        if states[a, VEHICLE] == states[b, VEHICLE]:
            total = add(total, _worst(slopes, at, low, mine, other))
            continue
        # The next drive may be a change for either, and not for the other.
        change = load(slopes, at + CHANGE)
        more = add(mine, scale(change, splat(states[a, VEHICLE] != NO_VEHICLE)))
        fewer = add(other, scale(change, splat(states[b, VEHICLE] != NO_VEHICLE)))
        either = _worst(slopes, at, low, more, other), _worst(slopes, at, low, mine, fewer)
        total = add(total, greater(either[0], either[1]))
    return float(summed(total))
