"""Columns of the master problem, packed so that kernels can read them.

A column does some tasks in order, counts against some limits, and takes one slot out of those
that it fits (for crews: a basic duty). It may add amounts to some sums. Its `route` means
something only to the pricing.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Flags, Ints, Record, Records, kernel, record, step

NO_SLOT = -1

# `at` is where the column's lists start in the data: its tasks; for each a flag, set if it
# comes straight after the one before; its limits, once per unit used; its slots; its route;
# and its amounts, each after the number of its sum.
HEAD = record(
    cost=np.float64,
    key=np.uint64,
    slot=np.int32,
    at=np.int32,
    tasks=np.int32,
    limits=np.int32,
    slots=np.int32,
    route=np.int32,
    amounts=np.int32,
)


class Column(NamedTuple):
    """One column, unpacked. `slot` is the one of `slots` that it takes."""

    cost: float
    tasks: tuple[int, ...]
    straight: tuple[int, ...]
    limits: tuple[int, ...] = ()
    slots: tuple[int, ...] = ()
    route: tuple[int, ...] = ()
    slot: int = NO_SLOT
    amounts: tuple[int, ...] = ()


class Columns(NamedTuple):
    """Columns that differ only in the slot taken have the same key."""

    heads: Records
    data: Ints


def pack(columns: Iterable[Column]) -> Columns:
    heads, data = [], list[int]()
    for column in columns:
        sizes = map(len, (column.tasks, column.limits, column.slots, column.route, column.amounts))
        slot = column.slots[0] if column.slots and column.slot == NO_SLOT else column.slot
        heads.append((column.cost, 0, slot, len(data), *sizes))
        data += [*column.tasks, *column.straight, *column.limits, *column.slots, *column.route]
        data += column.amounts
    packed = Columns(np.array(heads, HEAD), np.array(data, np.int32))
    _set_keys(packed)
    return packed


def unpack(columns: Columns, index: int) -> Column:
    cost, _, slot, at, tasks, *sizes = columns.heads[index].item()
    parts = []
    for size in (tasks, tasks, *sizes):
        parts.append(tuple(columns.data[at : at + size].tolist()))
        at += size
    return Column(cost, parts[0], parts[1], parts[2], parts[3], parts[4], slot, parts[5])


def unpack_all(columns: Columns) -> list[Column]:
    return [unpack(columns, index) for index in range(len(columns.heads))]


def select(columns: Columns, which: Records) -> Columns:
    """Some of the columns, by mask or by index. They share the data."""
    indices = np.flatnonzero(which) if which.dtype == np.bool_ else which
    return Columns(columns.heads.take(indices), columns.data)


def join(parts: Sequence[Columns]) -> Columns:
    """All the columns, in data of their own that holds nothing else."""
    heads = np.empty(sum(len(part.heads) for part in parts), HEAD)
    data = np.empty(sum(_size(part.heads) for part in parts), np.int32)
    count = used = 0
    for part in parts:
        used = _copy(part, Columns(heads[count:], data), used)
        count += len(part.heads)
    return Columns(heads, data)


@step
def limits_at(head: Record) -> int:
    at: int = head.at + 2 * head.tasks
    return at


@step
def slots_at(head: Record) -> int:
    at: int = limits_at(head) + head.limits
    return at


@step
def amounts_at(head: Record) -> int:
    at: int = slots_at(head) + head.slots + head.route
    return at


@step
def length(head: Record) -> int:
    size: int = 2 * head.tasks + head.limits + head.slots + head.route + head.amounts
    return size


@step
def key_of(head: Record, data: Ints) -> np.uint64:
    """FNV-1a over the column's lists."""
    key = np.uint64(0xCBF29CE484222325)
    for at in range(head.at, head.at + length(head)):
        key = (key ^ np.uint64(data[at] + 2)) * np.uint64(0x100000001B3)
    return key


@kernel
def unseen(known: Records, fresh: Records) -> Flags:
    """Which fresh heads differ, in key or slot, from every known one and every earlier one."""
    size = 16
    while size < 2 * (len(known) + len(fresh)):
        size *= 2
    table, new = np.zeros(size, np.uint64), np.empty(len(fresh), np.bool_)
    for head in known:
        _enter(table, head)
    for index, head in enumerate(fresh):
        new[index] = _enter(table, head)
    return new


@kernel
def repeats(columns: Columns) -> Flags:
    """Which columns do some task twice."""
    twice = np.zeros(len(columns.heads), np.bool_)
    for index, head in enumerate(columns.heads):
        for at in range(head.at, head.at + head.tasks):
            for other in range(head.at, at):
                twice[index] |= columns.data[other] == columns.data[at]
    return twice


@step
def _enter(table: Records, head: Record) -> bool:
    mark = (head.key + np.uint64(head.slot + 2)) * np.uint64(0x9E3779B97F4A7C15) | np.uint64(1)
    at = np.int64(mark >> np.uint64(33)) & (len(table) - 1)
    while table[at] != 0 and table[at] != mark:
        at = (at + 1) & (len(table) - 1)
    new: bool = table[at] == 0
    table[at] = mark
    return new


@kernel
def _set_keys(columns: Columns) -> None:
    for head in columns.heads:
        head.key = key_of(head, columns.data)


@kernel
def _size(heads: Records) -> int:
    size = 0
    for head in heads:
        size += length(head)
    return size


@kernel
def _copy(source: Columns, target: Columns, used: int) -> int:
    for index, head in enumerate(source.heads):
        target.heads[index] = head
        target.heads[index].at = used
        for at in range(head.at, head.at + length(head)):
            target.data[used] = source.data[at]
            used += 1
    return used
