"""Strokes and words at fixed places, in pixels from the top left, for a page or a print-out."""

from dataclasses import dataclass, field
from typing import Literal

from app.printing.diagrams.labels import FONT_SIZE, text_width

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Stroke:
    """A line through `points`. `kind` picks its look, and `key` names what it stands for."""

    kind: str
    points: tuple[Point, ...]
    key: str = ""
    title: str = ""

    @property
    def path(self) -> str:
        return "M" + " ".join(f"{round(x, 1):g} {round(y, 1):g}" for x, y in self.points)


@dataclass(frozen=True)
class Text:
    """`y` is the baseline."""

    kind: str
    text: str
    x: float
    y: float
    anchor: Anchor = "middle"
    size: int = FONT_SIZE
    key: str = ""

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        width = text_width(self.text, self.size)
        left = self.x - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return left, self.y - self.size * 0.9, left + width, self.y + self.size * 0.2


@dataclass
class Drawing:
    width: float
    height: float = 0
    strokes: list[Stroke] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)


def clock_mark(kind: str, x: float, y: float) -> Stroke:
    """As on a duty card: a ring for the clock-in, and a triangle for the clock-out."""
    ring = [(4, 0), (3.5, 2), (2, 3.5), (0, 4), (-2, 3.5), (-3.5, 2)]
    ring += [(-right, -down) for right, down in ring]
    corners = ring if kind == "clock-in" else [(0, -4), (4.5, 4), (-4.5, 4)]
    return Stroke(kind, tuple((x + right, y + down) for right, down in (*corners, corners[0])))
