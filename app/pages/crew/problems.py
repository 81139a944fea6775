"""The checklist on the plan page. Each entry is a set of duties to filter the chart by."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.core.i18n import N_
from app.models import StoredPlan
from app.pages.crew.allowances import connections, limits
from app.services.plans.crew_plan import CrewPlan
from app.services.reviews.marks import Marks
from solver.crew import Duty, DutyReview
from solver.crew.case import DAY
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
    "limit": (N_("Within 5 min of a limit"), "warn"),
    "tight": (N_("Connection with no slack"), "warn"),
    "before": (N_("Starts before its basic duty"), "warn"),
    "after": (N_("Ends after its basic duty"), "warn"),
    "early": (N_("Early clock-in"), "info"),
    "transfer": (N_("Has a transfer"), "info"),
    "changed": (N_("Changed from the earlier plan"), "info"),
    "locked": (N_("Locked"), "info"),
    "suspended": (N_("Suspended"), "info"),
}


@dataclass(frozen=True)
class Problem:
    """`name` is still to be translated. `count` is of duties, or else of uncovered trips."""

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
    for name, duty in () if brief else shown.duties.items():
        for key in _of_a_duty(shown, duty, shown.review(name)):
            found.setdefault(key, set()).add(name)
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
        if key == "broken" and not depot:
            count += len({v["subject"] for v in stored.violations} - {f"duty {n}" for n in duties})
        if count or key in always:
            problems[key] = Problem(key, name, level, duties, count)
    return problems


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
    rules = case.depots[duty.depot].rules
    if any(0 <= each.slack <= _NEAR_LIMIT for each in limits(rules, duty, review)):
        yield "limit"
    waits = (each for each in connections(rules, review) if each.rule == "min_connection")
    if any(0 <= each.slack < _TIGHT for each in waits):
        yield "tight"
    if basic := case.basic_duties.get(duty.name):
        if review.clock_in < basic.clock_in:
            yield "before"
        if review.clock_in + review.duty_time > basic.clock_out + DAY * (basic.kind == "overnight"):
            yield "after"
    if review.clock_in < case.rules.early_before:
        yield "early"
    for step in review.steps:
        if step.activity == "transfer":
            yield "transfer"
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
