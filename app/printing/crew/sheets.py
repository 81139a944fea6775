"""A duty diagram that is too tall for a card, cut into parts."""

import math
from dataclasses import replace
from itertools import pairwise

from app.printing.diagrams.drawing import Drawing, Stroke

_HEADINGS = ("place", "place-name")


def sheets(drawing: Drawing, tallest: float) -> list[Drawing]:
    """It is cut between its rows. Each part gets the stations' names."""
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
