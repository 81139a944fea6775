"""`kouro plan` and `kouro check`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from app.main.shell import options, output
from app.main.shell.dates import past_tables, report_dates, ways_home_in_words
from app.main.shell.inputs import CaseArguments, Faults, read_answers, read_case, read_plan
from app.main.shell.report import Report, count, cut_short_in_words, gap_in_words
from app.main.shell.running import search, stopping_on_ctrl_c
from solver import crew
from solver.cores import limit_cores
from solver.crew.stated_hours import wider_hours
from solver.errors import BadInputError, KouroError, NoPlanError
from solver.planner import CaseT, Planner, PlanT, Stop, Verdict
from solver.registry import get_planner

RULE_BROKEN = NO_PLAN = 1
BAD_INPUT = 2


def plan(
    planner_name: options.PlannerName,
    case_path: options.CasePath,
    out: options.Out,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = 0,
    settings: options.Settings = None,
    goal: options.GoalOption = None,
    previous: options.Previous = None,
    locks: options.Locks = None,
    unavailable: options.Unavailable = None,
    answers: options.Answers = None,
    cores: options.Cores = None,
    now: options.Now = None,
    until: options.Until = None,
) -> None:
    """Plan a case and write the plan. Ctrl-C writes the best plan so far."""
    limit_cores(cores)
    overrides = _overrides(settings, goal=goal or None, now=now, until=until)
    with exit_statuses():
        given = read_answers(answers)
        arguments = CaseArguments(case_path, overrides, previous, locks, unavailable or (), given)
        planner = get_planner(planner_name)
        faults = Faults()
        with faults.gathered():
            case = read_case(planner, arguments)
        with faults.gathered():
            output.check_folder(out, case_path)
        faults.finish()
        output.make_folder(out)
        stop = Stop(time_limit)
        with stopping_on_ctrl_c(stop):
            best = search(planner, case, seed, stop)
            stopped = stop.requested.is_set()
            results = _results(planner, case, best)
            output.write_results(results, out)
        _report_plan(planner, case, best, results, out)
        report = Report()
        report.line()
        if planner.outline(best).cut_short:
            words = cut_short_in_words(results[0].summary, stopped)
            report.line(words, "bold yellow")
        report.line(f"Wrote {count(len(results), 'plan')} to {out}", "bold green")


def check(
    planner_name: options.PlannerName,
    case_path: options.CasePath,
    plan_path: options.PlanPath,
    settings: options.Settings = None,
    previous: options.Previous = None,
    locks: options.Locks = None,
    unavailable: options.Unavailable = None,
    answers: options.Answers = None,
    now: options.Now = None,
    until: options.Until = None,
) -> None:
    """Check a plan against a case's rules, and work out its figures afresh."""
    with exit_statuses():
        given = read_answers(answers)
        overrides = _overrides(settings, now=now, until=until)
        arguments = CaseArguments(case_path, overrides, previous, locks, unavailable or (), given)
        planner = get_planner(planner_name)
        faults = Faults()
        with faults.gathered():
            case = read_case(planner, arguments)
        with faults.gathered():
            written = read_plan(planner, plan_path, given)
        faults.finish()
    verdict = planner.check(case, written)
    report = Report()
    report.figures(verdict.figures)
    report.limits(verdict.limits)
    if isinstance(case, crew.Case) and isinstance(written, crew.Plan):
        report_dates(report, case, written)
        if case.dates or case.rules.cost_changed_duty:
            report.section("Notes", [*ways_home_in_words(case, written), *_changes(verdict)])
    report.section("Warnings", verdict.warnings, "bold yellow")
    if verdict.violations:
        report.section(count(len(verdict.violations), "violation"), verdict.violations, "bold red")
        if isinstance(case, crew.Case) and isinstance(written, crew.Plan):
            _explain_wider_hours(report, case, written)
        raise typer.Exit(RULE_BROKEN)
    report.line()
    report.line("No rule is broken.", "bold green")


def _overrides(settings: list[str] | None, **options: str | None) -> list[str]:
    """The options that are short for a --set come last, and so prevail."""
    given = (f"{rule}={value}" for rule, value in options.items() if value is not None)
    return [*(settings or ()), *given]


def _changes(verdict: Verdict) -> list[str]:
    names = ", ".join(verdict.changed)
    return [f"Changed from the previous plan: {names}."] if names else []


def _explain_wider_hours(report: Report, case: crew.Case, written: crew.Plan) -> None:
    if needed := wider_hours(case, written.duties):
        settings = " ".join(f"--set {rule}={minutes}" for rule, minutes in needed.items())
        report.line()
        report.line(f"Some duties state wider hours than their legs need. {settings} allows that.")


@contextmanager
def exit_statuses() -> Iterator[None]:
    report = Report(stderr=True)
    try:
        yield
    except BadInputError as error:
        report.line(f"The input has {count(len(error.faults), 'fault')}:", "bold red")
        for fault in error.faults:
            report.fault(fault)
        raise typer.Exit(BAD_INPUT) from None
    except KouroError as error:
        impossible = isinstance(error, NoPlanError)
        if impossible:
            report.line("The search gave no plan.", "bold red")
        for line in str(error).splitlines():
            report.line(line)
        raise typer.Exit(NO_PLAN if impossible else BAD_INPUT) from None


def _results(planner: Planner[CaseT, PlanT], case: CaseT, best: PlanT) -> list[output.Result]:
    past = past_tables(case) if isinstance(case, crew.Case) else {}
    return [
        output.Result(
            folder=output.folder_name(number),
            label=planner.outline(each).label or f"Plan {number + 1}",
            tables=planner.plan_tables(each) | past,
            summary=planner.summary(case, each),
        )
        for number, each in enumerate((best, *planner.outline(best).alternatives))
    ]


def _report_plan(
    planner: Planner[CaseT, PlanT],
    case: CaseT,
    best: PlanT,
    results: list[output.Result],
    out: Path,
) -> None:
    report, outline = Report(), planner.outline(best)
    if len(results) == 1:
        report.figures(results[0].summary)
    else:
        report.comparison(results)
    report.line()
    which = f"{results[0].label}: " if outline.alternatives else ""
    report.line(which + gap_in_words(results[0].summary, crew=isinstance(case, crew.Case)))
    verdict = planner.check(case, best)
    report.limits(verdict.limits, which)
    if isinstance(case, crew.Case) and isinstance(best, crew.Plan):
        report_dates(report, case, best)
    notes, warnings = [*outline.notes, *_changes(verdict)], list(verdict.warnings)
    for other, result in zip(outline.alternatives, results[1:], strict=True):
        notes += (f"{result.label}: {note}" for note in planner.outline(other).notes)
        warnings += (f"{result.label}: {text}" for text in planner.check(case, other).warnings)
    warnings += (f"{out / name} is from an earlier run." for name in output.leftovers(results, out))
    report.section("Notes", notes)
    report.section("Warnings", warnings, "bold yellow")
    report.uncovered(outline.uncovered)
