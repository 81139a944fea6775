"""The duty diagram of a Japanese duty card: stations across, each leg a step down the page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from app.core.i18n import _
from app.core.i18n.formats import duty_clock
from app.printing.diagrams.drawing import Drawing, Stroke, Text, clock_mark
from app.printing.diagrams.itinerary import NAMES, hours_of, length, name_of, title_of
from app.printing.diagrams.labels import Label, spread, text_width
from solver.crew import Case
from solver.crew.activities import Activity
from solver.crew.changes import leg_key

_SIZE = 11
_LEG_ROW, _NOTE_ROW, _HEAD_ROW = 24, 19, 13
_MARGIN = 58
_NARROWEST, _WIDEST = 48, 220
_BESIDE = 9


def duty_diagram(
    case: Case,
    activities: Sequence[Activity],
    order: Mapping[str, int],
    width: float,
    worked: int = 0,
    mark: str = "",
) -> Drawing:
    """`order` ranks the stations. The drawing is wider than `width` if its words need that.

    The first `worked` activities are shaded, and ruled off with a `mark`.
    """
    if not activities:
        return Drawing(width, _NOTE_ROW)
    card = _Card(*_columns(activities, order, width))
    card.head(case)
    for number, activity in enumerate(activities, 1):
        card.add(activity, first=activity is activities[0], last=activity is activities[-1])
        if number == worked:
            card.rule_off(mark)
    return card.finish()


def _columns(
    activities: Sequence[Activity], order: Mapping[str, int], width: float
) -> tuple[dict[str, float], float]:
    legs = [each for each in activities if each.leg and each.kind != "standby"]
    stations = sorted(
        {end for each in activities for end in (each.origin, each.destination)},
        key=lambda station: (order.get(station, len(order)), station),
    )
    gaps = len(stations) - 1
    needed = max([_NARROWEST, *(text_width(leg.train, _SIZE) + 12 for leg in legs)])
    gap = max(needed, min((width - 2 * _MARGIN) / max(gaps, 1), _WIDEST))
    width = max(width, gap * gaps + 2 * _MARGIN)
    left = (width - gap * gaps) / 2
    return {station: round(left + gap * n) for n, station in enumerate(stations)}, width


class _Card:
    """Draws from the top down. Each label has a row to itself, so no two can meet."""

    def __init__(self, columns: dict[str, float], width: float) -> None:
        self._columns = columns
        self._drawing = Drawing(width)
        self._y = self._top = 0.0
        self._day = 1
        self._shade: list[Stroke] = []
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

    def add(self, activity: Activity, first: bool, last: bool) -> None:
        """A wait needs no words: it is the line from one row's time down to the next's."""
        if activity.day != self._day:
            self._new_day(activity.day)
        if activity.leg and activity.kind == "standby":
            self._standby(activity, leg_key(activity.leg))
        elif activity.leg:
            moves = activity.origin != activity.destination
            (self._leg if moves else self._on_the_spot)(activity, leg_key(activity.leg))
            if activity.undriven:
                warning = _("! %(train)s has no driver", train=activity.train)
                self._note(activity.destination, "undriven", warning)
        elif activity.kind == "sign_on":
            name = _(NAMES["clock-in"]) if first else _("Report")
            self._clock(activity.origin, "clock-in", name, activity.start)
        elif activity.kind == "sign_off":
            name = _(NAMES["clock-out"]) if last else _("Signed off")
            self._clock(activity.origin, "clock-out", name, activity.end)
        elif activity.kind != "wait":
            self._stay(activity)

    def rule_off(self, mark: str) -> None:
        """All above it is worked."""
        self._y += 24
        width, top, y = self._drawing.width, self._top, self._y
        self._shade = [Stroke("past", ((0, top), (width, top), (width, y), (0, y)))]
        self._stroke("now", (0, y), (width, y))
        text = Text("now", mark, 2, y - 5, "start", _SIZE)
        if self._at and self._at[0] < width / 2:
            # The crew's wait runs down through this row.
            text = replace(text, x=width - 2, anchor="end")
        self._drawing.texts.append(text)

    def finish(self) -> Drawing:
        drawing, bottom = self._drawing, self._y + 12
        grid = [Stroke("station", ((x, self._top), (x, bottom))) for x in self._columns.values()]
        # Waits go under the marks and the legs that they join.
        own = sorted(drawing.strokes, key=lambda stroke: stroke.kind != "wait")
        drawing.strokes = [*self._shade, *grid, *own]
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

    def _leg(self, leg: Activity, key: str) -> None:
        self._y += _LEG_ROW
        start, end, y = self._columns[leg.origin], self._columns[leg.destination], self._y
        self._wait_until(start, y)
        self._at = end, y
        self._drawing.strokes.append(Stroke(leg.kind, ((start, y), (end, y)), key, title_of(leg)))
        left, right = sorted(((start, leg.start), (end, leg.end)))
        self._drawing.texts += [
            Text("time", duty_clock(left[1]), left[0] - 5, y + 4, "end", _SIZE, key),
            Text("train", leg.train, self._between(left[0], right[0]), y - 5, "middle", _SIZE, key),
            Text("time", duty_clock(right[1]), right[0] + 5, y + 4, "start", _SIZE, key),
        ]

    def _between(self, left: float, right: float) -> float:
        """The middle of a leg, or beside it if a station's line is there."""
        crossed = [x for x in self._columns.values() if left <= x <= right]
        middle = len(crossed) // 2
        return (crossed[middle - 1] + crossed[middle]) / 2

    def _on_the_spot(self, leg: Activity, key: str) -> None:
        """Shunting, or a train that comes round to where it left."""
        self._y += _LEG_ROW
        x, y = self._columns[leg.origin], self._y
        self._wait_until(x, y)
        self._drawing.strokes.append(Stroke(leg.kind, ((x - 7, y), (x + 7, y)), key, title_of(leg)))
        self._beside("train", f"{leg.train} {hours_of(leg)}", x, key)

    def _standby(self, turn: Activity, key: str) -> None:
        self._y += _LEG_ROW
        x, y = self._columns[turn.origin], self._y
        self._wait_until(x, y)
        self._drawing.strokes.append(
            Stroke(turn.kind, ((x, y - 8), (x, y + 8)), key, title_of(turn))
        )
        self._beside("train", f"{name_of(turn)} {turn.train} {hours_of(turn)}", x, key)

    def _clock(self, station: str, mark: str, name: str, time: int) -> None:
        x, y = self._note(station, "clock", f"{name} {duty_clock(time)}")
        self._drawing.strokes.append(clock_mark(mark, x, y))

    def _stay(self, stay: Activity) -> None:
        timed = stay.kind in ("pull_out", "pull_in")
        words = f"{name_of(stay)} {hours_of(stay) if timed else length(stay.length)}"
        x, y = self._note(stay.destination, "work" if stay.is_labour else "rest", words)
        self._stroke(stay.kind, (x, y - 6), (x, y + 6))

    def _note(self, station: str, kind: str, words: str) -> tuple[float, float]:
        self._y += _NOTE_ROW
        x = self._columns[station]
        self._wait_until(x, self._y)
        self._beside(kind, words, x)
        return x, self._y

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
