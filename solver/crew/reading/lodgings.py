"""Lodgings that are closed, or have other beds than the stations table gives."""

from collections.abc import Mapping

from solver.crew.case import Station
from solver.crew.cells import STATION
from solver.crew.dates import Date
from solver.crew.reading.calendar import Calendar
from solver.messages import msg
from solver.rules import whole_between
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import NUMBER
from solver.tables.reader import Layout, Names, Reader

LODGINGS = Layout(
    "lodgings",
    ("station", "beds"),
    cells={"station": STATION, "beds": NUMBER},
    about=msg("Lodgings that are closed or have fewer beds"),
    dating=WHEN,
)


def read_lodgings(
    reader: Reader, stations: Mapping[str, Station], names: Names, calendar: Calendar
) -> dict[tuple[str, Date], int]:
    """A row's date is that of the evening."""
    rows, beds = reader.rows(LODGINGS) or [], {}
    for row in rows:
        name = row.name("station", names)
        beds[row.number] = row.need("beds", whole_between(0, 100_000), 0)
        if name in stations and not stations[name].sleep:
            row.fault("station", msg("is not a station where crews can sleep"))
    sound = calendar.unrolled((row for row in rows if row.ok), "station")
    return {night: beds[row.number] for night, row in sound.items()}
