"""How late each planner answers a time limit and Stop on a large case, beside the release."""

import math
from collections.abc import Callable

from benchmarks.chain import Chain
from benchmarks.data import case_tables
from benchmarks.fleets import Recipe, fleet_tables
from benchmarks.harness import heading, introduce, number, parser_for, row
from benchmarks.mesh import mesh
from benchmarks.networks import hubs
from benchmarks.trees import Trace, trace, trees
from benchmarks.yards import yard
from solver.tables import Tables

CASES: dict[str, tuple[str, str, Callable[[], Tables]]] = {
    "chain": (
        "crew",
        "49,771 trips, synthetic",
        lambda: Chain(case_tables("region-c"), 71, "A", "I").tables(0),
    ),
    "nyc": ("crew", "`nyc-basic`", lambda: case_tables("nyc-basic")),
    "mesh": ("crew", "1,000 stations all joined, synthetic", lambda: mesh(1000, 0)),
    "fleet": ("locos", "1,440 locomotives, synthetic", lambda: fleet_tables(Recipe(locos=1440))),
    "hubs": ("pairings", "16,000 trips, synthetic", lambda: hubs(16000, 0)),
    "yard": ("shunting", "2,400 tasks, synthetic", lambda: yard(2400, 1, drivers=180)),
}


def lateness(run: Trace, due: float, cap: float) -> str:
    if math.isinf(run.seconds):
        return f"over {cap - due:g} s"
    return number(run.seconds - due, 2, " s") if run.seconds > due else "in time"


def main() -> None:
    parser = parser_for(__doc__, seeds=[0], limit=3)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES), help="to run")
    parser.add_argument("--patience", type=float, default=8, help="seconds before a late run ends")
    asked = parser.parse_args()
    due, cap = asked.time_limit, asked.time_limit + asked.patience
    introduce(asked.seeds, due)
    heading(
        f"Time past a limit of {due:g} s, and past a Stop at {due:g} s. The worst of the seeds.",
        *("Planner", "Case", "Limit", "Release", "Stop", "Release"),
    )
    for planner, title, make in map(CASES.__getitem__, asked.cases):
        tables, cells = make(), []
        for limit, stop in (due, None), (None, due):
            for tree in trees().values():
                runs = (
                    trace(tree, planner, tables, seed, limit, stop_after=stop, cap=cap)
                    for seed in asked.seeds
                )
                cells.append(lateness(max(runs, key=lambda run: run.seconds), due, cap))
        row(f"`{planner}`", title, *cells)


if __name__ == "__main__":
    main()
