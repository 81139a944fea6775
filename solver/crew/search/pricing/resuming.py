"""A duty that has begun, as the one label that its pricing starts from."""

from collections.abc import Iterator

import numpy as np

from solver.crew.case import Case
from solver.crew.search.graph.layout import Layout
from solver.crew.search.graph.meals import meals_in
from solver.crew.search.graph.records import HAS_WORKED, NEVER, NO_STEP, NO_VEHICLE, TERMINAL_ARC
from solver.crew.search.past import Past
from solver.crew.search.pricing import measures
from solver.crew.search.pricing.records import (
    BREAKS,
    CHANGES,
    DRIVING,
    METRES,
    PIECE,
    PRICED,
    RIDES,
    TRANSFERS,
    Opening,
)
from solver.engine.compiled import Records

AFRESH = Opening(-1, 0, NO_VEHICLE, False, np.zeros(0, PIECE), np.zeros(len(PRICED), np.float32))
_PIECES = {"ride": measures.RIDE, "transfer": measures.TRANSFER, "standby": measures.WAIT}


def resumption(layout: Layout, past: Past) -> Records:
    """The way from its clock-in to where it now is, as a way to clock in."""
    review, last, meals = past.review, past.last, layout.setting.meals
    day, timing = layout.days[last.day - 1], layout.setting.timing
    rests = [*review.breaks, *filter(None, [review.sleep])]
    had = int(meals_in(meals, -NEVER, review.clock_in)) | timing.all_meals & HAS_WORKED
    for rest in rests:
        had |= int(meals_in(meals, rest.start, rest.end))
    missed = ~int(meals_in(meals, max(timing.now, last.end), NEVER)) & timing.all_meals
    arc = np.zeros(1, TERMINAL_ARC)
    arc["node"] = day.first_arrival + day.network.begun[past.duty.key]
    arc["time"], arc["step"], arc["meals"] = review.clock_in, NO_STEP, had | missed
    arc["labour"] = last.end - review.clock_in - sum(rest.length for rest in rests)
    return arc


def opening_of(case: Case, layout: Layout, past: Past) -> Opening:
    review, pieces = past.review, np.array(list(_pieces(case, past)), PIECE)
    woke = review.sleep.end if review.sleep else -NEVER
    rested = max([woke, *(rest.end for rest in review.breaks)])
    drives = [step for step in review.steps if step.activity == "drive"]
    vehicle = NO_VEHICLE
    if drives and (last := drives[-1]).start >= woke and last.vehicle:
        day = layout.days[last.day - 1]
        vehicle = day.first_vehicle + day.network.vehicles[last.vehicle]
    kinds, used = pieces["piece"], np.zeros(len(PRICED), np.float32)
    used[DRIVING], used[METRES] = sum(s.end - s.start for s in drives), pieces["amount"].sum()
    used[BREAKS], used[RIDES] = len(review.breaks), (kinds == measures.RIDE).sum()
    used[TRANSFERS] = (kinds == measures.TRANSFER).sum()
    # Bounds count spells on a vehicle, and may miss some: here, one that a ride back would save.
    shifts = len({step.start >= woke for step in drives})
    used[CHANGES] = (kinds == measures.CHANGE).sum() + shifts - (past.last.activity != "drive")
    driving = sum(step.end - step.start for step in drives if step.start >= rested)
    return Opening(past.task, driving, vehicle, bool(review.sleep), pieces, used)


def _pieces(case: Case, past: Past) -> Iterator[tuple[int, int, int, int]]:
    review, time, driven = past.review, past.review.clock_in, None
    breaks = {rest.start for rest in review.breaks}
    for number, step in enumerate(review.steps):
        if review.sleep and number == len(review.days[0]):
            yield measures.WAIT, time, review.sleep.start, 0
            yield measures.SLEEP, review.sleep.start, review.sleep.end, 0
            yield measures.WAIT, review.sleep.end, step.start, 0
            driven = None
        else:
            yield (
                measures.BREAK if number and time in breaks else measures.WAIT,
                time,
                step.start,
                0,
            )
        if step.activity == "drive" and step.trip is not None:
            piece = (
                measures.CHANGE if driven and not driven.shares_vehicle(step) else measures.DRIVE
            )
            yield piece, step.start, step.end, case.metres[step.trip] or 0
            driven = step
        else:
            yield _PIECES[step.activity], step.start, step.end, 0
        time = step.end
