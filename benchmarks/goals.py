"""What the goals other than fewest crews achieve, and how long they take."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from statistics import median

from benchmarks import edits
from benchmarks.data import case_tables, find
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds
from benchmarks.runs import Run, measure, middle
from solver import crew
from solver.crew.changes import changed_duties
from solver.planner import Figures
from solver.tables import Tables, load_tables

_PARTS = ["lighter", "again", "phases", "trade-offs"]
_WORKLOAD = {
    "working_days": "Days used",
    "labour_mean_minutes": "Mean labour, min",
    "labour_sd_minutes": "Spread (s.d.), min",
    "cost": "Cost",
    "uncovered": "Uncovered",
}
_CHANGES = [
    f"{goal}: {figure}"
    for goal in ("Least change", "From nothing")
    for figure in ("time", "duties changed", "cost", "uncovered")
]


class Bench:
    def __init__(self, name: str, seeds: Sequence[int], limit: float | None) -> None:
        self.name, self.tables, self.seeds, self.limit = name, case_tables(name), seeds, limit
        self._fewest: dict[tuple[str, int], Run] = {}

    def fewest(self, name: str, seed: int) -> Run:
        if (name, seed) not in self._fewest:
            self._fewest[name, seed] = measure(case_tables(name), seed, self.limit)
        return self._fewest[name, seed]

    def lighter(self) -> None:
        title = f"Lighter duties on {self.name}, with 10% more days. Medians over the seeds."
        heading(title, "Goal", "Days offered", *_WORKLOAD.values(), "Time")
        fewest = [self.fewest(self.name, seed) for seed in self.seeds]
        row("Fewest crews", "–", *_workload(run.summary for run in fewest), _time(fewest))
        runs = [measure(self.tables, seed, self.limit, "lighter_duties") for seed in self.seeds]
        offered = f"{median(days_offered(run.whole) for run in runs):g}"
        row("Lighter duties", offered, *_workload(run.summary for run in runs), _time(runs))
        changes = (middle(runs, name) / middle(fewest, name) - 1 for name in list(_WORKLOAD)[:4])
        row("Change", "", *(f"{change:+.1%}" for change in changes), "", "")

    def again(self, trains: int) -> None:
        seed = self.seeds[0]
        heading(f"Planning {self.name} again after one edit, with seed {seed}.", "Edit", *_CHANGES)
        previous = self.fewest(self.name, seed).whole
        kinds = {"cancelled": edits.cancel, f"{edits.DELAY // 60} min later": edits.delay}
        for words, edit in kinds.items():
            for train, tables in islice(edits.edited(self.tables, edit, seed), trains):
                close = _changes(previous, [self._stay_close(tables, previous, seed)])
                anew = _changes(previous, [measure(tables, seed, self.limit)])
                row(f"{train} {words}", *close, *anew)

    def phases(self, basic: str, names: Sequence[str]) -> None:
        previous = crew.read_plan(load_tables(find(f"cases/crew/{basic}/plan")))
        title = f"From the {len(previous.duties)} duties of {basic}. Medians over the seeds."
        heading(title, "Phase", *_CHANGES)
        for name in names:
            close = [self._stay_close(case_tables(name), previous, seed) for seed in self.seeds]
            anew = [self.fewest(name, seed) for seed in self.seeds]
            row(name, *_changes(previous, close), *_changes(previous, anew))

    def trade_offs(self) -> None:
        run = measure(self.tables, self.seeds[0], self.limit, "trade_offs")
        title = f"Trade-offs on {self.name}: one run of {seconds(run.seconds)}."
        heading(title, "Plan", *_WORKLOAD.values())
        case = crew.read_case(self.tables)
        for plan in (run.whole, *run.whole.alternatives):
            row(plan.label, *_workload([crew.summary(case, plan)]))

    def _stay_close(self, tables: Tables, previous: crew.Plan, seed: int) -> Run:
        return measure(tables | crew.previous_tables(previous), seed, self.limit, "least_change")


def days_offered(plan: crew.Plan) -> int:
    """A plan says this only in its notes, one for each depot."""
    offers = re.findall(r"of the (\d+) working days offered", " ".join(plan.notes))
    if not offers:
        raise ValueError(f"no offer of days in the notes {plan.notes}")
    return sum(map(int, offers))


def main() -> None:
    parser = parser_for(__doc__, seeds=[0, 1, 2], limit=None)
    parser.add_argument("case", nargs="?", default="region-c", help="a folder in cases/crew")
    parser.add_argument("--parts", nargs="+", choices=_PARTS, default=_PARTS, help="which tables")
    parser.add_argument("--trains", type=int, default=3, help="to cancel, and to retime")
    parser.add_argument("--basic", default="region-basic", help="the case with the basic plan")
    parser.add_argument(
        "--phases", nargs="+", default=["region-a", "region-b", "region-c"], help="its phases"
    )
    options = parser.parse_args()
    bench = Bench(options.case, options.seeds, options.time_limit)
    introduce(options.seeds, options.time_limit)
    if "lighter" in options.parts:
        bench.lighter()
    if "again" in options.parts:
        bench.again(options.trains)
    if "phases" in options.parts:
        bench.phases(options.basic, options.phases)
    if "trade-offs" in options.parts:
        bench.trade_offs()


def _workload(summaries: Iterable[Figures]) -> list[str]:
    columns = zip(*([one[name] or 0 for name in _WORKLOAD] for one in summaries), strict=True)
    return [f"{median(column):g}" for column in columns]


def _changes(previous: crew.Plan, runs: Sequence[Run]) -> list[str]:
    changed = middle(runs, lambda run: len(changed_duties(previous.duties, run.whole.duties)))
    cost, uncovered = middle(runs, "cost"), middle(runs, "uncovered")
    return [_time(runs), f"{changed:g}", number(cost), f"{uncovered:g}"]


def _time(runs: Sequence[Run]) -> str:
    return seconds(middle(runs, lambda run: run.seconds))


if __name__ == "__main__":
    main()
