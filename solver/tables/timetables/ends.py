"""Timetables with other headings: a row per train with its two ends, or one time to a call."""

from collections.abc import Mapping

from solver.tables.cleaning.draft import PRIVATE, Draft
from solver.tables.cleaning.layout import OtherColumns
from solver.tables.cleaning.vocabulary import headings_for
from solver.tables.table import Place


def _calls(draft: Draft, *calls: tuple[str, str]) -> Draft:
    """A row for each of `calls` in every row. A call is the columns of its station and time."""
    used = {column for call in calls for column in call}
    shared = {name: name for name in draft.cells if name not in used}
    sources = [{**shared, "station": s, "arrival": t, "departure": t} for s, t in calls]
    cells = {
        name: [
            cell
            for row in zip(*(draft.cells[s[name]] for s in sources), strict=True)
            for cell in row
        ]
        for name in sources[0]
    }
    places: list[Mapping[str, Place]] = [
        {name: draft.origins[0][1][column] for name, column in source.items()}
        for source in (sources if draft.origins else ())
    ]
    return Draft(cells, [(index, each) for index, _ in draft.origins for each in places])


def _from_ends(draft: Draft) -> Draft:
    calls = _calls(draft, ("from", "departure"), ("to", "arrival"))
    calls.cells[PRIVATE] = [str(y // 2) for y in range(len(calls.origins))]
    return calls


ENDS = OtherColumns(
    "ends",
    ("train", "from", "departure", "to", "arrival"),
    _from_ends,
    {
        "departure": (*headings_for("departure"), "始発時刻", "start", "start time"),
        "arrival": (*headings_for("arrival"), "終着時刻", "end", "end time"),
    },
)
ONE_TIME = OtherColumns(
    "one time", ("train", "station", "time"), lambda draft: _calls(draft, ("station", "time"))
)
