"""A label's state under limits: how it moves along arcs, and what it must at least come to cost.

A state is a few vectors in `Work.states`: some notes; what the rates have charged so far; and for
each row of gauges, the stretch now open and the value. The first states are scratch space.
"""

from solver.crew.case import DAY
from solver.crew.search.graph.records import (
    BREAK,
    BY_RIDE,
    EARLY,
    NO_REST,
    NO_VEHICLE,
    SLEEP,
    THEN,
    Graph,
)
from solver.crew.search.pricing import measures
from solver.crew.search.pricing.measures import AMOUNT, KEEP, NIGHT, ONE, PARTS, SECONDS
from solver.crew.search.pricing.records import AT_BEDS, AT_ENDS, AT_LABELS, BARRED, Tariff
from solver.engine.compiled import Floats, Record, Singles, step, subroutine, wide
from solver.engine.simd import WIDTH, add, greater, lesser, load, scale, splat, store

NOTES, CHARGED, OPEN, VALUE = range(4)
# The notes: the vehicle last driven, the bound on its terms, its bed, and whether a sleep is ahead.
VEHICLE, BOUNDED, BED, SLEEPY = range(4)
# No tariff has more rows than all the measures fill.
_MOST = 2 + 2 * -(-len(measures.TRACKS) // WIDTH)
NEW, BLANK, OPENING, UPPER, FIRST_STATE = (number * _MOST for number in range(5))


@step
def size_of(tariff: Tariff) -> int:
    return 2 + 2 * tariff.rows


@step
def copy_state(tariff: Tariff, states: Singles, source: int, target: int) -> None:
    for row in range(size_of(tariff)):
        store(states, target + row, load(states, source + row))


@step
def value_of(states: Singles, state: int, gauge: int) -> float:
    return float(states[state + VALUE + 2 * (gauge >> 3), gauge & 7])


@step
def reset(tariff: Tariff, states: Singles, nights: int) -> None:
    """Make `BLANK` the state before a clock-in."""
    for row in range(size_of(tariff)):
        store(states, BLANK + row, splat(0))
    states[BLANK, VEHICLE], states[BLANK, BED], states[BLANK, SLEEPY] = NO_VEHICLE, -1, nights


@subroutine
def spend(tariff: Tariff, states: Singles, piece: int, start: int, end: int, amount: int) -> None:
    """Add a piece to the `NEW` state."""
    if piece == measures.BREAK and end - start >= tariff.meal_break:
        piece = measures.MEAL
    night = 0
    for midnight in range(-DAY, 3 * DAY if tariff.dawn > tariff.dusk else -DAY, DAY):
        night += max(0, min(end, midnight + tariff.dawn) - max(start, midnight + tariff.dusk))
    for row in range(tariff.rows):
        at, recipe, place = (piece * tariff.rows + row) * PARTS, tariff.recipe, NEW + 2 * row
        timed = scale(load(recipe, at + SECONDS), splat(end - start))
        timed = add(timed, scale(load(recipe, at + NIGHT), splat(night)))
        counted = add(load(recipe, at + ONE), scale(load(recipe, at + AMOUNT), splat(amount)))
        kept = scale(load(states, place + OPEN), load(recipe, at + KEEP))
        stretch = add(kept, add(timed, counted))
        store(states, place + OPEN, stretch)
        store(states, place + VALUE, greater(load(states, place + VALUE), stretch))


@step
def first_rest(graph: Graph, source: Record, form: int, code: int, rest: int) -> int:
    """How much of an arc's rest comes before its labour."""
    if form % THEN == NO_REST or form // THEN % THEN == NO_REST:
        return rest * (form % THEN != NO_REST)
    return wide(
        source.connection if code >> 1 & 3 == EARLY else rest - graph.timing.transfer_margin
    )


@subroutine
def cross(tariff: Tariff, states: Singles, form: int, times: tuple[int, int, int, int]) -> None:
    """Add an arc: a rest up to the second time, labour up to the third, and another rest."""
    for part, rest in enumerate((form % THEN, -1, form // THEN % THEN)):
        piece = (measures.WAIT, measures.RIDE, measures.TRANSFER)[form // BY_RIDE]
        if rest == SLEEP:
            piece, states[NEW, VEHICLE] = measures.SLEEP, NO_VEHICLE
        elif rest == BREAK:
            piece = measures.BREAK
        if rest != NO_REST:
            spend(tariff, states, piece, times[part], times[part + 1], wide(0))


@step
def drive(graph: Graph, tariff: Tariff, states: Singles, run: int) -> None:
    """Add a run's trips, and the gaps between them."""
    free = -1
    while run >= 0:
        own = graph.details[run]
        node, end = graph.nodes[own.departure], wide(graph.times[own.arrival])
        if free >= 0:
            start, wait = wide(graph.times[free]), node.time - graph.times[free]
            rests = wait >= graph.timing.min_break and node.can_rest
            piece = measures.BREAK if rests else measures.WAIT
            spend(tariff, states, piece, start, wide(node.time), wide(0))
        piece = measures.WAIT
        if node.vehicle != NO_VEHICLE:
            stays = states[NEW, VEHICLE] == NO_VEHICLE or states[NEW, VEHICLE] == node.vehicle
            piece, states[NEW, VEHICLE] = measures.DRIVE if stays else measures.CHANGE, node.vehicle
        spend(tariff, states, piece, wide(node.time), end, wide(own.length))
        run, free = own.follower, own.arrival


@step
def clock_in(tariff: Tariff, states: Singles, time: int) -> None:
    copy_state(tariff, states, BLANK, NEW)
    spend(tariff, states, wide(measures.CLOCK_IN), time, time, time)


@step
def clock_out(graph: Graph, tariff: Tariff, states: Singles, time: int) -> None:
    spend(tariff, states, wide(measures.CLOCK_OUT), time, time, time - DAY * graph.timing.nights)
    spend(tariff, states, wide(measures.LATE), time, time, max(0, time - tariff.due))


@step
def finish(graph: Graph, tariff: Tariff, states: Singles, state: int, end: Record) -> None:
    """Make `NEW` the state of a whole duty."""
    copy_state(tariff, states, state, NEW)
    start, time = wide(graph.times[end.node]), wide(end.time)
    cross(tariff, states, wide(end.form), (start, time - end.labour, time, time))
    clock_out(graph, tariff, states, time)


@step
def meets(tariff: Tariff, states: Singles, term: Record, upper: int) -> tuple[bool, bool]:
    """Whether a term's conditions may hold, and must, for measures from `NEW` up to `upper`."""
    may = must = True
    for number in range(term.first, term.end):
        condition = tariff.conditions[number]
        low, high = value_of(states, NEW, condition.gauge), value_of(states, upper, condition.gauge)
        may &= high >= condition.least and low <= condition.most
        must &= low >= condition.least and high <= condition.most
    return may, must


@subroutine
def least_cost(tariff: Tariff, states: Singles, weights: Floats, stages: int, upper: int) -> float:
    """The least that these stages' terms add up to, for measures from `NEW` up to `upper`."""
    total = 0.0
    for number, term in enumerate(tariff.terms):
        if term.stages & stages and weights[number]:
            may, must = meets(tariff, states, term, upper)
            cost = term.slope * value_of(states, NEW if term.slope > 0 else upper, term.gauge)
            cost = max(0.0, cost + term.offset) if term.bent else cost + term.offset
            if not must:
                cost = min(cost, term.otherwise) if may else term.otherwise
            total += weights[number] * cost
    return min(total, BARRED)


@step
def whole_cost(tariff: Tariff, states: Singles, weights: Floats, stages: int) -> float:
    """What these terms add up to for the whole duty in `NEW`."""
    return least_cost(tariff, states, weights, wide(stages), wide(NEW))


@step
def bound_label(tariff: Tariff, states: Singles, weights: Floats, left: int) -> float:
    """The least cost of the terms bounded at labels, for `NEW` with `left` seconds to go."""
    for number, gauge in enumerate(tariff.gauges):
        row, element = 2 * (number >> 3), number & 7
        grows = gauge.growth * left * (states[NEW, SLEEPY] if gauge.slept else 1) + gauge.slack
        most = min(states[NEW + OPEN + row, element] + grows, gauge.most)
        states[UPPER + VALUE + row, element] = max(most, states[NEW + VALUE + row, element])
    stages = AT_LABELS if states[NEW, SLEEPY] else AT_LABELS | AT_BEDS
    return least_cost(tariff, states, weights, wide(stages), wide(UPPER))


@subroutine
def bound_sleep(
    tariff: Tariff, states: Singles, weights: Floats, hours: tuple[int, int, int]
) -> float:
    """The same for a sleep between the last two times, after a clock-in by the first."""
    copy_state(tariff, states, BLANK, NEW)
    spend(tariff, states, wide(measures.WAIT), hours[0], hours[1], wide(0))
    spend(tariff, states, wide(measures.SLEEP), hours[1], hours[2], wide(0))
    for number, gauge in enumerate(tariff.gauges):
        row, element = VALUE + 2 * (number >> 3), number & 7
        states[NEW + row, element] *= gauge.slept | gauge.steady
        states[UPPER + row, element] = states[NEW + row, element] if gauge.slept else gauge.most
    return least_cost(tariff, states, weights, wide(AT_BEDS), wide(UPPER))


@step
def bound_end(
    graph: Graph, tariff: Tariff, states: Singles, weights: Floats, hours: tuple[int, int, int]
) -> float:
    """The same at an end, for a clock-in between two times and a clock-out at the third."""
    for turn in range(2):
        copy_state(tariff, states, NEW, UPPER)
        clock_in(tariff, states, hours[turn])
        spend(tariff, states, wide(measures.WAIT), hours[turn], hours[2], wide(0))
        clock_out(graph, tariff, states, hours[2])
    for row in range(VALUE, size_of(tariff), 2):
        one, other = load(states, NEW + row), load(states, UPPER + row)
        store(states, NEW + row, lesser(one, other))
        store(states, UPPER + row, greater(one, other))
    return least_cost(tariff, states, weights, wide(AT_ENDS), wide(UPPER))
