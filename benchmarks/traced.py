"""One run of any planner, told as lines of JSON. `benchmarks.trees` starts it.

It runs on the code of any release, so it uses only what every release offers.
"""

import json
import os
import pickle
import re
import resource
import sys
import threading
import time
from pathlib import Path
from typing import Any

import solver
from solver.errors import NoPlanError
from solver.planner import Progress, Stop
from solver.registry import get_planner
from solver.tables import load_tables, write_tables


def tell(**news: object) -> None:
    print(json.dumps(news | {"megabytes": _peak_megabytes()}, default=float), flush=True)


def _peak_megabytes() -> float:
    """Linux counts the parent's memory in `ru_maxrss`, but not in its own status."""
    status = Path("/proc/self/status")
    if status.exists() and (peak := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return int(peak[1]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def run(job: dict[str, Any]) -> None:
    planner = get_planner(job["planner"])
    planner.warm_up()
    tell(source=solver.__file__)
    if job["folder"] is None:
        return
    case = planner.read_case(load_tables(Path(job["folder"], "case")), job["overrides"])
    stop, last = Stop(job["limit"]), None
    tell(began=True)
    began, used = time.perf_counter(), time.process_time()

    def note(now: Progress[Any]) -> None:
        nonlocal last
        state = now.stage, now.cost, now.lower_bound, now.uncovered
        if state != last or now.plan is not None:
            tell(point=[time.perf_counter() - began, *(last := state)])
        if now.cost is not None and job["enough"] is not None and now.cost <= job["enough"]:
            stop.requested.set()

    if job["stop_after"] is not None:
        threading.Timer(job["stop_after"], stop.requested.set).start()
    try:
        plan = planner.solve(case, seed=job["seed"], stop=stop, on_progress=note)
    except NoPlanError as error:
        print(f"No plan: {error}", file=sys.stderr, flush=True)
        return
    finally:
        tell(seconds=time.perf_counter() - began, processor=time.process_time() - used)
    Path(job["folder"], "pickled").write_bytes(pickle.dumps(plan))
    write_tables(planner.plan_tables(plan), Path(job["folder"], "plan"))
    tell(summary=planner.summary(case, plan))


if __name__ == "__main__":
    run(json.load(sys.stdin))
    os._exit(0)  # Neither the timer nor a run of HiGHS that was left behind is waited for.
