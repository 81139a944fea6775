"""Kernels that read the master's columns: as the LP's matrix, and for cheaper slots."""

import numpy as np

from solver.crew.search.column_generation.columns import Columns, amounts_at, limits_at, slots_at
from solver.engine.compiled import Flags, Floats, Ints, Records, kernel
from solver.engine.first_order import Matrix


@kernel
def assemble(columns: Columns, has_row: Flags, slots: int, limits: int, sums: Records) -> Matrix:
    heads, data, tasks = columns.heads, columns.data, len(has_row)
    room = 0
    for head in heads:
        room += head.tasks + head.limits + 1 + head.amounts // 2
    starts, rows = np.zeros(len(heads) + 1, np.uint32), np.empty(room, np.uint32)
    costs, weights, count = np.empty(len(heads)), np.ones(room if len(sums) else 0), 0
    for index, head in enumerate(heads):
        for at in range(head.at, head.at + head.tasks):
            rows[count] = data[at]
            count += has_row[data[at]]
        for at in range(limits_at(head), slots_at(head)):
            rows[count] = tasks + slots + data[at]
            count += 1
        if head.slot >= 0:
            rows[count] = tasks + head.slot
            count += 1
        for at in range(amounts_at(head), amounts_at(head) + head.amounts, 2):
            rows[count] = tasks + slots + limits + data[at]
            weights[count] = sums[data[at]].weight * (data[at + 1] - sums[data[at]].base)
            count += 1
        starts[index + 1], costs[index] = count, head.cost
    return Matrix(starts, rows[:count], costs, weights[:count])


@kernel
def better_slots(columns: Columns, slot_duals: Floats, reduced: Floats, gain: float) -> Ints:
    """For each column, a slot in which its reduced cost would be below `-gain`, or -1."""
    found = np.full(len(columns.heads), -1, np.int32)
    for index, head in enumerate(columns.heads):
        if head.slots > 1:
            best = slot_duals[head.slot] + max(0.0, reduced[index]) + gain
            for slot in columns.data[slots_at(head) : slots_at(head) + head.slots]:
                if slot_duals[slot] > best:
                    found[index], best = slot, slot_duals[slot]
    return found
