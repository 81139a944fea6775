"""Kouro's crew search beside OR-Tools CP-SAT on public instances, with equal time and cores.

On van Rossum's, the release runs too, through its own adapter.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from importlib.util import find_spec
from pathlib import Path
from statistics import median

from benchmarks.data import find
from benchmarks.harness import fresh, heading, introduce, number, parser_for, row, seconds
from benchmarks.instances import Answer, Instance, judge, read_beasley, read_optima, read_van_rossum
from benchmarks.small_instances import covering, optimum, partitioning
from benchmarks.trees import offer_release, run_script, trees

# The best known values that come with van Rossum's benchmark.
_VAN_ROSSUM = {
    ("s2_t90", "single"): 748_080,
    ("s2_t90", "multi"): 748_080,
    ("s6_t450", "single"): 2_451_720,
    ("s6_t450", "multi"): 2_370_540,
    ("s10_t1014", "multi"): 5_432_940,
}


@dataclass(frozen=True)
class Entry:
    """`best` is infinite for an instance that has no solution."""

    name: str
    instance: Instance
    best: float
    files: tuple[str, ...] = ()

    def cost(self, answer: Answer) -> float:
        return math.inf if answer.duties is None else judge(self.instance, answer.duties)

    def worst(self, answers: Iterable[Answer]) -> float:
        return max(map(self.cost, answers))

    def time_to(self, steps: Iterable[Answer], share: float) -> float:
        near = (step.seconds for step in steps if self.cost(step) <= self.best * (1 + share))
        return min(near, default=math.inf)


# Some releases of HiGHS and OR-Tools bring libraries of one name, so no process imports both.
def run_kouro(instance: Instance, seed: int, limit: float) -> tuple[list[Answer], Answer]:
    from benchmarks import adapter

    adapter.warm_up()
    return adapter.solve(instance, seed, limit)


def run_tree(tree: Path, entry: Entry, seed: int, limit: float) -> list[Answer]:
    """The search's solutions as it found them, ending with its answer."""
    (told,) = run_script(tree, "adapted.py", {"files": entry.files, "seed": seed, "limit": limit})
    return [Answer(duties and tuple(map(tuple, duties)), *rest) for duties, *rest in told["steps"]]


def run_cpsat(instance: Instance, seed: int, limit: float) -> Answer:
    from benchmarks import cpsat

    cpsat.warm_up()
    return cpsat.solve(instance, seed, limit)


def verify_cpsat() -> None:
    """A comparison with a wrong model means nothing, so each must first match exhaustive search."""
    for instance in (partitioning(0, crews=1), partitioning(0, crews=4), covering(0)):
        entry, answer = Entry("", instance, optimum(instance)), run_cpsat(instance, 0, 600)
        if entry.cost(answer) != entry.best or not (answer.proven or instance.crews is None):
            raise RuntimeError(f"CP-SAT gave {answer} where the optimum is {entry.best}")


