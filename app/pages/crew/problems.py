"""The checklist on the plan page. Each entry is a set of duties to filter the chart by."""

from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from app.core.i18n import N_, _
from app.models import StoredPlan
from app.pages.crew.allowances import connections, whole_duty
from app.pages.crew.limits import counts_towards, is_near
from app.printing.crew.limits import name_of
from app.services.plans.crew_plan import CrewPlan
from app.services.plans.plan_dates import PlanDate
from app.services.reviews.marks import Marks
from solver.crew import Duty, DutyReview
from solver.crew.activities import through_the_night
from solver.crew.dates import dated, split_dated
from solver.crew.trips import lacks_driver

_NEAR_LIMIT = 5 * 60
_TIGHT = 60
# In the order shown. "bad" stops a plan, "warn" wants a look, and "info" is only a filter.
_ENTRIES = {
    "broken": (N_("Breaks a rule"), "bad"),
    "uncovered": (N_("Uncovered trips"), "bad"),
    "stranded": (N_("Stranded"), "bad"),
    "unworkable": (N_("Judged unworkable"), "bad"),
    "undriven": (N_("Rides a train with no driver"), "warn"),
    "concern": (N_("Judged a concern"), "warn"),
    "stale": (N_("Changed since its verdict"), "warn"),
    "comments": (N_("Open comments"), "warn"),
    "limit": (N_("Near a limit"), "warn"),
    "tight": (N_("Connection with no slack"), "warn"),
    "before": (N_("Starts before its basic duty"), "warn"),
    "after": (N_("Ends after its basic duty"), "warn"),
    "penalty": (N_("Pays a penalty"), "info"),
    "early": (N_("Early clock-in"), "info"),
    "transfer": (N_("Has a transfer"), "info"),
    "standby": (N_("Has a standby turn"), "info"),
    "night": (N_("Through the night"), "info"),
    "changed": (N_("Changed from the earlier plan"), "info"),
    "locked": (N_("Locked"), "info"),
    "suspended": (N_("Suspended"), "info"),
}
_in_legs: WeakKeyDictionary[PlanDate, dict[str, set[str]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Problem:
    """`count` is of duties, or of uncovered trips. Depots and stations that break rules count."""

    key: str
    name: str
    level: str
    duties: frozenset[str]
    count: int


def checklist(
    stored: StoredPlan, day: PlanDate, marks: Marks, depot: str, brief: bool
) -> dict[str, Problem]:
    """With a `depot`, only its duties count. A `brief` list looks into no duty's legs."""
    found = _of_the_plan(stored, day) | _of_the_review(day, marks)
    found |= {} if brief else _of_the_legs(day)
    case, depots = day.shown.case, {key: basic.depot for key, basic in day.suspended.items()}
    depots |= {key: duty.depot for key, duty in day.at_work.items()}
    # These are listed, with a tick, even when there are none.
    always = {"broken", "uncovered"} | ({"stranded"} if case.worked else set())
    if not brief:
        always |= {"undriven", "limit", "tight"}
        always |= {"before", "after"} if case.basic_duties else set()
    problems = {}
    for key, (name, level) in _ENTRIES.items():
        duties = frozenset(n for n in found.get(key, ()) if depot in ("", depots[n]))
        count = len(day.uncovered) if key == "uncovered" else len(duties)
        if key == "broken":
            count += len(_subjects(stored, day, depot) - {f"duty {name}" for name in duties})
        if count or key in always:
            problems[key] = Problem(key, _(name), level, duties, count)
    return problems


def one_limit(day: PlanDate, key: str, depot: str) -> dict[str, Problem]:
    """If `key` is such as `limit-3`, an entry for the date's third limit.

    It has the duties that miss it or, for a total, mean or share, those that count towards it.
    """
    keys = [f"limit-{number}" for number, _limit in enumerate(day.limits, 1)]
    if key not in keys:
        return {}
    shown, tally = day.shown, day.tallies[keys.index(key)]
    limit, names = tally.limit, [one.duty for one in tally.missed]
    title = _("Misses “%(limit)s”", limit=name_of(limit))
    if limit.scope != "duty":
        title = _("Counts towards “%(limit)s”", limit=name_of(limit))
        names = [name for name in day.duties if counts_towards(shown, name, limit)]
    duties = frozenset(name for name in names if depot in ("", shown.duties[name].depot))
    return {key: Problem(key, title, "info", duties, len(duties))}


def _subjects(stored: StoredPlan, day: PlanDate, depot: str) -> set[str | None]:
    """What breaks a rule. Of a depot, that is itself or a station where its crews sleep."""
    subjects = {violation["subject"] for violation in stored.violations}
    if day.date:
        subjects = {each for each in subjects if split_dated(each or "")[1] in (None, day.date)}
    if not (depot and subjects):
        return subjects
    own = {key for key, duty in day.duties.items() if duty.depot == depot}
    beds = (f"station {station}" for station, keys in day.sleepers.items() if own & {*keys})
    return subjects & {dated(subject, day.date) for subject in (f"depot {depot}", *beds)}


def _of_the_legs(day: PlanDate) -> dict[str, set[str]]:
    if day not in _in_legs:
        found: dict[str, set[str]] = {}
        for key, duty in day.at_work.items():
            for problem in _of_a_duty(day.shown, duty, day.shown.review(key)):
                found.setdefault(problem, set()).add(key)
        _in_legs[day] = found
    return _in_legs[day]


def _of_the_plan(stored: StoredPlan, day: PlanDate) -> dict[str, set[str]]:
    shown, worked = day.shown, day.at_work.keys()
    subjects = {violation["subject"] for violation in stored.violations}
    return {
        "broken": {key for key in (*worked, *day.suspended) if f"duty {key}" in subjects},
        "stranded": shown.stranded & worked,
        "locked": {lock.duty or "" for lock in shown.case.locks if lock.action == "keep"} & worked,
        "suspended": set(day.suspended),
        "changed": shown.changed & (worked | day.suspended.keys())
        if shown.case.previous
        else set(),
    }


def _of_a_duty(shown: CrewPlan, duty: Duty, review: DutyReview) -> Iterator[str]:
    if not review.steps or review.closed:
        return
    case = shown.case
    lengths = (each for each in whole_duty(case, duty, review) if not each.is_clock)
    near_a_rule = any(0 <= each.slack <= _NEAR_LIMIT for each in lengths)
    if near_a_rule or any(map(is_near, review.standings)):
        yield "limit"
    if any(standing.penalty for standing in review.standings):
        yield "penalty"
    if through_the_night(duty):
        yield "night"
    waits = (each for each in connections(case, duty, review) if each.rule == "min_connection")
    if any(0 <= each.slack < _TIGHT for each in waits):
        yield "tight"
    if basic := case.basic_duties.get(duty.key):
        if review.clock_in < basic.clock_in and not review.begun:
            yield "before"
        if review.clock_in + review.duty_time > basic.end:
            yield "after"
    if review.clock_in < case.rules.early_before:
        yield "early"
    for step in review.steps:
        if step.activity in ("transfer", "standby"):
            yield step.activity
        elif step.ridden and lacks_driver(case, step.ridden, shown.uncovered):
            yield "undriven"


def _of_the_review(day: PlanDate, marks: Marks) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for name in day.at_work:
        mark = marks[name]
        if mark.verdict:
            found.setdefault("stale" if mark.stale else mark.verdict, set()).add(name)
        if mark.comments:
            found.setdefault("comments", set()).add(name)
    return found
