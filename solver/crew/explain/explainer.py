"""The order in which reasons and advice are worked out: the cheap and the certain first."""

from contextlib import suppress
from dataclasses import replace

from solver.crew.explain import graded_fixes as graded
from solver.crew.explain.adviser import Adviser, BudgetError
from solver.crew.explain.findings import Advice, Cause, Finding, Reason
from solver.crew.explain.fixes import RecallDepot, RecallDuty, RemoveLock, SetRule
from solver.crew.explain.graded_fixes import GradedFix
from solver.crew.explain.obstacles import NO_DUTY, obstacles, plain_obstacle
from solver.crew.explain.shortage import POSSIBLE, shortages
from solver.crew.explain.trials import Trials
from solver.crew.explain.workforce import Workforce
from solver.crew.plan import Plan
from solver.crew.rules import RULES, limit
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock, TimeUpError
from solver.messages import listed, msg, sentences

_UNKNOWN = Reason(Cause.UNKNOWN, msg("The run ended before the reason was worked out."))
_CUT_SHORT = msg("The search for a way to cover it was cut short.")
# The work that finding a plan's advice may take, and then lessening it. See `Trials.work`.
_FINDING, _REFINING = 40_000, 20_000
# Beyond this many minutes, moving a basic duty's hours is tried only after adding one.
_MODEST = 120
# Each transfer makes a trial's graph denser.
_TRANSFERS_AT_ONCE = 16
_SHORT_OF_CREWS = {Cause.BUSY, Cause.CAP, Cause.ENTANGLED, Cause.UNAVAILABLE, Cause.LOCKED}
_ALL_AT_WORK = {Cause.BUSY, Cause.CAP, Cause.ENTANGLED}
_NOT_REACHED = Reason(
    Cause.UNPLACED,
    msg("The search was cut short before it placed this trip. A longer run may cover it."),
)
_CUT_OFF = {Cause.NO_WAY_THERE, Cause.NO_WAY_BACK, Cause.NO_ROUND_TRIP}
_BARRED = {*_CUT_OFF, Cause.TOO_LONG, Cause.MEAL, Cause.RULES}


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
        found: dict[int, Finding] = {}
        for trip in workforce.uncovered:
            reason = self._obstacles.get(trip) or plain_obstacle(self._case, self._case.trips[trip])
            found[trip] = Finding(reason or _UNKNOWN)
        with suppress(TimeUpError):
            self._find_reasons(workforce, found)
        self._find_advice(workforce, found)
        return found

    def _find_reasons(self, workforce: Workforce, found: dict[int, Finding]) -> None:
        trips = [trip for trip, finding in found.items() if finding.reason is _UNKNOWN]
        found |= dict.fromkeys(filter(self._trials.ruled_out, trips), Finding(NO_DUTY))
        doubtful = [trip for trip in trips if found[trip].reason is _UNKNOWN]
        # A duty that takes no trip from another is the better example, so it is sought first.
        duties = self._trials.as_given(doubtful, workforce.driven)
        found |= dict.fromkeys(duties, Finding(POSSIBLE))
        duties |= self._trials.as_given([trip for trip in doubtful if trip not in duties])
        infeasible = [trip for trip in trips if trip not in duties]
        found |= dict.fromkeys(duties, Finding(POSSIBLE))
        found |= dict.fromkeys(infeasible, Finding(NO_DUTY))
        for trip, finding in shortages(self._trials, workforce, duties):
            # Crews that a search had no time to rearrange have not been shown to be too few.
            unproven = self._cut_short and finding.reason.cause in _ALL_AT_WORK
            found[trip] = Finding(_NOT_REACHED) if unproven else finding
        for trip, reason in obstacles(self._trials, infeasible):
            found[trip], self._obstacles[trip] = Finding(reason), reason

    def _find_advice(self, workforce: Workforce, found: dict[int, Finding]) -> None:
        adviser = Adviser(self._trials, workforce, _FINDING)
        sought = {*_SHORT_OF_CREWS, *_BARRED, Cause.ZONE, Cause.HOURS, Cause.HOME_REST}
        causes = {t: f.reason.cause for t, f in found.items() if f.reason.cause in sought}
        finished = False
        with suppress(TimeUpError, BudgetError):
            self._carry_over(workforce, adviser, causes)
            _seek(adviser, causes)
            finished = True
        with suppress(TimeUpError, BudgetError):
            adviser.refine(_REFINING)
        for trip in found.keys() & (causes.keys() | adviser.advice.keys()):
            self._advice[trip] = advice = adviser.advice.get(trip)
            reason = self._sharpened(found[trip].reason, advice, adviser.broken.get(trip, []))
            if not (advice or finished):
                reason = replace(reason, text=sentences(reason.text, _CUT_SHORT))
                del self._advice[trip]
            found[trip] = Finding(reason, advice)
            if trip in self._obstacles and (advice or finished) and reason.cause is Cause.RULES:
                self._obstacles[trip] = reason

    def _carry_over(self, workforce: Workforce, adviser: Adviser, causes: dict[int, Cause]) -> None:
        """Keep an earlier plan's advice where it holds as well for this one."""
        for trip in sorted(causes.keys() & self._advice.keys()):
            self._trials.clock.check()
            if (old := self._advice[trip]) is None:
                if causes[trip] not in _SHORT_OF_CREWS:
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
                else msg("Depot {depot}", fix.depot)
            )
            also = msg("{crew} could too, but is unavailable.", away)
            return replace(reason, text=sentences(reason.text, also))
        if reason.cause is not Cause.RULES:
            return reason
        text = reason.text
        if advice and isinstance(fix, SetRule) and fix.rule in graded.LABOUR_RULES:
            rule = limit(self._case.depots[advice.witness.depot].rules, fix.rule)
            text = msg("No legal duty can drive it: {rule} stands in the way.", rule)
        elif broken:
            rules = listed(RULES[name].mention for name in broken)
            text = msg("No legal duty can drive it: the nearest found breaks {rules}.", rules)
        return replace(reason, text=text)


