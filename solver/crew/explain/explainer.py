"""The order in which reasons and advice are worked out: the cheap and the certain first."""

from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from solver.crew.dates import dated
from solver.crew.explain import graded_fixes as graded
from solver.crew.explain.adviser import Adviser
from solver.crew.explain.carrying import Precedents
from solver.crew.explain.combining import combinations
from solver.crew.explain.depots import duty_dates
from solver.crew.explain.extensions import extensions
from solver.crew.explain.findings import Advice, Cause, Finding, Reason
from solver.crew.explain.fixes import AddBasicDuty, AllOf, RecallDepot, RecallDuty, SetRule
from solver.crew.explain.obstacles import NO_DUTY, obstacles, spent
from solver.crew.explain.plain import plain_obstacle
from solver.crew.explain.remedies import what_it_removes
from solver.crew.explain.seeking import IMPOSSIBLE, OF_THE_PLAN, SOUGHT, seek
from solver.crew.explain.shortage import POSSIBLE, shortages
from solver.crew.explain.trials import BudgetError, Trials
from solver.crew.explain.workforce import Workforce
from solver.crew.plan import Plan
from solver.crew.rules import limit
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock, TimeUpError
from solver.messages import listed, msg, sentences

_UNKNOWN = Reason(Cause.UNKNOWN, msg("The run ended before the reason was worked out."))
_CUT_SHORT = msg("The search for a way to cover it was cut short.")
# The work that finding a plan's advice may take, then lessening it, and then finding changes that
# only serve together. See `Trials.work`.
_FINDING, _REFINING, _COMBINING = 40_000, 20_000, 60_000
# Once a plan's advice has taken this much, later dates get only what served on an earlier one.
_IN_ALL = 80_000
# So many trips get any reason that takes no search, however late it is.
_ALWAYS_TOLD = 500
# The rules whose room a duty uses up as it goes.
_USED_UP = {"latest_clock_out", "max_continuous"} | {
    f"max_{what}_{kind}" for what in ("duty", "labour") for kind in ("day", "overnight")
}
_ALL_AT_WORK = {Cause.BUSY, Cause.CAP, Cause.ENTANGLED}
_NOT_REACHED = Reason(
    Cause.UNPLACED,
    msg("The search was cut short before it placed this trip. A longer run may cover it."),
)


