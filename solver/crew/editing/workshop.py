"""The best duty that one crew can make of some trips, or the nearest miss."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.crew.case import Depot
from solver.crew.editing.builder import Builder, Stranded
from solver.crew.editing.journeys import Journeys
from solver.crew.editing.misses import badness
from solver.crew.editing.network import Network
from solver.crew.editing.obstacles import obstacles, stranding
from solver.crew.editing.passages import Passages
from solver.crew.editing.work import Task, Work
from solver.crew.plan import Duty, Kind
from solver.messages import msg
from solver.planner import Violation

_EVENING = 18 * 3600


@dataclass(frozen=True)
class Crew:
    """A duty's name and depot, and the kinds of duty that it may work."""

    name: str
    depot: Depot
    kinds: tuple[Kind, ...]


@dataclass(frozen=True)
class Draft:
    """With no duty, `violations` say why there is none; with neither, there is nothing to drive."""

    duty: Duty | None = None
    violations: tuple[Violation, ...] = ()
    cost: float = 0.0

    @property
    def rank(self) -> tuple[bool, float, float]:
        return bool(self.violations) and not self.duty, badness(self.violations), self.cost


class Workshop:
    """Remembers its searches, as the options for one trip repeat many of them."""

    def __init__(self, network: Network) -> None:
        self._network, self._case = network, network.case
        self._journeys: dict[tuple[str, frozenset[int]], Journeys] = {}

    def draft(
        self, crew: Crew, tasks: Sequence[Task], known: Sequence[Work], undriven: frozenset[int]
    ) -> Draft:
        """It rides a train that nobody drives only if it finds no legal duty otherwise."""
        if not tasks:
            return Draft()
        drafts = []
        for kind, fitted in self._shapes(crew, tasks):
            had = known[0].tasks if fitted == tasks else fitted
            if found := next(obstacles(self._case, crew.name, crew.depot, fitted, had), None):
                drafts.append(_refused(crew, *found))
                continue
            draft = self._build(crew, kind, fitted, known, undriven)
            if draft.violations and undriven:
                other = self._build(crew, kind, fitted, known, frozenset())
                draft = other if not other.violations or not draft.duty else draft
            drafts.append(draft)
        if not drafts:
            return _refused(crew, "basic_duty", msg("is a day duty, so it cannot work on two days"))
        return min(drafts, key=lambda draft: draft.rank)

    def _shapes(self, crew: Crew, tasks: Sequence[Task]) -> Iterator[tuple[Kind, Sequence[Task]]]:
        for kind in crew.kinds:
            if kind == "overnight" or tasks[-1].day == 1:
                yield kind, tasks
            elif tasks[0].day == 2:
                yield kind, [Task(1, task.trip) for task in tasks]

    def _build(
        self,
        crew: Crew,
        kind: Kind,
        tasks: Sequence[Task],
        known: Sequence[Work],
        avoided: frozenset[int],
    ) -> Draft:
        case, depot = self._case, crew.depot
        if (depot.name, avoided) not in self._journeys:
            self._journeys[depot.name, avoided] = Journeys(self._network, depot.rules, avoided)
        journeys = self._journeys[depot.name, avoided]
        basic = case.basic_duties.get(crew.name)
        sets_out = (basic.clock_in if basic else _EVENING) + depot.rules.sign_on
        passages = Passages(case, depot, journeys, 2 if kind == "overnight" else 1, sets_out)
        blank = Duty(crew.name, depot.name, kind, 0, 0, ())
        built = Builder(case, passages, blank, tasks, known).build()
        if isinstance(built, Stranded):
            return _refused(crew, *stranding(case, depot, journeys, built))
        if not built.review.steps:
            return Draft(None, built.review.violations)
        return Draft(built.duty, built.review.violations, built.review.cost)


def _refused(crew: Crew, rule: str, message: str) -> Draft:
    return Draft(None, (Violation(rule, message, msg("duty {name}", crew.name)),))
