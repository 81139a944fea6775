"""The best whole solution among listed columns, from HiGHS."""

from typing import Any

import highspy
import numpy as np

from solver.engine.compiled import Floats
from solver.engine.highs import solve_mip
from solver.engine.mip import binary_program
from solver.pairings.search.column_generation.program import Columns, Incumbent

# A dive has given a good start, so restarts, sub-searches and strong branching only cost time.
_PLAIN = {
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
}


def choose(incumbent: Incumbent, listed: Columns, nodes: int) -> tuple[float, bool]:
    """Offer the best solution among these. Give a bound on it, and whether that was reached."""
    program, clock = incumbent.program, incumbent.clock
    if not clock.left:
        return -np.inf, False
    others = Columns.joined(program.artificials, listed).new_to(set(incumbent.best.keys()))
    columns = Columns.joined(incumbent.best, others)
    options = {
        "mip_abs_gap": max(0.99 * program.granularity, program.error(incumbent.cost) / 2),
        "mip_max_nodes": nodes,
        **_PLAIN,
    }
    highs = binary_program(columns.costs, columns.entries(), program.low, program.high, **options)
    start: Any = highspy.HighsSolution()
    start.col_value = (np.arange(len(columns)) < len(incumbent.best)).astype(np.float64)
    highs.setSolution(start)

    def take(values: Floats) -> bool:
        chosen = columns[values > 0.5]
        load = chosen.load(program.rows)
        if ((program.low <= load) & (load <= program.high)).all():
            incumbent.offer(chosen)
        return incumbent.proven

    values, bound, optimal = solve_mip(highs, clock, lambda: incumbent.report(incumbent), take)
    if values is not None:
        take(values)
    return (incumbent.cost, True) if optimal else (bound if bound < np.inf else -np.inf, False)
