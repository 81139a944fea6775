"""Planning under limits: a whole agreement, a rule restated as a limit, and the starter limits."""

from dataclasses import replace
from statistics import median

from benchmarks.data import case_tables, find
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds
from benchmarks.runs import ENDING, Run, ending, measure, middle, time_to_full_plan
from solver import crew
from solver.crew.plan import Kind
from solver.crew.reading.limits import limits_table
from solver.crew.starter_limits import STARTER_LIMITS
from solver.tables import Table, Tables, load_tables

_LABOUR: dict[Kind, str] = {"day": "max_labour_day", "overnight": "max_labour_overnight"}


def agreement(seeds: list[int], limit: float | None) -> None:
    tables = load_tables(find("cases/agreements/region"))
    heading("A whole agreement. Medians over the seeds.", "Case", "Full plan", "Penalty", *ENDING)
    bare = {name: table for name, table in tables.items() if name != "limits"}
    for label, case in (("With its limits", tables), ("Baseline: without them", bare)):
        runs = [measure(case, seed, limit) for seed in seeds]
        penalty = middle(runs, lambda run: run.summary.get("penalty") or 0.0)
        row(label, seconds(time_to_full_plan(runs, 0)), number(penalty), *ending(runs))


def restated(seeds: list[int], limit: float | None) -> None:
    """A condition that always holds keeps a limit in the labels, and out of the rule's place."""
    tables = case_tables("region-c")
    (rules,) = {
        tuple(getattr(depot.rules, rule) for rule in _LABOUR.values())
        for depot in crew.read_case(tables).depots.values()
    }
    limits = [crew.Limit("labour", most=m, kind=k) for k, m in zip(_LABOUR, rules, strict=True)]
    always = (crew.Condition("duty_time", ">", 0),)
    lifted = tables | {"rules": _lifted(tables["rules"])}
    heading("The most labour, on `region-c`.", "Stated as", "Cost", "Each seed", "Whole run")
    for label, case in (
        ("Baseline: rules", tables),
        ("Limits", lifted | {"limits": limits_table(limits)}),
        (
            "Limits with a condition that always holds",
            lifted | {"limits": limits_table(replace(one, when=always) for one in limits)},
        ),
    ):
        runs = [measure(case, seed, limit) for seed in seeds]
        each = ", ".join(number(run.figure("cost")) for run in runs)
        row(label, number(middle(runs, "cost")), each, _time(runs))


def shapes(seeds: list[int], limit: float | None) -> None:
    tables = case_tables("region-c")
    heading(
        "The starter limits, on `region-c`.",
        *("Limits", "Vehicle changes", "Each seed", "Working days", "Each seed", "Whole run"),
    )
    starter = tables | {"limits": limits_table(STARTER_LIMITS)}
    for label, case in (("Baseline: none", tables), ("The starter limits", starter)):
        runs = [measure(case, seed, limit) for seed in seeds]
        changes = [_changes(case, run.whole) for run in runs]
        days = [int(run.figure("working_days")) for run in runs]
        cells = (cell for n in (changes, days) for cell in (median(n), ", ".join(map(str, n))))
        row(label, *cells, _time(runs))


def _lifted(rules: Table) -> Table:
    """With more labour allowed than there is time on duty."""
    rows = [one for one in rules.rows if one[0] not in _LABOUR.values()]
    rows += ((rule, "2880", "") for rule in _LABOUR.values())
    return Table(rules.source, rules.columns, tuple(rows), tuple(range(2, len(rows) + 2)))


def _changes(tables: Tables, plan: crew.Plan) -> int:
    case = crew.read_case(tables)
    return sum(crew.measure_duty(case, duty)["changes"] for duty in plan.duties)


def _time(runs: list[Run]) -> str:
    return seconds(middle(runs, lambda run: run.seconds))


def main() -> None:
    parts = {part.__name__: part for part in (agreement, restated, shapes)}
    parser = parser_for(__doc__, seeds=[0, 1, 2], limit=60)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    options = parser.parse_args()
    introduce(options.seeds, options.time_limit)
    for name in options.parts:
        parts[name](options.seeds, options.time_limit)


if __name__ == "__main__":
    main()
