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
from app.services.reviews.marks import Marks
from solver.crew import Duty, DutyReview
from solver.crew.activities import through_the_night
from solver.crew.changes import changed_duties
from solver.crew.trips import lacks_driver

_NEAR_LIMIT = 5 * 60
_TIGHT = 60
# In the order shown. "bad" stops a plan, "warn" wants a look, and "info" is only a filter.
_ENTRIES = {
    "broken": (N_("Breaks a rule"), "bad"),
    "uncovered": (N_("Uncovered trips"), "bad"),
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
_in_legs: WeakKeyDictionary[CrewPlan, dict[str, set[str]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Problem:
    """`count` is of duties, or of uncovered trips. Depots and stations that break rules count."""

    key: str
    name: str
    level: str
    duties: frozenset[str]
    count: int


def checklist(
    stored: StoredPlan, shown: CrewPlan, marks: Marks, depot: str, brief: bool
) -> dict[str, Problem]:
    """With a `depot`, only its duties count. A `brief` list looks into no duty's legs."""
    found = _of_the_plan(stored, shown) | _of_the_review(shown, marks)
    found |= {} if brief else _of_the_legs(shown)
    depots = {name: basic.depot for name, basic in shown.suspended.items()}
    depots |= {name: duty.depot for name, duty in shown.duties.items()}
    # These are listed, with a tick, even when there are none.
    always = {"broken", "uncovered"}
    if not brief:
        always |= {"undriven", "limit", "tight"}
        always |= {"before", "after"} if shown.case.basic_duties else set()
    problems = {}
    for key, (name, level) in _ENTRIES.items():
        duties = frozenset(n for n in found.get(key, ()) if depot in ("", depots[n]))
        count = len(shown.uncovered) if key == "uncovered" else len(duties)
        if key == "broken":
            count += len(_subjects(stored, shown, depot) - {f"duty {name}" for name in duties})
        if count or key in always:
            problems[key] = Problem(key, _(name), level, duties, count)
    return problems


def one_limit(shown: CrewPlan, key: str, depot: str) -> dict[str, Problem]:
    """If `key` is such as `limit-3`, an entry for the case's third limit.

    It has the duties that miss it or, for a total, mean or share, those that count towards it.
    """
    keys = [f"limit-{number}" for number, _limit in enumerate(shown.case.limits, 1)]
    if key not in keys:
        return {}
    tally = shown.tallies[keys.index(key)]
    limit, names = tally.limit, [one.duty for one in tally.missed]
    title = _("Misses “%(limit)s”", limit=name_of(limit))
    if limit.scope != "duty":
        title = _("Counts towards “%(limit)s”", limit=name_of(limit))
        names = [name for name in shown.duties if counts_towards(shown, name, limit)]
    duties = frozenset(name for name in names if depot in ("", shown.duties[name].depot))
    return {key: Problem(key, title, "info", duties, len(duties))}


def _subjects(stored: StoredPlan, shown: CrewPlan, depot: str) -> set[str | None]:
    """What breaks a rule. Of a depot, that is itself or a station where its crews sleep."""
    subjects = {violation["subject"] for violation in stored.violations}
    if not (depot and subjects):
        return subjects
    own = {name for name, duty in shown.duties.items() if duty.depot == depot}
    beds = (f"station {station}" for station, names in shown.sleepers.items() if own & {*names})
    return subjects & {f"depot {depot}", *beds}


def _of_the_legs(shown: CrewPlan) -> dict[str, set[str]]:
    if shown not in _in_legs:
        found: dict[str, set[str]] = {}
        for name, duty in shown.duties.items():
            for key in _of_a_duty(shown, duty, shown.review(name)):
                found.setdefault(key, set()).add(name)
        _in_legs[shown] = found
    return _in_legs[shown]


def _of_the_plan(stored: StoredPlan, shown: CrewPlan) -> dict[str, set[str]]:
    case, worked = shown.case, shown.duties.keys()
    subjects = {violation["subject"] for violation in stored.violations}
    found = {
        "broken": {name for name in (*worked, *shown.suspended) if f"duty {name}" in subjects},
        "locked": {lock.duty or "" for lock in case.locks if lock.action == "keep"} & worked,
        "suspended": set(shown.suspended),
    }
    if case.previous:
        changed = changed_duties(case.previous, shown.plan.duties)
        found["changed"] = changed & (worked | shown.suspended.keys())
    return found


def _of_a_duty(shown: CrewPlan, duty: Duty, review: DutyReview) -> Iterator[str]:
    if not review.steps:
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
    if basic := case.basic_duties.get(duty.name):
        if review.clock_in < basic.clock_in:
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


def _of_the_review(shown: CrewPlan, marks: Marks) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for name in shown.duties:
        mark = marks[name]
        if mark.verdict:
            found.setdefault("stale" if mark.stale else mark.verdict, set()).add(name)
        if mark.comments:
            found.setdefault("comments", set()).add(name)
    return found
