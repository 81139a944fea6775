"""Tasks, and the trains of which they are the legs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from solver.messages import msg, named

STANDBY = "standby:"
# A task under the same train number that leaves later than this is the next day's train.
_LONGEST_STOP = 12 * 60


@dataclass(frozen=True, eq=False)
class Task:
    """`loco` is the planned locomotive, or blank. With no `types`, any type may take it.

    Its times include an entered `delay`, of which `held` minutes come before it leaves.
    """

    name: str
    train: str
    origin: str
    departure: int
    destination: str
    arrival: int
    light: bool = False
    importance: int = 1
    types: tuple[str, ...] = ()
    loco: str = ""
    order: int = 0
    cancelled: bool = False
    tandem: str = ""
    delay: int = 0
    held: int = 0

    @property
    def standby(self) -> bool:
        return self.name.startswith(STANDBY)

    @property
    def mention(self) -> str:
        """The task, as a message calls it."""
        return named(self.name, msg("its standby")) if self.standby else self.name

    @property
    def uploaded_times(self) -> tuple[int, int]:
        return self.departure - self.held, self.arrival - self.delay


# A task, or the tasks of a tandem.
Leg = tuple[Task, ...]


class Trains:
    """Legs are joined by their uploaded times, so that an entered delay never parts them."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        numbers: dict[str, dict[object, list[Task]]] = defaultdict(lambda: defaultdict(list))
        for task in sorted(tasks, key=lambda task: task.uploaded_times):
            numbers[task.train][(task.tandem, task.origin) if task.tandem else task].append(task)
        self._places = {
            task: (legs, place)
            for own in numbers.values()
            for legs in _journeys([tuple(leg) for leg in own.values()])
            for place, leg in enumerate(legs)
            for task in leg
        }

    def leg(self, task: Task) -> Leg:
        legs, place = self._places.get(task, ([(task,)], 0))
        return legs[place]

    def before(self, task: Task) -> list[Leg]:
        """Nearest first."""
        legs, place = self._places.get(task, ([], 0))
        return legs[:place][::-1]

    def after(self, task: Task) -> list[Leg]:
        legs, place = self._places.get(task, ([], 0))
        return legs[place + 1 :]

    def hauls_before(self, task: Task) -> Iterator[tuple[Task, bool]]:
        """Those that bring a haul its train, nearest first, and whether each fails to.

        One fails if it is cancelled, or arrives after the next has left.
        """
        for leg in () if task.light else self.before(task):
            if not (hauls := [one for one in leg if not one.light]):
                return
            earlier = min(hauls, key=lambda one: one.cancelled)
            yield earlier, earlier.cancelled or earlier.arrival > task.departure
            task = earlier


def _journeys(legs: Iterable[Leg]) -> list[list[Leg]]:
    """Of one train number, in order of time. A journey ends where it has been before."""
    standing: dict[str, list[list[Leg]]] = defaultdict(list)
    journeys: list[list[Leg]] = []
    for leg in legs:
        task, here = leg[0], standing[leg[0].origin]
        departure = task.uploaded_times[0]
        here[:] = (one for one in here if departure - _arrival(one) <= _LONGEST_STOP)
        journey = next((one for one in here if _arrival(one) <= departure), [])
        if journey:
            here.remove(journey)
        else:
            journeys.append(journey)
        journey.append(leg)
        if all(one[0].origin != task.destination for one in journey):
            standing[task.destination].append(journey)
    return journeys


def _arrival(journey: list[Leg]) -> int:
    return journey[-1][0].uploaded_times[1]
