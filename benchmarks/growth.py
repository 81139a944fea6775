"""How time and cost grow on connected synthetic copies of one case, beside the release.

One copy runs first, under `--time-limit` if there is one. More copies get, on either code, that
many times the whole run of today's code on one.
"""

import math

from benchmarks.chain import Chain
from benchmarks.data import case_tables
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds
from benchmarks.runs import (
    BEGINNING,
    ENDING,
    Run,
    beginning,
    ending,
    measure,
    middle,
    time_to_full_plan,
)
from benchmarks.trees import offer_release, trees
from solver import crew


def copy_of(name: str) -> str:
    return name.rpartition(".")[2]


def crossing_duties(plan: crew.Plan) -> int:
    """The duties that drive a train of another copy, which shows that the copies interact."""
    return sum(
        any(copy_of(leg.train) != copy_of(d.depot) for leg in d.legs if leg.activity == "drive")
        for d in plan.duties
    )


def against_one(one: list[Run], many: list[Run], copies: int, uncovered: float) -> list[str]:
    """How many times later the first and the full plan come, and how much dearer a copy is."""
    first, later = (middle(runs, lambda run: run.first_plan) for runs in (one, many))
    full = time_to_full_plan(many, uncovered) / time_to_full_plan(one)
    cost, costs = (middle(runs, lambda run: run.net_cost) for runs in (one, many))
    dearer = costs / (copies * cost or math.nan) - 1
    return [number(later / first), number(full), f"{dearer:+.1%}" if math.isfinite(dearer) else "–"]


def main() -> None:
    parser = offer_release(parser_for(__doc__, seeds=[0], limit=None))
    parser.add_argument("case", nargs="?", default="region-c", help="a folder in cases/crew")
    parser.add_argument("--sizes", type=int, nargs="+", default=[10], help="in copies, besides one")
    parser.add_argument("--ends", nargs=2, default=["A", "I"], help="stations where copies join")
    parser.add_argument("--case-seed", type=int, default=0, help="for the perturbed times")
    options = parser.parse_args()
    base = case_tables(options.case)
    if unknown := set(options.ends) - crew.read_case(base).stations.keys():
        parser.error(f"{options.case} has no station {min(unknown)}; choose others with --ends")
    introduce(options.seeds, "time limits as in the table")
    heading(
        f"Synthetic chains of `{options.case}`. Medians over the seeds. A full plan leaves no more "
        "trips than today's last. The net cost leaves out uncovered trips.",
        *("Copies", "Trips", "Limit", "Code", *BEGINNING, *ENDING, "Net cost"),
        *("First plan, times later", "Full plan, times later", "Net cost a copy, against one"),
    )
    ones, notes, limit = dict[str, list[Run]](), [], options.time_limit
    for size in sorted({1, *options.sizes}):
        tables = Chain(base, size, *options.ends).tables(options.case_seed)
        trips, sides = len(crew.read_case(tables).trips), dict[str, list[Run]]()
        if ones:
            limit = size * middle(ones["Today"], lambda run: run.seconds)
        for code, tree in trees(options.release).items():
            sides[code] = runs = [measure(tables, seed, limit, tree=tree) for seed in options.seeds]
            left = max(trips - len(run.driven) for run in sides["Today"])
            ratios = against_one(ones[code], runs, size, left) if ones else ["", "", ""]
            about = size, f"{trips:,}", seconds(limit) if limit else "none", code
            net = number(middle(runs, lambda run: run.net_cost))
            row(*about, *beginning(runs, left), *ending(runs), net, *ratios)
        if ones:
            crossing = middle(sides["Today"], lambda run: crossing_duties(run.whole))
            notes.append(f"At {size} copies, {crossing:g} of today's duties drive in another copy.")
        ones = ones or sides
    print("", *notes, sep="\n")


if __name__ == "__main__":
    main()
