"""The case page, and the frame of every page about a plan."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fastapi import Response
from sqlalchemy.orm import Session

from app.models import StoredCase, StoredPlan
from app.pages.planners.rule_fields import fields_of, in_the_forms_words
from app.pages.runs.planning import View
from app.services.cases.versions import latest_version, read_case, versions_of
from app.services.planners.registry import PROFILES
from app.services.publishing.fitness import fitness_by_plan, fitness_of
from app.services.reviews.comments import threads_of
from app.services.reviews.subjects import Subjects, subjects_of
from app.services.runs.form import RunForm
from app.services.runs.targets import results, runs_of
from app.web.context import current_request
from app.web.replies import page
from solver.tables import Tables, from_json

_RUNS_A_PAGE, _VERSIONS_SHOWN = 10, 20
Context = dict[str, object]
Query = Mapping[str, str]


@dataclass(frozen=True)
class PlannerPages:
    """A planner's templates are `NAME/case.html` and `NAME/plan.html`.

    `case_view` and `plan_view` give those two their context. `tabs` are the plan's own views, each
    a path's ending and a label; the first ending is blank. `variant` gives the rules in which a
    plan differs from its run, as those of a sweep do. `suggestions` gives values to offer in the
    rules' fields.

    The views that all planners share extend `frame`, which gets its context from `frame_view`.
    `in_use` is for a plan that holds alternatives: it gives the subjects of the one that counts, by
    names that compare from plan to plan.
    """

    tabs: Sequence[tuple[str, str]]
    case_view: Callable[[Any, Tables, Query], Context]
    plan_view: Callable[[StoredPlan, Query], Context]
    workbook: Callable[[Session, StoredPlan], bytes]
    variant: Callable[[StoredPlan], Mapping[str, str]] = field(default=lambda _: {})
    suggestions: Callable[[Any], Mapping[str, Sequence[str]]] = field(default=lambda _: {})
    frame: str = "planners/plan.html"
    frame_view: Callable[[StoredPlan], Context] = field(default=lambda _: {})
    in_use: Callable[[StoredPlan], Subjects] | None = None

    def subjects(self, stored: StoredPlan) -> Subjects:
        if self.in_use:
            return self.in_use(stored)
        return subjects_of(stored, PROFILES[stored.case.planner].subject)

    def case_page(
        self, session: Session, root: StoredCase, view: View, status: int = 0, **context: object
    ) -> Response:
        """`context` wins over what `case_view` gives."""
        profile, last = PROFILES[root.planner], latest_version(session, root)
        case, tables = read_case(last), from_json(last.tables)
        done = results(session, root, view.page_number, _RUNS_A_PAGE)
        form = view.form or _form_of_run(session, root, view.run)
        shared = {
            "profile": profile,
            "root": root,
            "last": last,
            "case": case,
            "tables": tables,
            "versions": session.scalars(versions_of(root).limit(_VERSIONS_SHOWN)).all(),
            "runs": done.runs,
            "plans": done.plans,
            "fitness": fitness_by_plan(session, done.plans),
            "form": form,
            "groups": fields_of(
                profile, profile.own_rules(tables), form, view.faults, self.suggestions(case)
            ),
            "faults": [in_the_forms_words(profile, fault) for fault in view.faults],
        }
        own = self.case_view(case, tables, current_request().request.query_params)
        return page(f"{root.planner}/case.html", status or view.status, **shared | own | context)

    def plan_page(
        self, session: Session, stored: StoredPlan, template: str, /, **context: object
    ) -> Response:
        """`template` extends planners/plan.html. `talk` counts the open threads on each subject.

        `aside` names the subjects of threads that are about alternatives not in use.
        """
        root, threads = stored.case.root or stored.case, threads_of(session, stored)
        named = {one.subject.name for one in threads if one.subject and one.subject.name}
        used = {one.name for one in self.in_use(stored).values()} if self.in_use else named
        shared = {
            "frame": self.frame,
            "aside": named - used,
            "profile": PROFILES[root.planner],
            "plan_tabs": self.tabs,
            "variant": self.variant(stored),
            "stored": stored,
            "root": root,
            "fitness": fitness_of(session, stored),
            "threads": threads,
            "talk": Counter(one.subject.name if one.subject else "" for one in threads if one.open),
        }
        return page(template, 200, **shared | self.frame_view(stored) | context)

    def first_plan_page(self, session: Session, stored: StoredPlan) -> Response:
        context = self.plan_view(stored, current_request().request.query_params)
        return self.plan_page(session, stored, f"{stored.case.planner}/plan.html", **context)


def neighbours(names: Iterable[str], name: str) -> dict[str, str]:
    """The names `before` and `after` this one, to step through them. Blank past either end."""
    padded = ["", *names, ""]
    place = padded.index(name, 1)
    return {"before": padded[place - 1], "after": padded[place + 1]}


def _form_of_run(session: Session, root: StoredCase, run_id: int | None) -> RunForm:
    """Only what the run set for itself, so that the rest follows the case as it is now."""
    run = session.scalar(runs_of(root).filter_by(id=run_id)) if run_id else None
    return RunForm.model_validate(run.form | {"rules": run.overrides}) if run else RunForm()
