"""Planning from now, a week of dates, and four weeks. The release plans no dated case.

The baseline for a week is its dates one by one, each as a repeating day, with no night joined.
"""

import math

from benchmarks.calendars import one_day, services_of, with_absences, with_services
from benchmarks.data import find
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds
from benchmarks.runs import BEGINNING, ENDING, Run, beginning, ending, measure, middle
from solver.crew import read_case
from solver.crew.changes import duty_key
from solver.tables import Tables, load_tables

# In seconds. The longer cases run until they end by themselves, as the week does beside them.
_LIMITS = {
    "tiny": None,
    "landslide": 30,
    "week": 180,
    "week-absences": 180,
    "four-weeks": None,
    "long-phases": None,
}


def tables_of(name: str) -> Tables:
    """`four-weeks` is the week four times over. `long-phases` has each of its dates four times.

    `week-absences` has a tenth of depot E away on each date.
    """
    if name == "week-absences":
        return with_absences(tables_of("week"), "E", 0.1)
    if name not in ("four-weeks", "long-phases"):
        return load_tables(find(f"cases/dated/{name}"))
    services = services_of(week := tables_of("week"))
    longer = services * 4 if name == "four-weeks" else [s for s in services for _ in range(4)]
    return with_services(week, longer)


def _distinct(run: Run) -> str:
    """Of the duties after the eve."""
    first = min(duty.date for duty in run.whole.duties if duty.date)
    duties = [duty for duty in run.whole.duties if duty.date != first]
    return f"{len({(duty.name, duty_key(duty)) for duty in duties}):,} of {len(duties):,}"


def main() -> None:
    parser = parser_for(__doc__, seeds=[0], limit=None)
    parser.add_argument("cases", nargs="*", default=[*_LIMITS, "day-by-day"])
    options = parser.parse_args()
    introduce(options.seeds, "time limits as in the table")
    heading(
        "Medians over the seeds. Distinct duties are the first seed's, from the second date on.",
        *("Case", "Trips due", "Limit", *BEGINNING, *ENDING, "Distinct duties"),
    )
    for name in options.cases:
        if name == "day-by-day":
            _day_by_day(options.seeds)
            continue
        tables, limit = tables_of(name), options.time_limit or _LIMITS[name] or math.inf
        runs = [measure(tables, s, limit if math.isfinite(limit) else None) for s in options.seeds]
        about = (
            f"{len(read_case(tables).due):,}",
            f"{limit:g} s" if math.isfinite(limit) else "none",
        )
        row(f"`{name}`", *about, *beginning(runs), *ending(runs), _distinct(runs[0]))


def _day_by_day(seeds: list[int]) -> None:
    services = services_of(week := tables_of("week"))
    runs = {s: [measure(one_day(week, s), seed, None) for seed in seeds] for s in set(services)}
    cost = sum(middle(runs[service], "cost") for service in services)
    time = sum(middle(own, lambda run: run.seconds) for own in runs.values())
    print(f"\nBaseline: the week's {len(runs)} repeating days take {seconds(time)} in all.")
    print(f"Its dates cost {number(cost)}, without the duties that have begun.")


if __name__ == "__main__":
    main()