def _seek(adviser: Adviser, causes: dict[int, Cause]) -> None:
    """Try the fixes that suit each cause: first on spare crews, then on those at work."""
    case = adviser.case

    def having(*wanted: Cause) -> list[int]:
        return [t for t, cause in causes.items() if cause in wanted and t not in adviser.advice]

    def transfers(trips: list[int], spare: bool) -> None:
        ways = graded.transfer_fixes(case, [case.trips[t] for t in trips])
        for first in range(0, len(ways), _TRANSFERS_AT_ONCE):
            adviser.relax(ways[first : first + _TRANSFERS_AT_ONCE], trips, spare)

    hours = graded.HOURS_RULES if case.basic_duties else ()
    locks = [GradedFix.of(RemoveLock(row)) for row in sorted({lock.row for lock in case.locks})]
    adviser.recall(having(*_SHORT_OF_CREWS))
    adviser.relax(graded.cap_fixes(case), having(*_SHORT_OF_CREWS))
    adviser.relax(locks, having(*_SHORT_OF_CREWS))
    unstaffed = (Cause.HOURS, Cause.HOME_REST, *_SHORT_OF_CREWS)
    adviser.relax(graded.rule_fixes(case, hours, _MODEST), having(*unstaffed))
    if any(basic.follows for basic in case.basic_duties.values()):
        # Tried beside it, a later clock-out takes the minutes that an earlier clock-in needs.
        adviser.relax(graded.rule_fixes(case, ["max_early_clock_in"], _MODEST), having(*unstaffed))
    adviser.relax(graded.rule_fixes(case, ["min_home_rest"], _MODEST), having(Cause.HOME_REST))
    adviser.hire(having(*unstaffed))
    tiers = (True, False) if case.basic_duties or graded.cap_fixes(case) else (True,)
    for spare in tiers:
        outside = having(Cause.ZONE)
        adviser.relax(graded.zone_fixes(case, [case.trips[t] for t in outside]), outside, spare)
        adviser.relax(graded.rule_fixes(case, ["max_continuous"]), having(Cause.TOO_LONG), spare)
        adviser.relax(graded.rule_fixes(case, graded.MEAL_RULES), having(Cause.MEAL), spare)
    for spare in tiers:
        transfers(having(*_CUT_OFF), spare)
        rules = graded.rule_fixes(case, (*hours, *graded.LABOUR_RULES))
        adviser.relax(rules, having(Cause.HOURS, *_BARRED), spare)
        adviser.relax(graded.rule_fixes(case, ["min_home_rest"]), having(Cause.HOME_REST), spare)
        transfers(having(Cause.HOURS, Cause.HOME_REST, Cause.RULES), spare)
    adviser.relax(locks, having(Cause.LOCKED), spare=False)
