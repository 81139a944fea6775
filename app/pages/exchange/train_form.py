"""The form that edits one train of a draft."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Self

from app.core.i18n import _
from app.services.railways.naming import form_fault
from app.web.requests import Submission
from solver.crew import Call
from solver.crew.closure import Draft, TrainEdit
from solver.crew.closure.cutting import Piece, shifted, trimmed
from solver.crew.closure.track import pair
from solver.errors import BadInputError, Fault
from solver.tables import format_clock
from solver.tables.cells import LAST_HOUR, CellError, number_between, parse_clock

_LONGEST_NAME = 40
_parse_minutes = number_between(-24 * 60, 24 * 60)


@dataclass
class TrainForm:
    """`times` has an arrival and a departure for each call of `source`, the train as drafted."""

    name: str
    source: Piece
    times: list[tuple[str, str]]
    shift: str = ""
    copy_name: str = ""
    faults: list[Fault] = field(default_factory=list)

    @classmethod
    def of(cls, draft: Draft, name: str) -> Self | None:
        edit = draft.edits.get(name)
        source = draft.drafted.get(edit.source if edit else name)
        if source is None:
            return None
        calls = edit.calls if edit and edit.calls else source.train.calls
        times, made = [], 0
        for drafted in source.train.calls:
            if made < len(calls) and (call := calls[made]).station == drafted.station:
                made += 1
                arrival, departure = format_clock(call.arrival), format_clock(call.departure)
                times.append((arrival if made > 1 else "", departure if made < len(calls) else ""))
            else:
                times.append(("", ""))
        return cls(name, source, times)

    def fill(self, posted: Submission) -> None:
        typed = [(arrival, leaves) for arrival, leaves in posted.rows("arrival", "departure")]
        self.times = (typed + [("", "")] * len(self.times))[: len(self.times)]
        self.shift, self.copy_name = posted.text("shift"), posted.text("copy_name")

    def cancellation(self) -> TrainEdit | None:
        """An extra train that is cancelled just goes."""
        train = self.source.train
        return TrainEdit(train.name, train.calls, ()) if self.name == train.name else None

    def read(self, draft: Draft) -> tuple[str, TrainEdit | None]:
        """The train's name, and how it differs from the draft. Raise `BadInputError`."""
        calls = self._moved(self._calls(draft))
        self._check_copy_name(draft)
        if self.faults:
            raise BadInputError(self.faults)
        name, train = self.copy_name or self.name, self.source.train
        same = name == train.name and trimmed(calls) == trimmed(train.calls)
        return name, None if same else TrainEdit(train.name, train.calls, trimmed(calls))

    def _calls(self, draft: Draft) -> list[Call]:
        calls: list[Call] = []
        latest = 0
        for drafted, texts in zip(self.source.train.calls, self.times, strict=True):
            station, times = draft.basic.stations[drafted.station].name, []
            for text in filter(None, texts):
                try:
                    times.append(parse_clock(text))
                except CellError as error:
                    self.faults.append(form_fault(station, str(error), text))
                    continue
                if times[-1] < latest:
                    message = _(
                        "It is before %(time)s, above it. After midnight, write 24:10 for 0:10.",
                        time=format_clock(latest),
                    )
                    self.faults.append(form_fault(station, message, text))
                latest = times[-1]
            calls += [Call(drafted.station, times[0], times[-1])] if times else []
        if not self.faults:
            self._check_way(draft, calls)
        return calls

    def _check_way(self, draft: Draft, calls: list[Call]) -> None:
        way = draft.track.through(call.station for call in calls)
        if len(calls) < 2 or any(before == after for before, after in pairwise(trimmed(calls))):
            self.faults.append(form_fault(_("Calls"), _("A train needs at least two calls.")))
        elif self.source.train.type != "ride" and {pair(*h) for h in pairwise(way)} & {
            *draft.closed
        }:
            message = _("With these calls the train would run over a closed section.")
            self.faults.append(form_fault(_("Calls"), message))

    def _moved(self, calls: list[Call]) -> list[Call]:
        label = _("Move every time by")
        try:
            moved = list(shifted(calls, round(60 * _parse_minutes(self.shift or "0"))))
        except CellError as error:
            self.faults.append(form_fault(label, str(error), self.shift))
            return calls
        if any(call.arrival < 0 or call.departure > LAST_HOUR * 3600 for call in moved):
            message = _("The train must run between 0:00 and %(hour)s:00.", hour=LAST_HOUR)
            self.faults.append(form_fault(label, message, self.shift))
        return moved

    def _check_copy_name(self, draft: Draft) -> None:
        name = self.copy_name
        if any(name in names for names in (draft.basic.trains, draft.drafted, draft.edits)):
            message = _("Another train already has this name.")
        elif len(name) > _LONGEST_NAME or not name.replace("\u3000", " ").isprintable():
            message = _("Give a name of at most %(most)s plain characters.", most=_LONGEST_NAME)
        else:
            return
        self.faults.append(form_fault(_("Save as an extra train named"), message, name))
