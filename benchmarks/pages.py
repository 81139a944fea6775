"""How quickly the plan page is served, an edit is checked, and a very large plan can be used.

It runs a real server, PostgreSQL and Chromium, and so needs the test dependencies. "Cold" is the
first request for a plan whose case the server has not read yet: each try stores a fresh copy.
"""

import argparse
import math
import random
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import Page, sync_playwright

from app.cases.service import create_case
from app.database import migrate, open_engine
from app.demo import FOLDER
from app.plans.record import checked_records
from app.plans.service import store_plans
from app.server.postgres import embedded_postgres
from benchmarks.chain import Chain
from benchmarks.edits import Row, rows_of
from benchmarks.harness import heading, introduce, number, row
from solver import crew
from solver.planner import Stop
from solver.tables import Tables, load_tables

# The tests' helpers have no type annotations.
sites: Any = import_module("tests.app.sites")
chromium: Any = import_module("tests.browser.chromium")


@dataclass(frozen=True)
class Subject:
    tables: Tables
    case: crew.Case
    plan: crew.Plan

    def store(self, site: Any) -> str:
        with site.sessions.begin() as session:
            case = create_case(session, "Benchmark", self.tables)
            return store_plans(session, case, checked_records(crew, self.case, self.plan))[0].path


class _Unshifted(Chain):
    """Every copy keeps its times, so that the plan still fits it."""

    def _copy(self, copy: int, rng: random.Random) -> Iterator[tuple[str, Row]]:
        for name, table in self.base.items():
            for each in rows_of(table):
                mode = {"train": each["train"]} if each.get("activity") == "transfer" else {}
                yield name, self._renamed(each, copy) | mode


def region_c(folder: Path | None, seed: int) -> Subject:
    tables = load_tables(FOLDER / "region-c")
    case = crew.read_case(tables)
    if folder:
        return Subject(tables, case, crew.read_plan(load_tables(folder)))
    return Subject(tables, case, crew.solve(case, seed=seed, stop=Stop(20)))


def chained(base: Subject, duties: int) -> Subject:
    """Copies of a case, joined end to end, each with a copy of the plan."""
    copies = math.ceil(duties / len(base.plan.duties))
    tables = _Unshifted(base.tables | crew.plan_tables(base.plan), copies, "A", "J").tables(0)
    plan = {name: tables.pop(name) for name in crew.plan_tables(base.plan)}
    return Subject(tables, crew.read_case(tables), crew.read_plan(plan))


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def report(name: str, times: list[float], target: float | None = None) -> None:
    cells = (number(1000 * each, 0, " ms") for each in (median(times), max(times)))
    row(name, len(times), *cells, number(target and 1000 * target, 0, " ms"))


def serve_pages(site: Any, subject: Subject, tries: int) -> None:
    def get(path: str) -> float:
        return timed(lambda: site.get(path).raise_for_status())

    paths = [subject.store(site) for _ in range(tries)]
    report("Baseline: the list of cases", [get("/cases") for _ in paths])
    report("Plan page, cold", [get(path) for path in paths], 0.3)
    path, duty = paths[-1], subject.plan.duties[0].name
    report("Plan page", [get(path) for _ in paths], 0.3)
    for name, view in (("A duty’s panel", "panel"), ("Diagram", "diagrams"), ("Graph", "graph")):
        report(name, [get(f"{path}/{view}?duty={duty}") for _ in paths])


def check_edits(site: Any, subject: Subject, tries: int, seed: int, target: float | None) -> None:
    """For random trips: list who can take one, try a duty that cannot, then one that can."""
    rng, path = random.Random(seed), subject.store(site)
    site.get(path)
    times: dict[str, list[float]] = {"options": [], "refused": [], "made": []}
    for duty in rng.sample(subject.plan.duties, tries):
        trip = rng.choice(crew.review_duty(subject.case, duty).trips)
        how = rng.choice(("move", "swap"))
        listed = site.get(f"{path}/targets", params={"duty": duty.name, "trip": trip, "how": how})
        if listed.status_code == 404:  # An earlier edit has moved that trip.
            continue
        times["options"].append(listed.elapsed.total_seconds())
        for kind, status in (("refused", 422), ("made", 303)):
            to = [a["duty"] for a in listed.json()["to"] if a["legal"] == (kind == "made")]
            if to:
                form = {"how": how, "trip": trip, "source": duty.name, "target": to[0]}
                reply = site.post(f"{path}/edits", data=form)
                if reply.status_code != status:
                    raise SystemExit(f"An edit that should be {kind} got {reply.status_code}.")
                times[kind].append(reply.elapsed.total_seconds())
                path = reply.headers.get("location", path).partition("?")[0]
    report("An edit, checked and stored", times["made"], target)
    report("An edit, checked and refused", times["refused"], target)
    report("Every duty’s answer for one trip", times["options"])


def until_usable(page: Page, url: str) -> float:
    """From asking for the page until a click on a drawn duty has opened its panel."""

    def use() -> None:
        page.goto(url)
        page.locator(".duty:has(.drive) .who > a").first.click()
        page.locator("#panel .legs").wait_for()

    page.goto("about:blank")
    return timed(use)


def use_in_browser(site: Any, subject: Subject, tries: int) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium.find_chromium())
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        sites.sign_in(page, site)
        page.goto(f"{site.url}/cases")
        urls = [site.url + subject.store(site) for _ in range(tries)]
        report("Usable in Chromium, cold", [until_usable(page, url) for url in urls], 2)
        report("Usable in Chromium", [until_usable(page, urls[-1]) for _ in urls], 2)
        baseline = until_usable(page, f"{urls[-1]}?whole=1")
        report("Baseline: with every duty drawn at once", [baseline])
        browser.close()


@contextmanager
def server() -> Iterator[Any]:
    with TemporaryDirectory() as folder, embedded_postgres(Path(folder)) as postgres:
        engine = open_engine(postgres.url)
        migrate(engine)
        engine.dispose()
        with sites.site_without_worker(postgres.url) as site:
            yield site


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plan", type=Path, help="a plan of region-c; without one, it is solved")
    parser.add_argument("--duties", type=int, default=1000, help="the size of the large plan")
    parser.add_argument("--tries", type=int, default=5)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    introduce([options.seed], None)
    small = region_c(options.plan, options.seed)
    large = chained(small, options.duties)
    columns = ("", "Tries", "Median", "Slowest", "Target")
    with server() as site:
        path = small.store(site)
        first = timed(lambda: site.get(path).raise_for_status())
        heading(f"region-c: {len(small.plan.duties)} duties", *columns)
        report("Plan page, first after a start (compiles templates)", [first])
        serve_pages(site, small, options.tries)
        check_edits(site, small, 4 * options.tries, options.seed, 0.2)
        heading(f"A chain of copies: {len(large.plan.duties):,} duties", *columns)
        use_in_browser(site, large, options.tries)
        check_edits(site, large, options.tries, options.seed, None)


if __name__ == "__main__":
    main()
