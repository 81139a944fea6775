"""Which fixes are tried for each cause, and in what order."""

from collections.abc import Sequence

from solver.crew.explain import graded_fixes as graded
from solver.crew.explain import terms
from solver.crew.explain.adviser import Adviser
from solver.crew.explain.findings import Cause
from solver.crew.explain.fixes import RemoveLock
from solver.crew.explain.graded_fixes import GradedFix
from solver.crew.explain.sharing import binds

# Each transfer makes a trial's graph denser.
_TRANSFERS_AT_ONCE = 16
_SHORT_OF_CREWS = {Cause.BUSY, Cause.CAP, Cause.ENTANGLED, Cause.UNAVAILABLE, Cause.LOCKED}
_NO_ROOM = {Cause.TOTAL, Cause.BEDS_FULL}
_CUT_OFF = {Cause.NO_WAY_THERE, Cause.NO_WAY_BACK, Cause.NO_ROUND_TRIP, Cause.TOO_LATE}
_TERMS = {
    *(Cause.SKILL, Cause.LIMIT, Cause.NO_BEDS, Cause.CONNECTION),
    *(Cause.RETURN, Cause.MIDNIGHT, Cause.TERMS),
}
_BARRED = {*_CUT_OFF, *_TERMS, Cause.TOO_LONG, Cause.MEAL, Cause.RULES, Cause.SPENT}
# Another plan may have advice for these where one has none.
OF_THE_PLAN = _SHORT_OF_CREWS | _NO_ROOM
# With these, no duty at all can drive the trip.
IMPOSSIBLE = {*_BARRED, Cause.ZONE, Cause.HOURS, Cause.HOME_REST, Cause.UNAVAILABLE, Cause.LOCKED}
SOUGHT = OF_THE_PLAN | IMPOSSIBLE


def seek(adviser: Adviser, causes: dict[int, Cause], full: list[str]) -> None:
    """Try the fixes that suit each cause: first on spare crews, then on those at work.

    The stations in `full` have no bed left.
    """
    case, clock = adviser.case, adviser.clock
    clock.check()

    def having(*wanted: Cause) -> list[int]:
        clock.check()
        return [t for t, cause in causes.items() if cause in wanted and t not in adviser.advice]

    def transfers(trips: list[int], spare: bool) -> None:
        ways = graded.transfer_fixes(case, [case.trips[t] for t in trips], clock)
        for first in range(0, len(ways), _TRANSFERS_AT_ONCE):
            adviser.relax(ways[first : first + _TRANSFERS_AT_ONCE], trips, spare)

    def rules(names: Sequence[str], trips: list[int], spare: bool) -> None:
        # At its boldest, a rule that moves a measure may break a limit, and so hide the others.
        apart = [name for name in names if name in graded.MOVING_RULES and case.limits]
        for part in ([name for name in names if name not in apart], *([name] for name in apart)):
            adviser.relax(graded.rule_fixes(case, part), trips, spare)

    eased = {
        Cause.LIMIT: terms.limit_fixes(case),
        Cause.NO_BEDS: terms.bed_fixes(case),
        Cause.CONNECTION: terms.connection_fixes(case),
        Cause.RETURN: terms.return_fixes(case),
        Cause.MIDNIGHT: terms.night_fixes(case),
    }
    hours = graded.HOURS_RULES if case.basic_duties else ()
    locks = [GradedFix.of(RemoveLock(row)) for row in sorted({lock.row for lock in case.locks})]
    adviser.relax(terms.limit_fixes(case, of_depots=True), having(*_NO_ROOM))
    adviser.relax(terms.bed_fixes(case, full), having(*_NO_ROOM))
    adviser.recall(having(*OF_THE_PLAN))
    adviser.relax(graded.cap_fixes(case), having(*_SHORT_OF_CREWS))
    adviser.relax(locks, having(*_SHORT_OF_CREWS))
    unstaffed = (Cause.HOURS, Cause.HOME_REST, *_SHORT_OF_CREWS)
    adviser.relax(graded.rule_fixes(case, hours, graded.MODEST), having(*unstaffed))
    if any(basic.follows for basic in case.basic_duties.values()):
        # Tried beside it, a later clock-out takes the minutes that an earlier clock-in needs.
        adviser.relax(
            graded.rule_fixes(case, ["max_early_clock_in"], graded.MODEST), having(*unstaffed)
        )
    adviser.relax(
        graded.rule_fixes(case, ["min_home_rest"], graded.MODEST), having(Cause.HOME_REST)
    )
    adviser.teach(having(Cause.HOURS, Cause.HOME_REST, *OF_THE_PLAN))
    adviser.hire(having(*unstaffed, *_NO_ROOM))
    agreed = binds(case) or case.knowledge or case.limits or case.worked
    tiers = (True, False) if case.basic_duties or graded.cap_fixes(case) or agreed else (True,)
    for spare in tiers:
        outside = having(Cause.ZONE)
        zones = graded.zone_fixes(case, (case.trips[t] for t in clock.heeding(outside)))
        adviser.relax(zones, outside, spare)
        adviser.relax(graded.rule_fixes(case, ["max_continuous"]), having(Cause.TOO_LONG), spare)
        adviser.relax(graded.rule_fixes(case, graded.MEAL_RULES), having(Cause.MEAL), spare)
        adviser.relax(eased[Cause.LIMIT], having(Cause.TOO_LONG), spare)
        adviser.teach(having(Cause.SKILL), spare)
        for cause, fixes in eased.items():
            adviser.relax(fixes, having(cause), spare)
    for spare in tiers:
        # A term that the reason does not name may be enough for another crew.
        adviser.teach(having(*_TERMS - {Cause.SKILL}), spare)
        for cause, fixes in eased.items():
            adviser.relax(fixes, having(*_TERMS - {cause}), spare)
        transfers(having(*_CUT_OFF), spare)
        for cause in Cause.CONNECTION, Cause.MIDNIGHT:
            adviser.relax(eased[cause], having(*_CUT_OFF), spare)
        rules((*hours, *graded.LABOUR_RULES), having(Cause.HOURS, *_BARRED), spare)
        adviser.relax(graded.rule_fixes(case, ["min_home_rest"]), having(Cause.HOME_REST), spare)
        transfers(having(Cause.HOURS, Cause.HOME_REST, Cause.RULES, Cause.SPENT, *_TERMS), spare)
    adviser.relax(locks, having(Cause.LOCKED), spare=False)
