"""Why no duty at all can drive a trip. None of this depends on the plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver.crew.case import DAY, Case
from solver.crew.dates import dated
from solver.crew.explain import terms
from solver.crew.explain.access import Access
from solver.crew.explain.brief import brief_duties
from solver.crew.explain.cut_off import out_of_reach
from solver.crew.explain.findings import Cause, Reason, crew_of
from solver.crew.explain.fixes import all_available
from solver.crew.explain.graded_fixes import GradedFix, boldest
from solver.crew.explain.hindrances import Hindrance, breaches, hindrances
from solver.crew.explain.trials import Trials
from solver.crew.explain.workforce import rows_against
from solver.crew.plan import Duty
from solver.crew.rostering.hours import unrostered
from solver.crew.rules import RULES
from solver.messages import listed, msg, sentences
from solver.tables import format_clock

NO_DUTY = Reason(
    Cause.NO_DUTY, msg("No legal duty can drive it. Time ran out before the cause was found.")
)
RULED_OUT = Reason(Cause.RULES, msg("No duty that drives it can keep all the labour rules."))


def obstacles(trials: Trials, trips: list[int]) -> Iterator[tuple[int, Reason]]:
    """The reason for each of these trips, which no duty can drive, the quickest found first.

    A trip may come again with a fuller reason.
    """
    case, access, left = trials.case, Access(trials.case, trials.clock), set(trips)
    cut_off = {}
    for trip in trips:
        trials.clock.check()
        if reason := out_of_reach(access, case.trips[trip]):
            cut_off[trip] = reason
            yield trip, reason
    left -= cut_off.keys()
    for trip, reason in _by_trial(trials, left):
        left.remove(trip)
        yield trip, reason
    yield from ((trip, RULED_OUT) for trip in sorted(left))
    for trip, duty, found in _shut_out(trials, case, cut_off, terms.night_fixes(case)):
        reason = cut_off[trip]
        yield trip, replace(reason, text=sentences(reason.text, _but_for(case, duty, found)))


def _by_trial(trials: Trials, left: set[int]) -> Iterator[tuple[int, Reason]]:
    """Sets one thing aside after another, for the trips that are still `left` by then."""
    case = trials.case
    everyone = all_available(case)
    unlocked = replace(everyone, locks=())
    off_roster = unrostered(unlocked)
    for changed, before, word in (
        (everyone, case, _unavailable),
        (unlocked, everyone, _locked),
        (off_roster, unlocked, _home_rest),
    ):
        if changed != before:
            found = trials.run(changed, sorted(left))
            yield from ((trip, word(case, duty)) for trip, duty in found.items())
    yield from _terms(trials, case, left, msg("No legal duty can drive it."))
    scratch = replace(unlocked, basic_duties={})
    if case.basic_duties:
        for changed in (replace(scratch, worked={}), *_skilled_at_any_hour(off_roster)):
            found = brief_duties(trials.run, changed, sorted(left))
            yield from ((trip, _hours(case, duty)) for trip, duty in found.items())
        # One with no basic duty has no crew to go on with.
        begun = {key: duty for key, duty in case.worked.items() if key in case.basic_duties}
        scratch = replace(scratch, worked=begun)
        for trip, duty in trials.run(scratch, sorted(left) if begun else ()).items():
            yield trip, spent(duty, msg("the hours of its basic duty"))
    if scratch != case:
        lead = msg("No legal duty can drive it, even with every crew free at any hour.")
        yield from _terms(trials, scratch, left, lead, night=False)


def _skilled_at_any_hour(case: Case) -> Iterator[Case]:
    """Skills that only some basic duties have would be lost with the basic duties."""
    basics = (basic for basic in case.basic_duties.values() if basic.name in case.skilled_duties)
    if wide := {basic.key: replace(basic, clock_in=0, clock_out=3 * DAY) for basic in basics}:
        yield replace(case, basic_duties=wide, worked={})


def spent(duty: Duty, limit: str) -> Reason:
    text = msg(
        "No legal duty can drive it. Duty {duty} has begun and could get to it, but would then be "
        "past {limit}.",
        duty.key,
        limit,
    )
    return Reason(Cause.SPENT, text)


def _terms(
    trials: Trials, case: Case, trips: Iterable[int], lead: str, night: bool = True
) -> Iterator[tuple[int, Reason]]:
    """What the agreement's tables ask is blamed before where and when a duty may end."""
    tables = [
        *terms.single_skill_fixes(case),
        *terms.limit_fixes(case),
        *terms.bed_fixes(case),
        *terms.connection_fixes(case),
    ]
    ends = [*terms.return_fixes(case), *(terms.night_fixes(case) if night else ())]
    left = set(trips)
    for fixes in (tables, tables + ends) if ends else (tables,):
        for trip, duty, found in _shut_out(trials, case, left, fixes):
            left.remove(trip)
            first, *others = {each.cause for each in found}
            text = sentences(lead, _but_for(case, duty, found))
            yield trip, Reason(Cause.TERMS if others else first, text)


