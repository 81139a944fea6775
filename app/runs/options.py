"""What the run form offers for one case."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.plans.models import StoredPlan
from app.plans.service import all_plans, read_stored_plan
from app.runs.form import GOALS, RunForm
from app.runs.freeze import earlier_plan, next_row_number
from solver import crew
from solver.crew.checking.duty import working_days
from solver.crew.reading.locks import LOCKS
from solver.errors import BadInputError
from solver.tables import Tables


@dataclass(frozen=True)
class CapAdvice:
    """A depot's working days in a fewest-crews plan, and with the spare days added."""

    least: int
    suggested: int


@dataclass(frozen=True)
class FormOptions:
    goals: dict[str, tuple[str, str]]
    stored_plans: Sequence[StoredPlan]
    keepable: list[str]
    caps: dict[str, CapAdvice]
    first_lock_row: int


def form_options(
    session: Session, case: crew.Case, tables: Tables, plans: Sequence[StoredPlan], form: RunForm
) -> FormOptions:
    """`plans` are the case's own, oldest first."""
    return FormOptions(
        goals=GOALS,
        stored_plans=all_plans(session),
        keepable=keepable_duties(session, case, form),
        caps=_cap_advice(case, plans),
        first_lock_row=next_row_number(tables, LOCKS),
    )


def keepable_duties(session: Session, case: crew.Case, form: RunForm) -> list[str]:
    """The earlier plan's duties. Until its files have been read, any basic duty might be one."""
    with suppress(BadInputError):
        plan = earlier_plan(session, form)
        return [duty.name for duty in (plan.duties if plan else case.previous)]
    return list(case.basic_duties)


def _cap_advice(case: crew.Case, plans: Sequence[StoredPlan]) -> dict[str, CapAdvice]:
    fewest = [p for p in plans if p.run and p.run.overrides.get("goal") == "fewest_crews"]
    if not fewest:
        return {}
    days: Counter[str] = Counter()
    for duty in read_stored_plan(fewest[-1]).duties:
        days[duty.depot] += working_days(duty)
    share = 1 + case.rules.spare_days_percent / 100
    return {
        depot: CapAdvice(days[depot], math.ceil(round(days[depot] * share, 6)))
        for depot in case.depots
    }
