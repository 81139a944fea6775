"""Place a line of labels so that none overlaps another or leaves the drawing."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

FONT_SIZE = 10
_SPACE_BETWEEN = 3.0
_NUDGE = 6.0


@dataclass(frozen=True)
class Label:
    """Centred on `x`. Tier 0 is next to what it names; each further tier is one line away."""

    text: str
    x: float
    tier: int = 0


@lru_cache(maxsize=16384)
def text_width(text: str, size: int = FONT_SIZE) -> float:
    """No less than the width in Arial and the fonts that share its metrics."""
    return sum(map(_character_width, text)) * size


def _character_width(character: str) -> float:
    if character in "MWmw@%":
        return 0.95 if character in "W@" else 0.89
    if character in " .,:;ijlIft-()/'":
        return 0.34
    if character.isascii():
        return 0.78 if character.isupper() else 0.56 if character.isalnum() else 0.67
    return 1.0 if unicodedata.east_asian_width(character) in "WFA" else 0.85


def longest_that_fits(texts: Iterable[str], width: float) -> str:
    return next((text for text in texts if text_width(text) + 4 <= width), "")


def spread(labels: Iterable[Label], width: float, size: int = FONT_SIZE) -> list[Label]:
    """Nudge each label clear of the last, or move it to the first tier with room."""
    free_from: list[float] = []
    placed = []
    for label in sorted(labels, key=lambda label: label.x):
        half = text_width(label.text, size) / 2
        x = max(half, min(label.x, width - half))
        latest = min(x + _NUDGE, width - half) - half
        tier = next((n for n, free in enumerate(free_from) if free <= latest), len(free_from))
        if tier == len(free_from):
            free_from.append(0.0)
        x = max(x, free_from[tier] + half)
        free_from[tier] = x + half + _SPACE_BETWEEN
        placed.append(Label(label.text, round(x, 1), tier))
    return placed


def wrapped(text: str, width: float, size: int = FONT_SIZE) -> list[str]:
    """Lines that fit. They break at a space, or anywhere in a script that has none."""
    lines = [""]
    for piece in re.findall(r"(?:[!-~’“”]+|.)[、。）」 ]*", text):
        if lines[-1] and text_width(lines[-1] + piece, size) > width:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines]
