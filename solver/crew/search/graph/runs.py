"""Runs: each trip, with the trips that a dive has linked after it, as one arc."""

import numpy as np

from solver.crew.search.graph.connections import Setting, direct
from solver.crew.search.graph.records import DRIVE, HAS_WORKED, NO_VEHICLE, RUN, RUN_DETAIL, encode
from solver.engine.compiled import Flags, Ints, Record, Records, kernel, step


@kernel
def link_runs(
    setting: Setting, drives: Records, first: Flags, follower: Ints
) -> tuple[Records, Records]:
    """The run that starts with each trip marked `first`. One that breaks a rule has no target."""
    runs: Records = np.zeros(len(drives), RUN)
    details: Records = np.zeros(len(runs), RUN_DETAIL)
    for index, detail in enumerate(details):
        own, trip = drives[index], drives[index].trip
        detail.departure, detail.arrival = own.departure, own.arrival
        detail.length, detail.boards, detail.leaves = own.metres, NO_VEHICLE, NO_VEHICLE
        # A day's trips are in the case's order, and only those of one day are linked.
        detail.follower = -1 if follower[trip] < 0 else index + follower[trip] - trip
        run = runs[index]
        run.trip, run.target, run.step = trip, -1, encode(trip, DRIVE, own.day)
        run.meals = setting.timing.all_meals & HAS_WORKED
    for index, run in enumerate(runs):
        if first[run.trip]:
            _follow(setting, details, run, index)
    return runs, details


@step
def _follow(setting: Setting, details: Records, run: Record, index: int) -> None:
    nodes, whole, arrival = setting.nodes, details[index], -1
    while index >= 0:
        own = details[index]
        departure = nodes[own.departure]
        if arrival >= 0:
            pause = direct(setting, nodes[arrival], departure)
            if not pause.legal:
                return
            run.labour += departure.time - nodes[arrival].time - pause.rest
            run.meals |= pause.meals
            if pause.rests:
                run.rests, run.tail = True, 0
                whole.breaks += 1
        arrival, index = own.arrival, own.follower
        length = nodes[arrival].time - departure.time
        run.labour += length
        if departure.vehicle != NO_VEHICLE:
            run.tail += length
            whole.driving += length
            whole.metres += own.length
            whole.spells += departure.vehicle != whole.leaves
            whole.boards = departure.vehicle if whole.leaves == NO_VEHICLE else whole.boards
            whole.leaves = departure.vehicle
        if not run.rests:
            run.head = run.tail
        if run.tail > setting.timing.max_continuous:
            return
    run.target = arrival
