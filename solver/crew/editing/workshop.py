"""The best duty that one crew can make of some trips, or the nearest miss."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.dates import Date, later
from solver.crew.editing.builder import Around, Builder, Stranded
from solver.crew.editing.crews import Crew
from solver.crew.editing.journeys import Journeys
from solver.crew.editing.misses import badness
from solver.crew.editing.network import Network
from solver.crew.editing.obstacles import obstacles, stranding
from solver.crew.editing.passages import Passages
from solver.crew.editing.work import Task, Work
from solver.crew.plan import Duty, Kind
from solver.crew.rules import DepotRules
from solver.messages import msg
from solver.planner import Violation

_ENDS = {"depot_station", "return_to_sign_on"}


@dataclass(frozen=True)
class Order:
    """A crew and what it is to drive, with no ride on a trip in `undriven` if that can be helped.

    `known` is its own work, then any that it takes from.
    """

    crew: Crew
    tasks: tuple[Task, ...]
    known: tuple[Work, ...]
    undriven: frozenset[int]
    around: Around | None = None


@dataclass(frozen=True)
class Draft:
    """With no duty, `violations` say why there is none; with neither, there is nothing to drive.

    `order` is what it was made to, and `shared` how badly it goes with the rest of the plan.
    """

    duty: Duty | None = None
    violations: tuple[Violation, ...] = ()
    cost: float = 0.0
    order: Order | None = None
    shared: float = 0.0

    @property
    def rank(self) -> tuple[bool, float, float, float]:
        missing = bool(self.violations) and not self.duty
        return missing, badness(self.violations), self.shared, round(self.cost, 6)


class Workshop:
    """Remembers its searches, as the options for one trip repeat many of them."""

    def __init__(self, network: Network) -> None:
        self._network, self._case = network, network.case
        self._journeys: dict[tuple[DepotRules, frozenset[int], bool, Date], Journeys] = {}

    def draft(self, order: Order) -> Draft:
        """A begun duty with nothing to drive goes home if it may, and else ends where it is."""
        if order.tasks:
            return self.built(order)
        if not (worked := self._case.worked.get(order.crew.key)):
            return Draft()
        review = review_duty(self._case, worked)
        if review.stranded and _is_available(self._case, order.crew):
            home = self.built(order)
            if not (home.violations or home.shared):
                return home
        return Draft(worked, review.violations, review.cost)

    def built(self, order: Order) -> Draft:
        """It rides a train that nobody drives only if it finds no legal duty otherwise.

        An order with no tasks must be that of a begun duty, which is away from its depot.
        """
        crew, drafts = order.crew, []
        for kind, tasks in _shapes(crew, order.tasks):
            had = order.known[0].tasks if tasks == order.tasks else tasks
            blank = Duty(crew.name, crew.depot.name, kind, 0, 0, (), crew.date)
            if found := next(obstacles(self._case, blank, tasks, had), None):
                drafts.append(_refused(crew, *found))
                continue
            draft = self._at_best_place(blank, replace(order, tasks=tasks))
            if (draft.violations or draft.shared) and order.undriven:
                anyhow = replace(order, tasks=tasks, undriven=frozenset())
                other = self._at_best_place(blank, anyhow)
                draft = other if not (other.violations or other.shared) or not draft.duty else draft
            drafts.append(draft)
        if not drafts:
            return _refused(crew, "basic_duty", msg("is a day duty, so it cannot work on two days"))
        return replace(min(drafts, key=lambda draft: draft.rank), order=order)

    def _at_best_place(self, blank: Duty, order: Order) -> Draft:
        """Ends that must be at one place move together, which takes a try at each place."""
        depot, had = order.crew.depot, order.known[0].tasks
        if worked := self._case.worked.get(blank.key):
            began = worked.legs[0].origin
            tied = depot.rules.return_to_sign_on and began in depot.homes
            return self._build(blank, order, [began] if tied else list(depot.homes))
        drafts = [draft := self._build(blank, order, list(depot.homes))]
        settled = had and (had[0], had[-1]) == (order.tasks[0], order.tasks[-1])
        settled = settled and _ENDS.isdisjoint(violation.rule for violation in draft.violations)
        if draft.duty and len(depot.homes) > 1 and depot.rules.return_to_sign_on and not settled:
            drafts += (self._build(blank, order, [home]) for home in depot.homes)
        return min(drafts, key=lambda draft: draft.rank)

    def _build(self, blank: Duty, order: Order, homes: list[str]) -> Draft:
        case, depot = self._case, order.crew.depot
        through = blank.kind == "day" and depot.rules.cross_midnight
        journeys = []
        for date in (blank.date, blank.date if through else later(blank.date)):
            if (key := (depot.rules, order.undriven, through, date)) not in self._journeys:
                self._journeys[key] = Journeys(self._network, *key)
            journeys.append(self._journeys[key])
        passages = Passages(case, blank, journeys, homes)
        built = Builder(case, passages, blank, order.tasks, order.known, order.around).build()
        if isinstance(built, Stranded):
            return _refused(order.crew, *stranding(case, passages, built))
        if not built.review.steps:
            return Draft(None, built.review.violations)
        review = built.review
        return Draft(built.duty, review.violations, review.cost, shared=badness(built.shared))


def _shapes(crew: Crew, tasks: tuple[Task, ...]) -> Iterator[tuple[Kind, tuple[Task, ...]]]:
    for kind in crew.kinds:
        if kind == "day" and not crew.date and tasks[0].day == 2:
            yield kind, tuple(Task(1, task.trip) for task in tasks)
        if kind == "overnight" or crew.depot.rules.cross_midnight or all(t.day == 1 for t in tasks):
            yield kind, tasks


def _is_available(case: Case, crew: Crew) -> bool:
    basic = case.basic_duties.get(crew.key)
    return crew.depot.available and (basic is None or basic.available)


def _refused(crew: Crew, rule: str, message: str) -> Draft:
    return Draft(None, (Violation(rule, message, msg("duty {name}", crew.key)),))
