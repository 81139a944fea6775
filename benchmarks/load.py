"""Many people browsing and commenting while a run is solving, and lists of many runs.

It starts a real `kouro serve --demo`, and so needs the test dependencies. Each person has an
account and a connection, and pauses at random between steps. Clients and server share the machine.
"""

import argparse
import random
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import httpx
import numpy as np
from sqlalchemy import func, insert, literal, select
from sqlalchemy.orm import Session

from app.core.database import open_engine, open_sessions
from app.main.server.postgres import embedded_url
from app.models import Base, Run, StoredPlan
from app.services.plans.store import read_stored_plan
from benchmarks.harness import heading, introduce, number, row

# The tests' helpers have no type annotations.
sites: Any = import_module("tests.app.sites")

# The demo's largest phase, region-c.
PHASE = "/phases/3"
Timings = dict[str, list[float]]


@dataclass(frozen=True)
class Scene:
    """`duties` holds the names of the plan's duties by depot."""

    admin: Any
    plan: str
    run_id: int
    duties: dict[str, list[str]]


@dataclass(frozen=True)
class Step:
    name: str
    share: int
    path: str
    form: dict[str, str] | None = None


STEPS = (
    Step("Start page", 10, "/"),
    Step("Phase", 5, PHASE),
    Step("Plan with its duty chart", 15, "{plan}"),
    Step("A duty’s panel", 25, "{plan}/panel?duty={duty}"),
    Step("A duty’s diagram", 5, "{plan}/diagrams?duty={duty}"),
    Step("Review", 5, "{plan}/review"),
    Step("A duty to judge", 15, "{plan}/review/duty?duty={duty}"),
    Step("Give a verdict", 10, "{plan}/review/duty?duty={duty}", {"fine": "yes"}),
    Step("Comment", 10, "{plan}/comments?kind=duty&name={duty}", {"text": "A synthetic remark."}),
)


@contextmanager
def demo() -> Iterator[Scene]:
    with TemporaryDirectory() as name:
        folder = Path(name).resolve()
        with sites.Command(("serve", "--demo", "--port", 0, "--data-dir", folder)) as server:
            admin, engine = server.site, open_engine(embedded_url(folder))
            admin.sessions, server.quiet = open_sessions(engine), True
            run_id = sites.id_in(admin.post(f"{PHASE}/runs", data={"time_limit": 10}))
            plan, duties = admin.wait_for_end(run_id), defaultdict(list)
            with admin.sessions() as session:
                stored = session.scalars(select(StoredPlan).filter_by(run_id=run_id)).one()
                for duty in read_stored_plan(stored).duties:
                    duties[duty.depot].append(duty.name)
            yield Scene(admin, plan, run_id, duties)
            engine.dispose()


class Crowd:
    def __init__(self, scene: Scene, people: int, seed: int) -> None:
        self._scene, self._seed = scene, seed
        depots = list(scene.duties)
        own = [depots[person % len(depots)] for person in range(people)]
        self._people = [(scene.admin.as_role("practitioner", [(1, d)]), d) for d in own]

    def browse(self, seconds: float, pause: float) -> tuple[Timings, Timings]:
        """The times of all the requests by step, and of those that failed."""
        timings: Timings = defaultdict(list)
        errors: Timings = defaultdict(list)
        end = time.monotonic() + seconds

        def act(index: int) -> None:
            (client, depot), rng = self._people[index], random.Random(f"{self._seed} {index}")
            while time.monotonic() + (wait := rng.uniform(0, 2 * pause)) < end:
                time.sleep(wait)
                (step,) = rng.choices(STEPS, [each.share for each in STEPS])
                duty = rng.choice(self._scene.duties[depot])
                took, fine = _ask(client, step.path.format(plan=self._scene.plan, duty=duty), step)
                for found in (timings,) if fine else (timings, errors):
                    found[step.name].append(took)

        with ThreadPoolExecutor(len(self._people)) as pool:
            list(pool.map(act, range(len(self._people))))
        return timings, errors


def _ask(client: Any, path: str, step: Step) -> tuple[float, bool]:
    start = time.perf_counter()
    try:
        if step.form:
            reply = client.post(path, data=step.form, headers={"HX-Request": "true"})
        else:
            reply = client.get(path)
        fine = reply.status_code == 200
    except httpx.HTTPError:
        fine = False
    return time.perf_counter() - start, fine


