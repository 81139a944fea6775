"""The form that offers standby: a row for each crew, with its turns as text and as bars."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from app.core.i18n import _
from app.core.i18n.formats import key_words
from app.web.requests import Submission
from solver.crew import Duty
from solver.crew.case import DAY, BasicDuty
from solver.crew.standby.offers import Offers
from solver.crew.standby.spares import Spare, Wait
from solver.errors import BadInputError, Fault
from solver.tables import format_clock
from solver.tables.cells import CellError, parse_clock

_BETWEEN_TURNS, _BETWEEN_TIMES = "[,;、，；]", "[-~\u2013\u2014\u2212\u301c\uff5e\uff0d]"


@dataclass(frozen=True)
class Row:
    """`days` has the turns of each day as they are typed. `waits` are drawn."""

    duty: str
    station: str
    days: tuple[str, str]
    ticked: bool = False
    waits: Sequence[Wait] = ()

    @classmethod
    def of(cls, spare: Spare, ticked: bool = False) -> "Row":
        first, second = (
            ", ".join(
                f"{format_clock(wait.start)}-{format_clock(wait.end)}"
                for wait in spare.waits
                if wait.day == day
            )
            for day in (1, 2)
        )
        return cls(spare.duty, spare.station, (first, second), ticked, spare.waits)

    @property
    def bars(self) -> Iterator[tuple[int, int, int]]:
        """Each wait's day, and its start and length in minutes on a 24-hour dial."""
        for day, start, end in self.waits:
            for midnight in range(start // DAY * DAY, end, DAY):
                left, right = max(start - midnight, 0), min(end - midnight, DAY)
                yield day, left // 60, (right - left) // 60


def offered_rows(offers: Offers, typed: Sequence[Row] = ()) -> dict[str, Row]:
    """By duty, each as it was `typed` if it was."""
    rows = {spare.duty: Row.of(spare, ticked=not typed) for spare in offers.suggested}
    rows |= {spare.duty: Row.of(spare) for spare in offers.others}
    for row in (row for row in typed if row.duty in rows):
        try:
            rows[row.duty] = replace(row, waits=_spare(row).waits)
        except BadInputError:
            rows[row.duty] = row
    return rows


def by_depot(basics: Iterable[BasicDuty], suggested: Container[str]) -> dict[str, list[BasicDuty]]:
    """Those suggested come first, and so their depots: what one click would take is in view."""
    depots: dict[str, list[BasicDuty]] = {}
    for basic in sorted(
        basics, key=lambda b: (b.key not in suggested, b.depot, b.date, b.clock_in)
    ):
        depots.setdefault(basic.depot, []).append(basic)
    return depots


def worked_row(duty: Duty) -> Row | None:
    """The standby that a duty of the plan has already."""
    legs = [leg for leg in duty.legs if leg.activity == "standby"]
    waits = tuple(Wait(leg.day, leg.start, leg.end) for leg in legs)
    return Row.of(Spare(duty.key, legs[0].origin, waits)) if legs else None


def posted_rows(posted: Submission) -> list[Row]:
    ticked = set(posted.fields.get("take", ()))
    rows = posted.rows("duty", "station", "day_1", "day_2")
    return [Row(duty, station, (one, two), duty in ticked) for duty, station, one, two in rows]


def read_spares(rows: Sequence[Row]) -> list[Spare]:
    """Those that are ticked. Raise `BadInputError` with every fault."""
    spares, faults = [], list[Fault]()
    for row in (row for row in rows if row.ticked):
        try:
            spares.append(_spare(row))
        except BadInputError as error:
            faults += error.faults
    if faults or not spares:
        raise BadInputError(faults or [Fault(_("This form"), _("Tick at least one crew."))])
    return spares


def _spare(row: Row) -> Spare:
    where, waits = _("Duty %(name)s", name=key_words(row.duty)), []
    for day, texts in enumerate(row.days, 1):
        for text in filter(None, map(str.strip, re.split(_BETWEEN_TURNS, texts))):
            try:
                waits.append(Wait(day, *_times(text)))
            except CellError as error:
                raise BadInputError([Fault(where, str(error), None, _("Turns"), text)]) from None
    if not waits:
        raise BadInputError([Fault(where, _("Give it a turn, or take its tick off."))])
    return Spare(row.duty, row.station, tuple(sorted(waits)))


def _times(text: str) -> tuple[int, int]:
    ends = [each.strip() for each in re.split(_BETWEEN_TIMES, text)]
    if len(ends) != 2 or not all(ends):
        raise CellError(_("Write a turn as 9:00-11:30, and part two turns with a comma."))
    start, end = map(parse_clock, ends)
    if end <= start:
        raise CellError(_("It must end after it starts. After midnight, write 24:10 for 0:10."))
    return start, end