def _shut_out(
    trials: Trials, case: Case, trips: Iterable[int], fixes: list[GradedFix]
) -> Iterator[tuple[int, Duty, list[Hindrance]]]:
    """Lifts all these terms, and then puts back each that a trip's duty can do without."""
    if not fixes:
        return
    found = trials.run(boldest(case, fixes), sorted(trips))
    broken = {trip: hindrances(case, duty) for trip, duty in found.items()}
    for subject in dict.fromkeys(graded.subject for graded in reversed(fixes)):
        alike = defaultdict(list)
        for trip, terms_broken in list(broken.items()):
            subjects = frozenset(each.subject for each in terms_broken)
            if len(subjects) == 1:
                yield trip, found[trip], broken.pop(trip)
            elif subject in subjects:
                alike[subjects - {subject}].append(trip)
        for rest, some in alike.items():
            eased = boldest(case, (graded for graded in fixes if graded.subject in rest))
            for trip, duty in trials.run(eased, some).items():
                found[trip], broken[trip] = duty, hindrances(case, duty)
    yield from ((trip, found[trip], each) for trip, each in broken.items() if each)


def _but_for(case: Case, duty: Duty, found: list[Hindrance]) -> str:
    things = listed(each.words for each in found)
    return msg("{crew} could drive it, but for {things}.", crew_of(case, duty), things)


def _crew(duty: Duty, by_name: bool) -> str:
    return (
        msg("basic duty {duty}", duty.key)
        if by_name
        else msg("depot {depot}", dated(duty.depot, duty.date))
    )


def _unavailable(case: Case, duty: Duty) -> Reason:
    away = _crew(duty, case.depot_of(duty).available)
    text = msg(
        "The crews have run out: only unavailable ones could drive it, such as {crew}.", away
    )
    return Reason(Cause.UNAVAILABLE, text)


def _locked(case: Case, duty: Duty) -> Reason:
    rows, see = [str(row) for row in rows_against(case, duty)], ""
    if len(rows) == 1:
        see = msg(": see row {row} of the locks", rows[0])
    elif rows:
        see = msg(": see rows {rows} of the locks", listed(rows))
    crew = _crew(duty, bool(case.basic_duties))
    text = msg("Locks hold back every crew that could drive it, such as {crew}{see}.", crew, see)
    return Reason(Cause.LOCKED, text)


def _home_rest(case: Case, duty: Duty) -> Reason:
    rule = RULES["min_home_rest"].mention
    example = msg("Basic duty {duty} could drive it, but for {rule}.", duty.key, rule)
    if any(violation.rule == "day_off" for violation in breaches(case, duty)):
        example = msg("Basic duty {duty} would have to work into a day off.", duty.key)
    message = msg("The roster leaves no crew free for it.")
    return Reason(Cause.HOME_REST, sentences(message, example))


def _hours(case: Case, duty: Duty) -> Reason:
    start, end = format_clock(duty.clock_in), format_clock(duty.clock_out)
    if duty.kind == "overnight":
        end = msg("{time} the next day", end)
    example = msg(
        "A duty at depot {depot} from {start} to {end} could drive it.",
        duty.depot,
        dated(start, duty.date),
        end,
    )
    return Reason(Cause.HOURS, sentences(msg("No basic duty's hours fit."), example))
