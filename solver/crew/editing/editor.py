"""Works out what an edit would do to a plan, and has the check judge the whole result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from solver.crew.changes import duty_key
from solver.crew.check import check
from solver.crew.checking.duty import review_duty
from solver.crew.checking.locks import kept_by_locks
from solver.crew.editing.crews import Crew, crews_of
from solver.crew.editing.edits import Edit, Mend, Move, Outcome, Suspend, Swap
from solver.crew.editing.misses import worsened
from solver.crew.editing.network import Network
from solver.crew.editing.past import in_the_past, newly_stranded, out_of_date
from solver.crew.editing.shared import Shared
from solver.crew.editing.tails import Side, exchanges
from solver.crew.editing.work import Task, Work, with_uncovered, work_of
from solver.crew.editing.workshop import Draft, Order, Workshop
from solver.crew.plan import Duty, Plan
from solver.errors import KouroError
from solver.messages import msg
from solver.planner import Verdict, Violation

TAKEN_OFF = msg("It was taken off its duty by hand.")


class Editor:
    """An edit may break no rule that the plan kept, and miss no rule by more than before.

    One that makes no sense for this plan, such as from a duty that lacks the trip, raises
    `KouroError`.
    """

    def __init__(self, network: Network, plan: Plan) -> None:
        self._case, self._plan = network.case, plan
        self._duties = {duty.key: duty for duty in plan.duties}
        self._workshop, self._shared = Workshop(network), Shared(self._case, self._duties)
        self._works: dict[str, Work] = {}
        self._losses: dict[tuple[str, int, frozenset[int]], Draft] = {}

    @cached_property
    def crews(self) -> dict[str, Crew]:
        return crews_of(self._case, self._plan)

    def work(self, name: str) -> Work:
        if name not in self._works:
            duty = self._duties.get(name)
            taken = self._drivers.keys() if self._unmatched(name) else frozenset[int]()
            self._works[name] = work_of(self._case, duty, taken) if duty else Work()
        return self._works[name]

    def options(self, trip: int, source: str | None, swap: bool = False) -> list[Outcome]:
        """What would come of giving a trip, or the tail from it, to each other duty of its date.

        The last of the ways to move a driven trip is to leave it uncovered.
        """
        self._require_trip(trip, source)
        run = self._case.trips[trip]
        targets = [key for key, crew in self.crews.items() if key != source and crew.days_for(run)]
        if swap and source is not None:
            return [self.outcome(Swap(trip, source, target)) for target in targets]
        nobody = [] if source is None else [None]
        return [self.outcome(Move(trip, source, target)) for target in (*targets, *nobody)]

    def outcome(self, edit: Edit) -> Outcome:
        """The first way to make the edit that passes, or else the refusal of the plainest way."""
        self._require_sense(edit)
        target = edit.target if isinstance(edit, Move | Swap) else None
        if barred := (
            *kept_by_locks(self._case, self._duties, (edit.source, target)),
            *in_the_past(self._case, edit, self._duties),
            *out_of_date(self._case, edit, self.crews),
        ):
            return Outcome(edit, refusals=barred)
        refused = []
        for drafts in self._drafts(edit):
            refused.append(outcome := self._judged(edit, drafts))
            if outcome.refusals and outcome.duties and self._shared.is_broken(outcome.duties):
                outcome = self._judged(edit, self._fitted_in(drafts))
            if not outcome.refusals:
                return outcome
        return refused[0]

    def applied(self, duties: dict[str, Duty | None]) -> Plan:
        """The plan with an outcome's duties."""
        return with_uncovered(self._case, self._plan, self._shared.changed(duties), TAKEN_OFF)

    def _require_sense(self, edit: Edit) -> None:
        if isinstance(edit, Mend | Suspend):
            if edit.source not in self._duties:
                raise KouroError(msg("The plan has no duty {duty}.", edit.source))
            return
        self._require_trip(edit.trip, edit.source)
        if edit.target == edit.source:
            raise KouroError(msg("Choose another duty to take the trip."))
        if edit.target is not None and edit.target not in self.crews:
            raise KouroError(msg("Duty {duty} cannot be given any work.", edit.target))

    def _require_trip(self, trip: int, source: str | None) -> None:
        if 0 <= trip < len(self._case.trips) and self._case.is_past(self._case.trips[trip]):
            return
        if source is None and trip not in self._uncovered:
            raise KouroError(msg("That trip is not among the uncovered ones."))
        if source is not None and all(task.trip != trip for task in self.work(source).tasks):
            raise KouroError(msg("Duty {duty} does not drive that trip.", source))

    def _drafts(self, edit: Edit) -> Iterator[dict[str, Draft]]:
        match edit:
            case Suspend(source):
                undriven = self._undriven(*(task.trip for task in self.work(source).tasks))
                begun = source in self._case.worked
                yield {source: self._draft(source, (), undriven) if begun else Draft()}
            case Mend(source):
                yield {source: self._mended(source)}
            case Move(trip, source, None):
                assert source is not None
                yield {source: self._without(source, trip, self._undriven(trip))}
            case Move(trip, source, str(target)):
                undriven = self._uncovered - {trip}
                losers = dict.fromkeys([source, *self._drivers.get(trip, ())])
                yield {target: self._with(target, trip, undriven)} | {
                    name: self._without(name, trip, undriven)
                    for name in losers
                    if name is not None and name != target
                }
            case Swap(trip, source, target):
                yield from self._swaps(trip, source, target)

    def _swaps(self, trip: int, source: str, target: str) -> Iterator[dict[str, Draft]]:
        giver, taker = self.work(source), self.work(target)
        for left, taken in exchanges(self._case, trip, self._side(source), self._side(target)):
            drafts = {target: self._draft(target, taken, self._uncovered, giver)}
            if not self._refusals(target, drafts[target]):
                drafts[source] = self._draft(source, left, self._uncovered, taker)
            yield drafts

    def _side(self, name: str) -> Side:
        if duty := self._duties.get(name):
            return Side(self.work(name).tasks, duty.kind, duty.date)
        return Side((), self.crews[name].kinds[0], self.crews[name].date)

    def _mended(self, name: str) -> Draft:
        """For a stranded crew, the way home even if it is not legal, so as to say why."""
        if review_duty(self._case, self._duties[name]).stranded:
            order = Order(self.crews[name], (), (Work(),), self._uncovered)
            return self._workshop.built(order)
        return self._draft(name, self.work(name).tasks, self._uncovered)

    def _undriven(self, *trips: int) -> frozenset[int]:
        return self._uncovered | self._case.due.intersection(trips)

    def _with(self, name: str, trip: int, undriven: frozenset[int]) -> Draft:
        others = [task for task in self.work(name).tasks if task.trip != trip]
        days = self.crews[name].days_for(self._case.trips[trip])
        drafts = [self._draft(name, sorted([*others, Task(d, trip)]), undriven) for d in days]
        return min(drafts, key=lambda draft: draft.rank)

    def _without(self, name: str, trip: int, undriven: frozenset[int]) -> Draft:
        if (name, trip, undriven) not in self._losses:
            tasks = [task for task in self.work(name).tasks if task.trip != trip]
            self._losses[name, trip, undriven] = self._draft(name, tasks, undriven)
        return self._losses[name, trip, undriven]

    def _draft(
        self, name: str, tasks: Sequence[Task], undriven: frozenset[int], *others: Work
    ) -> Draft:
        if name not in self.crews:
            return Draft(None, review_duty(self._case, self._duties[name]).violations)
        known = self.work(name), *others
        return self._workshop.draft(Order(self.crews[name], tuple(tasks), known, undriven))

    def _fitted_in(self, drafts: dict[str, Draft]) -> dict[str, Draft]:
        """The same work by other ways, which may leave a bed free or keep a depot's total."""
        drafts = dict(drafts)
        for name, draft in drafts.items():
            if draft.order:
                around = self._shared.around({n: each.duty for n, each in drafts.items()}, name)
                drafts[name] = self._workshop.draft(replace(draft.order, around=around))
        return drafts

    def _judged(self, edit: Edit, drafts: dict[str, Draft]) -> Outcome:
        if refusals := tuple(v for name in drafts for v in self._refusals(name, drafts[name])):
            return Outcome(edit, refusals=refusals)
        duties = {name: draft.duty for name, draft in drafts.items()}
        mended = duties[edit.source] if isinstance(edit, Mend) else None
        if mended and duty_key(mended) == duty_key(self._duties[mended.key]):
            message = msg("cannot be improved by other rides or transfers")
            refusal = Violation("mend", message, msg("duty {name}", edit.source))
            return Outcome(edit, refusals=(refusal,))
        before, after = self._verdict, check(self._case, self.applied(duties))
        hidden = {msg("duty {name}", name) for name in duties if self._unmatched(name)}
        worse = worsened(before.violations, after.violations, same_limits=True)
        penalties = self._shared.penalties(duties)
        of_depots = sum(more for limit, more in penalties.items() if limit.scope != "duty")
        changes = self._case.rules.cost_changed_duty * (len(after.changed) - len(before.changed))
        own = sum(draft.cost - self._cost(name) for name, draft in drafts.items())
        warnings = (each for each in after.warnings if each not in before.warnings)
        return Outcome(
            edit,
            duties,
            refusals=tuple(violation for violation in worse if violation.subject not in hidden),
            warnings=(*newly_stranded(self._case, duties.values()), *warnings),
            cost=own + of_depots + changes,
            penalties=penalties,
        )

    def _refusals(self, name: str, draft: Draft) -> Sequence[Violation]:
        if draft.duty is None or name not in self._duties:
            return draft.violations
        if self._unmatched(name):
            return ()
        before = review_duty(self._case, self._duties[name]).violations
        return worsened(before, draft.violations, same_limits=True)

    def _unmatched(self, name: str) -> bool:
        """The check stops at a leg that is not in the case, so it hides what else is broken."""
        return name in self._duties and not review_duty(self._case, self._duties[name]).steps

    def _cost(self, name: str) -> float:
        return review_duty(self._case, self._duties[name]).cost if name in self._duties else 0

    @cached_property
    def _verdict(self) -> Verdict:
        return check(self._case, self._plan)

    @cached_property
    def _drivers(self) -> dict[int, list[str]]:
        drivers: dict[int, list[str]] = {}
        for duty in self._plan.duties:
            for trip in review_duty(self._case, duty).trips:
                drivers.setdefault(trip, []).append(duty.key)
        return drivers

    @cached_property
    def _uncovered(self) -> frozenset[int]:
        return self._case.due.difference(self._drivers)
