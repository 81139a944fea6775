"""Every duty of an instance that has few, as Beasley's have."""

from collections.abc import Iterator

from benchmarks.instances import Duty, Instance


def all_duties(instance: Instance) -> list[tuple[Duty, int]]:
    """Each with its cost. The instance must have one base and need no break."""
    onward: list[list[tuple[int, int]]] = [[] for _ in range(instance.tasks)]
    for (origin, target), link in instance.links.items():
        onward[origin].append((target, link.cost))

    def grow(duty: Duty, cost: int) -> Iterator[tuple[Duty, int]]:
        if instance.ends[duty[-1]] - instance.starts[duty[0]] <= instance.longest:
            if sink := instance.sinks.get(duty[-1]):
                yield duty, cost + sink.cost
            for task, more in onward[duty[-1]]:
                yield from grow((*duty, task), cost + more)

    return [found for task, arc in instance.sources.items() for found in grow((task,), arc.cost)]
