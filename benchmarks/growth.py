"""How time and memory grow, on connected synthetic cases made of copies of one case."""

from benchmarks.chain import Chain
from benchmarks.data import case_tables
from benchmarks.harness import heading, introduce, parser_for, row
from benchmarks.runs import ENDING, ending, measure, middle, time_to_full_plan
from solver import crew


def copy_of(name: str) -> str:
    return name.rpartition(".")[2]


def crossing_duties(plan: crew.Plan) -> int:
    """The duties that drive a train of another copy, which shows that the copies interact."""
    return sum(
        any(copy_of(leg.train) != copy_of(d.depot) for leg in d.legs if leg.activity == "drive")
        for d in plan.duties
    )


def main() -> None:
    parser = parser_for(__doc__, seeds=[0], limit=None)
    parser.add_argument("case", nargs="?", default="region-c", help="a folder in cases/crew")
    parser.add_argument("--sizes", type=int, nargs="+", default=[1, 2, 5, 10], help="in copies")
    parser.add_argument("--ends", nargs=2, default=["A", "I"], help="stations where copies join")
    parser.add_argument("--case-seed", type=int, default=0, help="for the perturbed times")
    options = parser.parse_args()
    base = case_tables(options.case)
    if unknown := set(options.ends) - crew.read_case(base).stations.keys():
        parser.error(f"{options.case} has no station {min(unknown)}; choose others with --ends")
    introduce(options.seeds, options.time_limit)
    heading(
        f"Synthetic chains of {options.case}. Medians over the seeds. "
        "A full plan leaves no more trips uncovered than the run's last.",
        *("Copies", "Trains", "Trips", "Duties driving in another copy", "Full plan", *ENDING),
    )
    for size in options.sizes:
        tables = Chain(base, size, *options.ends).tables(options.case_seed)
        case = crew.read_case(tables)
        runs = [measure(tables, seed, options.time_limit) for seed in options.seeds]
        crossing = middle(runs, lambda run: crossing_duties(run.plan))
        sizes = f"{len(case.trains):,}", f"{len(case.trips):,}"
        row(size, *sizes, f"{crossing:g}", time_to_full_plan(runs), *ending(runs))


if __name__ == "__main__":
    main()