class Explainer:
    """Explains the plans of one case, and carries what it learns from one to the next."""

    def __init__(self, scope: Scope, clock: Clock, cut_short: bool = False) -> None:
        self._cut_short = cut_short
        self._case, self._trials = scope.case, Trials(scope, clock)
        self._obstacles: dict[int, Reason] = {}
        self._advice: dict[int, Advice | None] = {}

    def findings(self, plan: Plan) -> dict[int, Finding]:
        """A finding for each uncovered trip, by its index, whenever the clock runs out."""
        workforce = Workforce(self._case, plan)
        unknown = Finding(_NOT_REACHED if self._cut_short else _UNKNOWN)
        found = dict.fromkeys(workforce.uncovered, unknown)
        with suppress(TimeUpError):
            for count, trip in enumerate(found):
                if count >= _ALWAYS_TOLD:
                    self._trials.clock.check()
                if reason := self._obstacles.get(trip) or plain_obstacle(self._case, trip):
                    found[trip] = Finding(reason)
            self._find_reasons(workforce, found, [t for t in found if found[t] is unknown])
        with suppress(TimeUpError):
            self._try_additions(workforce, found)
        self._find_advice(workforce, found)
        return found

    def _find_reasons(
        self, workforce: Workforce, found: dict[int, Finding], trips: list[int]
    ) -> None:
        ruled_out = dict.fromkeys(filter(self._trials.ruled_out, trips), Finding(NO_DUTY))
        found |= ruled_out
        doubtful = [trip for trip in trips if trip not in ruled_out]
        if self._cut_short:
            # Crews, beds and totals that a search had no time to rearrange are not to blame.
            duties = self._trials.as_given(doubtful)
        else:
            # A duty that takes no trip from another is the better example, so it is sought first.
            duties = self._trials.as_given(doubtful, workforce.driven)
            found |= dict.fromkeys(duties, Finding(POSSIBLE))
            duties |= self._trials.as_given([trip for trip in doubtful if trip not in duties])
            found |= dict.fromkeys(duties, Finding(POSSIBLE))
        infeasible = [trip for trip in trips if trip not in duties]
        found |= dict.fromkeys(infeasible, Finding(NO_DUTY))
        for trip, finding in () if self._cut_short else shortages(self._trials, workforce, duties):
            found[trip] = finding
        for trip, reason in obstacles(self._trials, infeasible) if infeasible else ():
            found[trip], self._obstacles[trip] = Finding(reason), reason

    def _try_additions(self, workforce: Workforce, found: dict[int, Finding]) -> None:
        busy = [trip for trip, finding in found.items() if finding.reason.cause in _ALL_AT_WORK]
        for trip, finding in extensions(workforce, busy, self._trials.clock.share(0.5)):
            old, new = found[trip].reason, finding.reason
            # One duty's limit would not hold back another crew, so it is only part of the reason.
            if new.cause is Cause.LIMIT:
                new = replace(old, text=sentences(old.text, new.text))
            found[trip] = Finding(new, finding.advice)

    def _find_advice(self, workforce: Workforce, found: dict[int, Finding]) -> None:
        """Date by date, as the soonest is the most pressing."""
        most, precedents = self._trials.work + _IN_ALL, Precedents(workforce)
        sought = [trip for trip, finding in found.items() if finding.reason.cause in SOUGHT]
        for day, trips in groupby(sought, lambda trip: self._case.trips[trip].date):
            causes = {trip: found[trip].reason.cause for trip in trips}
            adviser = Adviser(self._trials, workforce, _FINDING * (self._trials.work < most))
            full = workforce.sharing.full(self._case)
            beds = [name for name, night in full if night in duty_dates(self._case, day)]
            finished = False
            with suppress(TimeUpError, BudgetError):
                self._carry_over(workforce, adviser, causes)
                adviser.advice |= precedents.advice(causes.keys() - adviser.advice, adviser.clock)
                seek(adviser, causes, list(dict.fromkeys(beds)))
                finished = True
            self._conclude(workforce, found, adviser, causes, finished)
            precedents.add(adviser.advice)

    def _conclude(
        self,
        workforce: Workforce,
        found: dict[int, Finding],
        adviser: Adviser,
        causes: dict[int, Cause],
        finished: bool,
    ) -> None:
        with suppress(TimeUpError, BudgetError):
            adviser.refine(_REFINING)
        with suppress(TimeUpError, BudgetError):
            stuck = [t for t in causes if causes[t] in IMPOSSIBLE and t not in adviser.advice]
            if finished and stuck:
                adviser.advice.update(combinations(self._trials, workforce, stuck, _COMBINING))
        for trip in found.keys() & (causes.keys() | adviser.advice.keys()):
            self._advice[trip] = advice = adviser.advice.get(trip)
            # A crew that the plan has is a smaller thing to ask for than a new one.
            if not (advice and advice.fits) or isinstance(advice.fix, AddBasicDuty):
                advice = found[trip].advice or advice
            reason = self._sharpened(found[trip].reason, advice, adviser.broken.get(trip, []))
            if not (advice or finished):
                reason = replace(reason, text=sentences(reason.text, _CUT_SHORT))
                del self._advice[trip]
            found[trip] = Finding(reason, advice)
            if trip in self._obstacles and (advice or finished) and reason.cause is Cause.RULES:
                self._obstacles[trip] = reason
            if advice and isinstance(advice.fix, AllOf):
                found[trip] = Finding(self._with_every_cause(reason, advice.fix, advice), advice)

    def _with_every_cause(self, reason: Reason, fixes: AllOf, advice: Advice) -> Reason:
        things = dict.fromkeys(what_it_removes(self._case, f, advice.witness) for f in fixes.fixes)
        if all(thing in reason.text for thing in things):
            return reason
        # The nearest duty found may have broken other rules than those that the advice eases.
        lead = msg("No legal duty can drive it.") if reason.cause is Cause.RULES else reason.text
        every = msg("In all, what stands in the way is {things}.", listed(things))
        return replace(reason, text=sentences(lead, every))

    def _carry_over(self, workforce: Workforce, adviser: Adviser, causes: dict[int, Cause]) -> None:
        """Keep an earlier plan's advice where it holds as well for this one."""
        for trip in sorted(causes.keys() & self._advice.keys()):
            self._trials.clock.check()
            if (old := self._advice[trip]) is None:
                if causes[trip] not in OF_THE_PLAN:
                    del causes[trip]
            elif (new := workforce.advice(old.fix, old.witness)) and new.fits >= old.fits:
                adviser.advice[trip] = new

    def _sharpened(self, reason: Reason, advice: Advice | None, broken: list[str]) -> Reason:
        """The reason, with what the search for advice has added to it."""
        fix = advice.fix if advice else None
        if reason.cause is Cause.BUSY and isinstance(fix, RecallDuty | RecallDepot):
            away = (
                msg("Basic duty {duty}", fix.duty)
                if isinstance(fix, RecallDuty)
                else msg("Depot {depot}", dated(fix.depot, fix.date))
            )
            also = msg("{crew} could too, but is unavailable.", away)
            return replace(reason, text=sentences(reason.text, also))
        if reason.cause is not Cause.RULES:
            return reason
        text = reason.text
        if advice and isinstance(fix, SetRule) and fix.rule in graded.LABOUR_RULES:
            rule = limit(self._case.depot_of(advice.witness).rules, fix.rule)
            if advice.witness.key in self._case.worked and fix.rule in _USED_UP:
                return spent(advice.witness, rule)
            text = msg("No legal duty can drive it: {rule} stands in the way.", rule)
        elif broken:
            text = msg(
                "No legal duty can drive it: the nearest found breaks {rules}.", listed(broken)
            )
        return replace(reason, text=text)
