"""The duty diagram of a Japanese duty card: stations across, each leg a step down the page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from app.core.i18n import _
from app.core.i18n.formats import clock
from app.printing.diagrams.drawing import Drawing, Stroke, Text, clock_mark
from app.printing.diagrams.itinerary import Entry, itinerary, leg_title, length
from app.printing.diagrams.labels import Label, spread, text_width
from solver.crew import Case, Duty, DutyReview, Leg

_SIZE = 11
_LEG_ROW, _NOTE_ROW, _HEAD_ROW = 24, 19, 13
_MARGIN = 58
_NARROWEST, _WIDEST = 48, 220
_BESIDE = 9


def duty_diagram(
    case: Case, duty: Duty, review: DutyReview, order: Mapping[str, int], width: float
) -> Drawing:
    """`order` ranks the stations. The drawing is wider than `width` if its words need that."""
    entries = itinerary(duty, review)
    if not entries:
        return Drawing(width, _NOTE_ROW)
    card = _Card(*_columns(entries, order, width))
    card.head(case)
    for entry in entries:
        card.add(entry)
    return card.finish()


def _columns(
    entries: Sequence[Entry], order: Mapping[str, int], width: float
) -> tuple[dict[str, float], float]:
    legs = [entry.leg for entry in entries if entry.leg]
    ends = [end for leg in legs for end in (leg.origin, leg.destination)]
    stations = sorted(
        {*ends, *(entry.station for entry in entries)},
        key=lambda station: (order.get(station, len(order)), station),
    )
    gaps = len(stations) - 1
    needed = max(_NARROWEST, *(text_width(leg.train, _SIZE) + 12 for leg in legs))
    gap = max(needed, min((width - 2 * _MARGIN) / max(gaps, 1), _WIDEST))
    width = max(width, gap * gaps + 2 * _MARGIN)
    left = (width - gap * gaps) / 2
    return {station: round(left + gap * n) for n, station in enumerate(stations)}, width


class _Card:
    """Draws from the top down. Each entry has a row to itself, so no two labels can meet."""

    def __init__(self, columns: dict[str, float], width: float) -> None:
        self._columns = columns
        self._drawing = Drawing(width)
        self._y = self._top = 0.0
        self._day = 1
        self._at: tuple[float, float] | None = None

    def head(self, case: Case) -> None:
        names = {
            station: case.stations[station].name
            for station in self._columns
            if station in case.stations and case.stations[station].name not in ("", station)
        }
        for kind, texts in (("place-name", names), ("place", {s: s for s in self._columns})):
            labels = [Label(text, self._columns[station]) for station, text in texts.items()]
            placed = spread(labels, self._drawing.width, _SIZE)
            self._y += _HEAD_ROW * max((label.tier + 1 for label in placed), default=0)
            for label in placed:
                y = self._y - _HEAD_ROW * label.tier
                self._drawing.texts.append(Text(kind, label.text, label.x, y, size=_SIZE))
        self._y = self._top = self._y + 5

    def add(self, entry: Entry) -> None:
        if entry.day != self._day:
            self._new_day(entry.day)
        if entry.leg is None:
            self._note(entry)
        elif entry.leg.origin == entry.leg.destination:
            self._on_the_spot(entry, entry.leg)
        else:
            self._leg(entry, entry.leg)

    def finish(self) -> Drawing:
        drawing, bottom = self._drawing, self._y + 12
        grid = [Stroke("station", ((x, self._top), (x, bottom))) for x in self._columns.values()]
        # Waits go under the marks and the legs that they join.
        drawing.strokes = grid + sorted(drawing.strokes, key=lambda stroke: stroke.kind != "wait")
        drawing.height = bottom + 1
        return _holding_its_texts(drawing)

    def _new_day(self, day: int) -> None:
        self._day = day
        self._y += 14
        self._stroke("day", (0, self._y), (self._drawing.width, self._y))
        self._y += 13
        label = _("Day %(day)s", day=day)
        self._drawing.texts.append(Text("day", label, 2, self._y, "start", _SIZE))
        self._y -= 6

    def _leg(self, entry: Entry, leg: Leg) -> None:
        self._y += _LEG_ROW
        start, end, y = self._columns[leg.origin], self._columns[leg.destination], self._y
        self._wait_until(start, y)
        self._at = end, y
        key = entry.key
        self._drawing.strokes.append(
            Stroke(entry.kind, ((start, y), (end, y)), key, leg_title(leg))
        )
        left, right = sorted(((start, leg.start), (end, leg.end)))
        self._drawing.texts += [
            Text("time", clock(left[1]), left[0] - 5, y + 4, "end", _SIZE, key),
            Text("train", leg.train, self._between(left[0], right[0]), y - 5, "middle", _SIZE, key),
            Text("time", clock(right[1]), right[0] + 5, y + 4, "start", _SIZE, key),
        ]

    def _between(self, left: float, right: float) -> float:
        """The middle of a leg, or beside it if a station's line is there."""
        crossed = [x for x in self._columns.values() if left <= x <= right]
        middle = len(crossed) // 2
        return (crossed[middle - 1] + crossed[middle]) / 2

    def _on_the_spot(self, entry: Entry, leg: Leg) -> None:
        """Shunting, or a train that comes round to where it left."""
        self._y += _LEG_ROW
        x, y = self._columns[leg.origin], self._y
        self._wait_until(x, y)
        stub = Stroke(entry.kind, ((x - 7, y), (x + 7, y)), entry.key, leg_title(leg))
        self._drawing.strokes.append(stub)
        self._beside("train", f"{leg.train} {clock(leg.start)}–{clock(leg.end)}", x, entry.key)

    def _note(self, entry: Entry) -> None:
        self._y += _NOTE_ROW
        x, y = self._columns[entry.station], self._y
        self._wait_until(x, y)
        if entry.kind in ("clock-in", "clock-out"):
            self._drawing.strokes.append(clock_mark(entry.kind, x, y))
            self._beside("clock", f"{entry.name} {clock(entry.start)}", x)
        else:
            self._stroke(entry.kind, (x, y - 6), (x, y + 6))
            self._beside("rest", f"{entry.name} {length(entry.end - entry.start)}", x)

    def _beside(self, kind: str, words: str, x: float, key: str = "") -> None:
        text = Text(kind, words, x + _BESIDE, self._y + 4, "start", _SIZE, key)
        if text.box[2] > self._drawing.width:
            text = replace(text, x=x - _BESIDE, anchor="end")
        self._drawing.texts.append(text)

    def _wait_until(self, x: float, y: float) -> None:
        if self._at:
            self._stroke("wait", self._at, (x, y))
        self._at = x, y

    def _stroke(self, kind: str, *points: tuple[float, float]) -> None:
        self._drawing.strokes.append(Stroke(kind, points))


def _holding_its_texts(drawing: Drawing) -> Drawing:
    """Widen a drawing whose names are too long for it."""
    shift = -min(0, *(text.box[0] for text in drawing.texts))
    return Drawing(
        width=round(max(drawing.width, *(text.box[2] for text in drawing.texts)) + shift, 1),
        height=drawing.height,
        strokes=[
            replace(stroke, points=tuple((x + shift, y) for x, y in stroke.points))
            for stroke in drawing.strokes
        ],
        texts=[replace(text, x=round(text.x + shift, 1)) for text in drawing.texts],
    )
