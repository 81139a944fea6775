"""Duty cards: a sheet for each temporary duty, with its station-by-station diagram."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from app.core.i18n import _
from app.core.i18n.formats import clock
from app.printing.crew import wording
from app.printing.crew.typeset import drawn, typeset
from app.printing.diagrams.drawing import Drawing, Stroke
from app.printing.diagrams.itinerary import length
from app.printing.diagrams.of_plan import plan_diagram
from app.services.publishing.edition import Edition
from solver import crew

# About the room that cards.typ has for a diagram, in points.
_WIDTH, _HEIGHT = 510, 600
# Points to a pixel. Words are 11 pixels high, and must stay legible in a cab.
_SMALLEST = 0.62
_HEADINGS = ("place", "place-name")


def cards_pdf(edition: Edition, duties: Iterable[crew.Duty]) -> bytes:
    cards = [_card(edition, duty) for duty in duties]
    return typeset("cards.typ", edition, _("Duty cards"), cards=cards, legend=wording.legend())


def _card(edition: Edition, duty: crew.Duty) -> dict[str, Any]:
    drawing = plan_diagram(edition.shown, duty.name, _WIDTH)
    if drawing.height > _HEIGHT:
        # It will be scaled down, so it may as well be wider.
        scale = max(_HEIGHT / drawing.height, _SMALLEST)
        drawing = plan_diagram(edition.shown, duty.name, int(_WIDTH / scale))
    return {
        "title": _("Duty %(duty)s", duty=duty.name),
        "lead": wording.line(_("Depot %(depot)s", depot=duty.depot), wording.kind_of(duty)),
        "facts": list(_facts(edition, duty)),
        "sheets": [drawn(sheet) for sheet in sheets(drawing, _HEIGHT / _SMALLEST)],
        "continued": _("Continued on the next page"),
    }


def _facts(edition: Edition, duty: crew.Duty) -> Iterator[tuple[str, str, str]]:
    """Each with its name, and a line to go beneath it."""
    case, review = edition.shown.case, edition.shown.review(duty.name)
    basic = case.basic_duties.get(duty.name)

    def was(time: int, next_day: bool = False) -> str:
        return _("Basic duty: %(time)s", time=clock(time) + " +1" * next_day)

    night = " +1" * (duty.kind == "overnight")
    yield _("Clock-in"), clock(duty.clock_in), was(basic.clock_in) if basic else ""
    before = was(basic.clock_out, basic.kind == "overnight") if basic else ""
    yield _("Clock-out"), clock(duty.clock_out) + night, before
    yield _("Labour"), length(review.labour), ""
    yield _("Breaks"), length(sum(span.length for span in review.breaks)), ""
    if sleep := review.sleep:
        yield _("Sleep"), length(sleep.length), case.stations[sleep.station].name


def sheets(drawing: Drawing, tallest: float) -> list[Drawing]:
    """A drawing that is too tall, cut between its rows. Each part gets the stations' names."""
    if drawing.height <= tallest:
        return [drawing]
    top = min(
        y for stroke in drawing.strokes if stroke.kind == "station" for _x, y in stroke.points
    )
    boxes = [text.box for text in drawing.texts if text.kind not in _HEADINGS]
    below = {math.ceil(box[3]) + 1 for box in boxes}
    gaps = sorted(y for y in below if not any(box[1] - 1 < y < box[3] + 1 for box in boxes))
    nights = [stroke.points[0][1] - 1 for stroke in drawing.strokes if stroke.kind == "day"]
    cuts, room = [top], tallest - top
    while (left := drawing.height - cuts[-1]) > room:
        aim = cuts[-1] + left / math.ceil(left / room)
        ahead = (y for y in gaps if y > cuts[-1])
        # Between the two days is best, if that leaves no more to cut.
        whole = [y for y in nights if drawing.height - room <= y <= cuts[-1] + room]
        cuts.append(whole[0] if whole else min(ahead, key=lambda y: abs(y - aim), default=aim))
    return [_slice(drawing, top, *ends) for ends in pairwise([*cuts, drawing.height])]


def _slice(drawing: Drawing, top: float, first: float, last: float) -> Drawing:
    shift = top - first

    def clipped(stroke: Stroke) -> Stroke:
        points = tuple((x, min(max(y, first), last) + shift) for x, y in stroke.points)
        return replace(stroke, points=points)

    def shows(stroke: Stroke) -> bool:
        heights = [y for _x, y in stroke.points]
        return min(heights) < last and max(heights) > first

    body = (t for t in drawing.texts if t.kind not in _HEADINGS and first < t.y <= last)
    texts = [text for text in drawing.texts if text.kind in _HEADINGS]
    texts += (replace(text, y=text.y + shift) for text in body)
    strokes = [clipped(stroke) for stroke in drawing.strokes if shows(stroke)]
    return Drawing(drawing.width, last + shift, strokes, texts)
