"""`kouro learn`."""

from pathlib import Path
from typing import Annotated

import typer

from app.core.tables import with_overrides
from app.main.shell import options, output
from app.main.shell.commands import RULE_BROKEN, exit_statuses
from app.main.shell.inputs import Faults, read_answers, read_overrides, read_plan
from app.main.shell.report import Report, count
from solver import crew
from solver.crew.editing import with_uncovered
from solver.crew.learning import Lessons, Proposal, learn
from solver.crew.reading.case import LAYOUTS
from solver.errors import BadInputError, Fault
from solver.tables import clean_tables, load_tables

Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write the case here, with what was learned."),
]
Exact = Annotated[
    bool, typer.Option("--exact", help="Take the plan's own extremes, without rounding.")
]


def learn_rules(
    case_path: options.CasePath,
    plan_path: options.PlanPath,
    out: Out = None,
    exact: Exact = False,
    settings: options.Settings = None,
    answers: options.Answers = None,
) -> None:
    """Propose the tightest crew rules and limits that a plan keeps."""
    with exit_statuses():
        given, faults = read_answers(answers), Faults()
        overrides = read_overrides(settings or (), faults)
        with faults.gathered():
            tables = load_tables(case_path, given)
            crew.read_case(tables, overrides)
        with faults.gathered():
            plan = read_plan(crew, plan_path, given)
            if not plan.duties:
                raise BadInputError([Fault(str(plan_path), "has no duties to learn from")])
        if out:
            with faults.gathered():
                output.check_case_folder(out, case_path, plan_path)
        faults.finish()
        lessons = learn(with_overrides(clean_tables(tables, LAYOUTS), overrides), plan.duties)
        changed = lessons.changed_tables(lessons.values(exact))
        case = crew.read_case(lessons.tables | changed)
        if out and lessons.duties:
            output.write_case(lessons.tables | changed, out)
    report = Report()
    _report_proposals(report, lessons, exact)
    studied = with_uncovered(case, crew.Plan((), ()), lessons.duties, "")
    broken = crew.check(case, studied).violations
    report.section(f"Left out ({len(lessons.left_out):,})", lessons.left_out, "bold red")
    report.section(f"Still broken ({len(broken):,})", broken, "bold red")
    report.line()
    report.line(f"Learned from {len(lessons.duties):,} of the plan's {len(plan.duties):,} duties.")
    if lessons.duties and not broken:
        report.line("Under these proposals, they break no rule.", "bold green")
    if out and lessons.duties:
        names = ", ".join(sorted(changed)) or "no table"
        report.line(f"Wrote the case to {out}, with changes to {names}.", "bold green")
    if broken or lessons.left_out:
        raise typer.Exit(RULE_BROKEN)


def _report_proposals(report: Report, lessons: Lessons, exact: bool) -> None:
    values = lessons.values(exact)
    report.line(count(len(values), "proposal"), "bold")
    for heading, group in lessons.groups.items():
        lines = [line for p in group if p.key in values for line in _lines(p, values[p.key])]
        report.section(heading, lines)


def _lines(proposal: Proposal, value: float) -> tuple[str, str]:
    setting, present = proposal.setting, proposal.present
    now = f" Now {setting.amount(present)}." if setting.unit and present is not None else ""
    now += " The plan needs this change." if proposal.needed else ""
    return f"{setting.sentence(value)}.", f"    {proposal.evidence}{now}"
