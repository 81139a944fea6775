"""What a move along an arc does to a label's state and to its estimate, under limits."""

from typing import NamedTuple

from solver.crew.search.graph.records import FORMS, NO_VEHICLE, SLEEP, THEN, Graph
from solver.crew.search.pricing import tracking
from solver.crew.search.pricing.labels import Candidate
from solver.crew.search.pricing.limit_prices import run_fare
from solver.crew.search.pricing.records import LABOUR, Opening, Tariff, Work
from solver.crew.search.pricing.tracking import BED, BOUNDED, CHARGED, NEW, OPENING, SLEEPY, VEHICLE
from solver.engine.compiled import step, subroutine, wide
from solver.engine.simd import Vector, add, load, scale, splat, store

# The form of a move that drives its node's run.
RUN = FORMS


class Move(NamedTuple):
    """A label, by its state and its labour, leaves the node `source`, or at -1 clocks in."""

    state: int
    source: int
    form: int
    labour: int


@subroutine
def _replay(tariff: Tariff, work: Work, opening: Opening) -> None:
    for one in opening.pieces:
        tracking.spend(tariff, work.states, one.piece, one.start, one.end, one.amount)
    charged = splat(0)
    for row in range(LABOUR + 1, len(opening.used)):
        charged = add(charged, scale(load(work.rates, row), splat(opening.used[row])))
    store(work.states, NEW + CHARGED, charged)
    work.states[NEW, VEHICLE] = opening.vehicle
    work.states[NEW, SLEEPY] *= not opening.slept


@step
def open_duty(tariff: Tariff, work: Work, opening: Opening, time: int, left: int) -> None:
    """Make `OPENING` the state at a clock-in, or after the legs that have been worked."""
    tracking.clock_in(tariff, work.states, time)
    if opening.task >= 0:
        _replay(tariff, work, opening)
    work.states[NEW, BOUNDED] = tracking.bound_label(tariff, work.states, work.weights, left)
    tracking.copy_state(tariff, work.states, NEW, OPENING)


@step
def _charged(graph: Graph, work: Work, move: Move) -> Vector:
    if move.form == RUN:
        detail = graph.details[graph.nodes[move.source].drive]
        stays = detail.spells > 0 and detail.boards == work.states[move.state, VEHICLE]
        fare = run_fare(work, detail, detail.spells - stays)
    else:
        fare = load(work.fares, move.form)
    return add(load(work.states, move.state + CHARGED), fare)


@step
def ahead(graph: Graph, work: Work, move: Move) -> Vector:
    """The limits' part of an estimate, as far as it shows without working out the new state."""
    return add(_charged(graph, work, move), splat(work.states[move.state, BOUNDED]))


@step
def vehicle_after(graph: Graph, work: Work, move: Move) -> int:
    """The vehicle last driven, if bounds tell that apart."""
    vehicle = wide(work.states[move.state, VEHICLE])
    if move.form == RUN and graph.details[graph.nodes[move.source].drive].spells:
        vehicle = graph.details[graph.nodes[move.source].drive].leaves
    return vehicle if graph.timing.stays else NO_VEHICLE


@step
def advance(
    graph: Graph, tariff: Tariff, work: Work, move: Move, new: Candidate, way: tuple[int, int, int]
) -> float:
    """Make `NEW` the state after the move, and return how much that adds to the estimate.

    `way` has the node that it reaches, its labour there, and the latest that it may clock out.
    """
    states, target, source = work.states, graph.nodes[way[0]], graph.nodes[move.source]
    start, end = wide(source.time if move.source >= 0 else new.clock_in), wide(target.time)
    tracking.copy_state(tariff, states, move.state, NEW)
    if move.form == RUN:
        tracking.drive(graph, tariff, states, source.drive)
    else:
        labour = way[1] - move.labour
        rest = tracking.first_rest(graph, source, move.form, new.step, end - start - labour)
        tracking.cross(tariff, states, move.form, (start, start + rest, start + rest + labour, end))
        if target.asleep:
            states[NEW, BED] = target.bed
        elif move.form % THEN == SLEEP:
            states[NEW, SLEEPY] = 0
    store(states, NEW + CHARGED, _charged(graph, work, move))
    before = states[move.state, BOUNDED]
    states[NEW, BOUNDED] = tracking.bound_label(tariff, states, work.weights, way[2] - end)
    return float(states[NEW, BOUNDED] - before)
