"""How quickly the plan page is served, an edit is checked, and a very large plan can be used.

It runs a real server, PostgreSQL and Chromium, and so needs the test dependencies. "Cold" is the
first request for a plan whose case the server has not read yet: each try stores a fresh copy.
"""

import argparse
import gc
import math
import random
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urljoin

import psutil
from playwright.sync_api import Page, sync_playwright

from app.core.database import migrate, open_engine
from app.core.resources import DEMO
from app.main.server.postgres import embedded_postgres
from app.services.cases.store import create_case
from app.services.plans.record import checked_records
from app.services.plans.store import store_plans
from benchmarks.chain import Chain
from benchmarks.edits import Row, rows_of
from benchmarks.harness import heading, introduce, number, row
from solver import crew
from solver.planner import Stop
from solver.tables import Tables, load_tables

T = TypeVar("T")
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
    tables = load_tables(DEMO / "region-c")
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


class Took(NamedTuple):
    """`cpu` is that of every process that takes part, and so tells more on a busy machine."""

    wall: float
    cpu: float


def _others_cpu() -> float:
    seconds = 0.0
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(child.cpu_times()[:2])
    return seconds


def timed(action: Callable[[], T], times: list[Took]) -> T:
    others, own, start = _others_cpu(), time.process_time(), time.perf_counter()
    result = action()
    wall, own = time.perf_counter() - start, time.process_time() - own
    times.append(Took(wall, own + _others_cpu() - others))
    return result


def report(name: str, times: list[Took], target: float | None = None) -> None:
    if times:
        walls, cpus = zip(*times, strict=True)
        figures = (median(walls), max(walls), median(cpus), target)
        row(name, len(times), *(number(each and 1000 * each, 0, " ms") for each in figures))


def report_pages(site: Any, name: str, paths: list[str], target: float | None = None) -> None:
    times: list[Took] = []
    for path in paths:
        timed(partial(site.get, path), times).raise_for_status()
    report(name, times, target)


def serve_pages(site: Any, subject: Subject, tries: int) -> None:
    report_pages(site, "Plan page, first after a start", [subject.store(site)])
    paths = [subject.store(site) for _ in range(tries)]
    report_pages(site, "Baseline: the list of cases", ["/cases"] * tries)
    report_pages(site, "Plan page, cold", paths, 0.3)
    path, duty = paths[-1], subject.plan.duties[0].name
    report_pages(site, "Plan page", [path] * tries, 0.3)
    for name, view in (("A duty’s panel", "panel"), ("Diagram", "diagrams"), ("Graph", "graph")):
        report_pages(site, name, [f"{path}/{view}?duty={duty}"] * tries)


def check_edits(site: Any, subject: Subject, tries: int, seed: int, target: float | None) -> None:
    """For random trips: list who can take one, try a duty that cannot, then one that can."""
    rng, path = random.Random(seed), subject.store(site)
    site.get(path)
    listings: list[Took] = []
    edits: dict[bool, list[Took]] = {False: [], True: []}
    for duty in rng.sample(subject.plan.duties, min(tries, len(subject.plan.duties))):
        trip = rng.choice(crew.review_duty(subject.case, duty).trips)
        edit = {"how": rng.choice(("move", "swap")), "trip": trip}
        ask = partial(site.get, f"{path}/targets", params=edit | {"duty": duty.name})
        listed = timed(ask, listings)
        if listed.status_code == 404:  # An earlier edit has moved that trip.
            listings.pop()
            continue
        for legal, times in edits.items():
            if to := [each["duty"] for each in listed.json()["to"] if each["legal"] == legal]:
                form = edit | {"source": duty.name, "target": to[0]}
                reply = timed(partial(site.post, f"{path}/edits", data=form), times)
                if reply.status_code != (303 if legal else 422):
                    raise SystemExit(f"The edit {form} got status {reply.status_code}.")
                path = reply.headers.get("location", path).partition("?")[0]
    report("An edit, checked and stored", edits[True], target)
    report("An edit, checked and refused", edits[False], target)
    report("Every duty’s answer for one trip", listings)


def report_use(page: Page, name: str, urls: list[str], target: float | None = None) -> None:
    """From asking for the page until a click on a drawn duty has opened its panel."""

    def use(url: str) -> None:
        page.goto(url)
        page.locator(".duty:has(.drive) .who > a").first.click()
        page.locator("#panel .legs").wait_for()

    times: list[Took] = []
    for url in urls:
        page.goto(urljoin(url, "/cases"))
        timed(partial(use, url), times)
    report(name, times, target)


def use_in_browser(site: Any, subject: Subject, tries: int) -> None:
    urls = [site.url + subject.store(site) for _ in range(tries)]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium.find_chromium())
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(300_000)
        sites.sign_in(page, site)
        report_use(page, "Usable in Chromium, cold", urls, 2)
        report_use(page, "Usable in Chromium", urls[-1:] * tries, 2)
        report_use(page, "Baseline: with every duty drawn at once", [f"{urls[-1]}?whole=1"])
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
    columns = ("", "Tries", "Median", "Slowest", "Median CPU", "Target")
    # The server runs in this process, and must not pay for searching the benchmark's own cases.
    gc.freeze()
    with server() as site:
        heading(f"region-c: {len(small.plan.duties)} duties", *columns)
        serve_pages(site, small, options.tries)
        check_edits(site, small, 4 * options.tries, options.seed, 0.2)
        heading(f"A chain of copies: {len(large.plan.duties):,} duties", *columns)
        use_in_browser(site, large, options.tries)
        check_edits(site, large, options.tries, options.seed, None)


if __name__ == "__main__":
    main()
