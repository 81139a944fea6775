"""How much the crew planner covers within a short time limit, beside the release."""

from collections.abc import Iterable, Iterator

from benchmarks.chain import Chain
from benchmarks.data import case_tables, find
from benchmarks.harness import heading, introduce, parser_for, row, seconds
from benchmarks.runs import Run, measure
from benchmarks.trees import TODAY, offer_release, trees
from solver import crew
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from solver.tables import Tables, load_tables

_MOST_TRIPS = 2000
_COPIES = 2, 3


def coverable(case: crew.Case, driven: Iterable[int]) -> int:
    """The trips that are not proven undrivable. Those that a plan has `driven` need no search."""
    known = list(set(driven))
    if len(known) == len(case.trips):
        return len(known)
    scope = Scope(case, Clock())
    scope.driven[known] = True
    return int((scope.needed | ~scope.open).sum())


def main() -> None:
    parser = offer_release(parser_for(__doc__, seeds=[0], limit=3))
    parser.add_argument("cases", nargs="*", help="folders in cases/crew, in place of the usual")
    options = parser.parse_args()
    codes = trees(options.release)
    introduce(options.seeds, options.time_limit)
    heading(
        "The share covered of the trips that are not proven undrivable. The worst of the seeds.",
        *("Case", "Trips", "Can be covered"),
        *(column for code in codes for column in (code, "It leaves", "Whole run")),
    )
    for title, tables in [(f"`{name}`", case_tables(name)) for name in options.cases] or _usual():
        case = crew.read_case(tables)
        # The release knows no limits.
        sides = [
            [measure(tables, seed, options.time_limit, tree=tree) for seed in options.seeds]
            if tree == TODAY or not case.limits
            else []
            for tree in codes.values()
        ]
        most = coverable(case, (trip for runs in sides for run in runs for trip in run.driven))
        cells = (cell for runs in sides for cell in _cells(runs, most))
        row(title, f"{len(case.trips):,}", f"{most:,}", *cells)


def _usual() -> Iterator[tuple[str, Tables]]:
    for folder in sorted(filter(lambda path: path.is_dir(), find("cases/crew").iterdir())):
        tables = load_tables(folder)
        if len(crew.read_case(tables).trips) <= _MOST_TRIPS:
            yield f"`{folder.name}`", tables
    yield "`agreements/region`", load_tables(find("cases/agreements/region"))
    for copies in _COPIES:
        chain = Chain(case_tables("region-c"), copies, "A", "I")
        yield f"{copies} copies of `region-c`", chain.tables(0)


def _cells(runs: list[Run], most: int) -> list[str]:
    if not runs:
        return ["–"] * 3
    worst = min(runs, key=lambda run: len(run.driven))
    share = f"{len(worst.driven) / max(1, most):.2%}" if worst.summary else "no plan"
    return [share, f"{most - len(worst.driven):,}", seconds(max(run.seconds for run in runs))]


if __name__ == "__main__":
    main()