@dataclass(frozen=True)
class Bench:
    seeds: Sequence[int]
    limit: float
    with_cpsat: bool
    codes: Mapping[str, Path]

    def beasley(self, entries: Sequence[Entry]) -> None:
        heading(
            "Beasley and Cao. Unless the search proves its result, HiGHS finishes over the duties "
            "whose reduced cost is within the gap. The worst cost and median time of the seeds.",
            *("Instance", "Optimum", "Search alone", "Time", "Finished", "Time", "CP-SAT", "Time"),
        )
        optimal: Counter[int] = Counter()
        for entry in entries:
            runs = [fresh(run_kouro, entry.instance, seed, self.limit) for seed in self.seeds]
            rivals = self._rivals(entry)
            ways = [steps[-1] for steps, _ in runs], [finished for _, finished in runs], rivals
            cells = [cell for answers in ways for cell in _exact_cells(entry, answers)]
            row(entry.name, number(entry.best, 0).replace("–", "infeasible"), *cells)
            for way, answers in enumerate(ways):
                optimal[way] += bool(answers) and entry.worst(answers) == entry.best < math.inf
        counts = [optimal[0], "", optimal[1], "", optimal[2] if self.with_cpsat else "–", ""]
        row("Optima reached", sum(entry.best < math.inf for entry in entries), *counts)

    def van_rossum(self, entries: Sequence[Entry]) -> None:
        heading(
            "Van Rossum, reconstructed. CP-SAT starts from a greedy cover. Medians over the seeds.",
            *("Instance", "Best known", "Code", "Cost", "Above best", "Lower bound", "Time"),
            *("Within 1%", "At or below best"),
        )
        for entry in entries:
            about = f"`{entry.name}`", number(entry.best, 0)
            for code, tree in self.codes.items():
                runs = [run_tree(tree, entry, seed, self.limit) for seed in self.seeds]
                times = (median(entry.time_to(one, share) for one in runs) for share in (0.01, 0))
                ends = _near_cells(entry, [steps[-1] for steps in runs])
                row(*about, code, *ends, *map(seconds, times))
            if rivals := self._rivals(entry):
                row(*about, "CP-SAT", *_near_cells(entry, rivals), "–", "–")

    def _rivals(self, entry: Entry) -> list[Answer]:
        seeds = self.seeds if self.with_cpsat else ()
        return [fresh(run_cpsat, entry.instance, seed, self.limit) for seed in seeds]


def main() -> None:
    parser = offer_release(parser_for(__doc__, seeds=[0], limit=60.0))
    parser.add_argument(
        "cases", nargs="*", default=["*"], help="names or patterns: csp50/27, 'csp*', 's6_t450/*'"
    )
    parser.add_argument("--no-cpsat", action="store_true", help="leave CP-SAT out")
    options = parser.parse_args()
    if not options.no_cpsat and not find_spec("ortools"):
        parser.error("CP-SAT needs `pip install -e '.[benchmarks]'`; or pass --no-cpsat")
    bench = Bench(options.seeds, options.time_limit, not options.no_cpsat, trees(options.release))
    families = {bench.beasley: list(_beasley()), bench.van_rossum: list(_van_rossum())}
    for pattern in options.cases:
        if not any(fnmatch(entry.name, pattern) for one in families.values() for entry in one):
            parser.error(f"no instance is named {pattern}")
    if bench.with_cpsat:
        fresh(verify_cpsat)
    introduce(options.seeds, options.time_limit)
    for table, entries in families.items():
        if chosen := [e for e in entries if any(fnmatch(e.name, p) for p in options.cases)]:
            table(chosen)


def _beasley() -> Iterator[Entry]:
    for name, crews, best in read_optima(find("benchmarks/beasley/optima.csv")):
        instance = read_beasley(find(f"benchmarks/beasley/{name}.txt"), crews)
        yield Entry(f"{name}/{crews}", instance, math.inf if best is None else best)


def _van_rossum() -> Iterator[Entry]:
    for (name, depots), best in _VAN_ROSSUM.items():
        files = "tasks.txt", f"connections_{depots}_depot.REBUILT.txt"
        paths = [find(f"benchmarks/van-rossum/{name}/{file}") for file in files]
        yield Entry(f"{name}/{depots}", read_van_rossum(*paths), best, tuple(map(str, paths)))


def _exact_cells(entry: Entry, answers: Sequence[Answer]) -> list[str]:
    if not answers:
        return ["–", "–"]
    cost, proven = entry.worst(answers), all(answer.proven for answer in answers)
    return [(f"{cost:,}" if cost < math.inf else "none") + ", proven" * proven, _time(answers)]


def _near_cells(entry: Entry, answers: Sequence[Answer]) -> list[str]:
    cost = median(map(entry.cost, answers))
    bound = median(answer.bound or -math.inf for answer in answers)
    above = number(100 * (cost / entry.best - 1), 2, "%")
    return [number(cost, 0), above, number(bound, 0), _time(answers)]


def _time(answers: Sequence[Answer]) -> str:
    return seconds(median(answer.seconds for answer in answers))


if __name__ == "__main__":
    main()
