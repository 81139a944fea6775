"""The crew solver beside that of an earlier commit, run by turns."""

from statistics import mean

from benchmarks.data import case_tables
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds
from benchmarks.trees import TODAY, checkout, trace


def main() -> None:
    parser = parser_for(__doc__, seeds=list(range(6)), limit=None)
    parser.add_argument("commit")
    parser.add_argument("cases", nargs="+", help="folders in cases/crew")
    options = parser.parse_args()
    introduce(options.seeds, options.time_limit)
    heading(
        f"Means over the seeds. The baseline is {options.commit}.",
        *("Case", "Whole run", "Baseline", "Change", "Cost", "Baseline"),
    )
    both = TODAY, checkout(options.commit)
    for case in options.cases:
        tables = case_tables(case)
        turns = [
            [trace(tree, "crew", tables, seed, options.time_limit) for tree in both]
            for seed in options.seeds
        ]
        sides = list(zip(*turns, strict=True))
        now, then = (mean(run.seconds for run in runs) for runs in sides)
        costs = (number(mean(run.figure("cost") for run in runs)) for runs in sides)
        row(f"`{case}`", seconds(now), seconds(then), f"{now / then - 1:+.0%}", *costs)


if __name__ == "__main__":
    main()
