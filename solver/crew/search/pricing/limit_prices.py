"""What the duals of one pass make of a tariff.

`Work.weights` has each term's multiplier. `rates` has the price that each element of the completion
bounds puts on each measure in `PRICED`, and `fares` what that comes to for each form of arc.
"""

from solver.crew.search.graph.records import BREAK, BY_RIDE, BY_ROAD, FORMS, THEN
from solver.crew.search.pricing.records import (
    BREAKS,
    CHANGES,
    DRIVING,
    IN_RATES,
    LABOUR,
    METRES,
    RIDES,
    TRANSFERS,
    Prices,
    Subproblem,
    Tariff,
    Work,
)
from solver.engine.compiled import Floats, Record, step, subroutine, wide
from solver.engine.simd import WIDTH, Vector, add, load, scale, splat, store


@step
def _steady(tariff: Tariff, weights: Floats, gauge: int) -> float:
    """A measure's price throughout."""
    rate = 0.0
    for number, term in enumerate(tariff.terms):
        if term.stages & IN_RATES and term.gauge == gauge and not term.bent:
            rate += weights[number] * term.slope
    return rate


@subroutine
def _overstated(tariff: Tariff, weights: Floats, gauge: int, rate: float) -> float:
    """The least of a measure's true cost less `rate` times it. That lies at an end or a bend."""
    own, least = tariff.gauges[gauge], 1e30
    for place in range(-2, len(tariff.terms)):
        value = own.least if place == -1 else own.most
        if place >= 0 and tariff.terms[place].bent and tariff.terms[place].gauge == gauge:
            bend = -tariff.terms[place].offset / tariff.terms[place].slope
            value = max(own.least, min(own.most, bend))
        cost = -rate * value
        for number, term in enumerate(tariff.terms):
            if term.stages & IN_RATES and term.gauge == gauge:
                part = term.slope * value + term.offset
                cost += weights[number] * (max(part, 0.0) if term.bent else part)
        least = min(least, cost)
    return least


@step
def _set_rates(sub: Subproblem, prices: Prices, work: Work, priced: int, shifts: int) -> None:
    tariff, gauge = sub.tariff, wide(sub.tariff.priced[priced])
    steady = _steady(tariff, work.weights, gauge)
    for element in range(WIDTH):
        tried = float(prices.rates[priced, element])
        if priced == LABOUR and sub.strain:
            # The allowance has the strain and the tried rate already.
            work.rates[priced, element] = steady + tried
            work.allowance[0, element] += _overstated(tariff, work.weights, gauge, steady)
            continue
        rate = steady + tried
        # Bounds count a spell on each vehicle, the first of a shift too, and may miss some.
        rate = max(rate, 0.0) if priced == CHANGES else rate
        work.rates[priced, element] = rate
        allowance = _overstated(tariff, work.weights, gauge, float(work.rates[priced, element]))
        if priced == LABOUR:
            work.allowance[0, element] = 0
        work.allowance[0, element] += allowance - rate * shifts * (priced == CHANGES)


@step
def price_limits(sub: Subproblem, prices: Prices, work: Work, shifts: int) -> None:
    """`work.allowance` and the rates on labour must be set as for no limits."""
    for number, term in enumerate(sub.tariff.terms):
        work.weights[number] = term.weight if term.row < 0 else -prices.sums[term.row]
    for priced, gauge in enumerate(sub.tariff.priced):
        if priced != LABOUR:
            store(work.rates, priced, splat(0))
        if gauge >= 0:
            _set_rates(sub, prices, work, priced, shifts)
    for form in range(FORMS):
        breaks = (form % THEN == BREAK) + (form // THEN % THEN == BREAK)
        fare = scale(load(work.rates, BREAKS), splat(breaks))
        if form >= BY_RIDE:
            fare = add(fare, load(work.rates, TRANSFERS if form >= BY_ROAD else RIDES))
        store(work.fares, form, fare)


@step
def run_fare(work: Work, detail: Record, spells: int) -> Vector:
    """What the rates charge for a run, if it begins this many spells on a vehicle."""
    rates = work.rates
    timed = scale(load(rates, DRIVING), splat(detail.driving))
    timed = add(timed, scale(load(rates, METRES), splat(detail.metres)))
    counted = scale(load(rates, BREAKS), splat(detail.breaks))
    return add(timed, add(counted, scale(load(rates, CHANGES), splat(spells))))