@contextmanager
def solving(scene: Scene) -> Iterator[None]:
    """One run after another, with their dispatcher's page asking twice a second how far it is."""
    admin, enough = scene.admin, threading.Event()
    runs = [sites.id_in(admin.post(f"{PHASE}/runs", data={"seed": n})) for n in range(1, 40)]
    admin.wait_for_a_first_plan(runs[0])

    def watch() -> None:
        while not enough.wait(0.5):
            if not admin.get(f"/runs/{runs[0]}/progress").text:
                runs.pop(0)

    with ThreadPoolExecutor(1) as pool:
        watcher = pool.submit(watch)
        try:
            yield
        finally:
            enough.set()
        watcher.result()
    for run in reversed(runs):
        admin.post(f"/runs/{run}/cancel")


def _milliseconds(times: list[float], *shares: int) -> list[str]:
    return [number(1000 * float(np.percentile(times, share)), 0, " ms") for share in shares]


def report(title: str, timings: Timings, errors: Timings) -> None:
    heading(title, "Step", "Requests", "Errors", "Median", "95th percentile", "Slowest")
    for name in (step.name for step in STEPS if step.name in timings):
        row(name, len(timings[name]), len(errors[name]), *_milliseconds(timings[name], 50, 95, 100))
    every = [took for times in timings.values() for took in times]
    row("All", len(every), sum(map(len, errors.values())), *_milliseconds(every, 50, 95, 100))


def copy_run(session: Session, run_id: int, copies: int) -> None:
    runs, plans = Base.metadata.tables["runs"], Base.metadata.tables["plans"]
    of_run = [column for column in runs.c if column.name != "id"]
    of_plan = [column for column in plans.c if column.name not in {"id", "run_id"}]
    for _ in range(copies):
        again = insert(runs).from_select(of_run, select(*of_run).where(runs.c.id == run_id))
        new = session.execute(again.returning(runs.c.id)).scalar_one()
        plan = select(*of_plan, literal(new)).where(plans.c.run_id == run_id)
        session.execute(insert(plans).from_select([*of_plan, plans.c.run_id], plan))


def lists(scene: Scene, runs: int) -> None:
    admin, api = scene.admin, scene.admin.as_role("admin").with_token()
    pages = ("/", "/incidents/1", PHASE, f"{PHASE}?page=60", "/cases", "/workers", "{newest}")
    paths = (*pages, "{newest}/review", f"/api/v1{PHASE}/runs", f"/api/v1{PHASE}/plans")

    def medians() -> tuple[int, list[str]]:
        with admin.sessions() as session:
            count = session.execute(select(func.count(Run.id))).scalar_one()
            newest = f"/plans/{session.scalar(select(func.max(StoredPlan.id)))}"
        found = []
        for path in paths:
            client, address = api if path.startswith("/api") else admin, path.format(newest=newest)
            tries = [_ask(client, address, Step(path, 1, path)) for _ in range(9)]
            found.append(_milliseconds([took for took, _ in tries], 50)[0])
            if not all(fine for _, fine in tries):
                raise SystemExit(f"{address} failed.")
        return count, found

    few, before = medians()
    with admin.sessions.begin() as session:
        copy_run(session, scene.run_id, runs - few)
    many, after = medians()
    heading("Lists, median of 9", "Page", f"Baseline: {few} runs", f"{many:,} runs")
    for cells in zip(paths, before, after, strict=True):
        row(*cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=60, help="of each spell of browsing")
    parser.add_argument("--pause", type=float, default=3, help="mean seconds between steps")
    parser.add_argument("--runs", type=int, default=1000, help="stored, for the lists")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    introduce([options.seed], None)
    with demo() as scene:
        crowd = Crowd(scene, options.people, options.seed)
        who = f"{options.people} people, {options.pause:g} s between steps"
        with solving(scene):
            report(f"{who}, a run solving", *crowd.browse(options.seconds, options.pause))
        report(f"Baseline: {who}, no run", *crowd.browse(options.seconds, options.pause))
        lists(scene, options.runs)


if __name__ == "__main__":
    main()
