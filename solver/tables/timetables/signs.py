"""What the words and marks in a printed timetable mean."""

import re
from functools import lru_cache

from solver.tables.cleaning.vocabulary import headings_for, markers
from solver.tables.spelling import times
from solver.tables.spelling.words import fold, plain

TRAIN, STATION, KM, NOTE = "train", "station", "km", "note"
ARRIVAL, DEPARTURE = "arrival", "departure"
OF_THE_TRAIN = ("working", "type", "importance", "needs")

_NOTES = (
    "種別, 列車種別, 列車名, 愛称, 号数, 行先, 行き先, 始発, 始発駅, 終着, 終着駅, 番線, 着番線, "
    "発番線, "
    "発着番線, 着発番線, のりば, 入線, 入線時刻, 記事, 備考, 運転日, 両数, 編成, 設備, 着発, 発着, "
    "前の掲載ページ, 次の掲載ページ, platform, plat, pl, track, note, notes, remarks, days, runs, "
    "service, operator, destination, origin, from, to, name, train name, train type, class, "
    "category, cars, forms, formed by, arr dep, dep arr, a d"
)
_MEANINGS = {
    fold(word): meaning
    for meaning, words in (
        *((c, (c, *headings_for(c))) for c in (TRAIN, STATION, KM, ARRIVAL, DEPARTURE)),
        *((column, (column, *headings_for(column))) for column in OF_THE_TRAIN),
        (
            TRAIN,
            (
                "trains",
                "station train",
                "train station",
                "駅名 列車番号",
                "駅 列車",
                "列車番号 駅名",
            ),
        ),
        (KM, ("miles", "distance", "mileage")),
        (NOTE, (*_NOTES.split(", "), *markers("direction"))),
    )
    for word in words
}
_PASSES = {"レ", "通過", "通", "pass", "passes", "✓", "ㇾ"}
_NO_CALL = re.compile(r"[|‖∥¦│┃‥.・･·•\-‐–—―ー─=↓↑⇓⇂↳↴┐└▼~〜*xv× ]+")
_SUFFIX = re.compile(
    r"(.+?)(?:\s*[(\[]([^()\[\]]+)[)\]]|[\s_:,.]+((?i:arr|dep)[A-Za-z]*|[ad])\.?|\s*([着発]))"
)


@lru_cache(maxsize=1 << 14)
def meaning(label: str) -> str | None:
    return _MEANINGS.get(fold(label))


def side_of(text: str) -> str | None:
    """Whether a mark beside a station heads its arrivals or its departures."""
    side = {"a": ARRIVAL, "d": DEPARTURE}.get(fold(text)) or meaning(text)
    return side if side in (ARRIVAL, DEPARTURE) else None


def split_side(label: str) -> tuple[str, str | None]:
    """The station and the side in `Akane arr`, `Akane (d)` or `茜 着`."""
    found = _SUFFIX.fullmatch(label[:200].replace("（", "(").replace("）", ")"))
    side = side_of(found[2] or found[3] or found[4]) if found else None
    return (found[1], side) if found and side else (label, None)


def time_in(cell: str, side: str) -> str:
    """One side's time from a cell that may hold both, on two lines or as `6:20/6:22`."""
    both = [part.strip() for part in re.split(r"[\n/]", cell)]
    return both[side == DEPARTURE] if len(both) == 2 and all(map(is_timelike, both)) else cell


def passes(text: str) -> bool:
    return plain(text) in _PASSES


@lru_cache(maxsize=1 << 14)
def is_mark(text: str) -> bool:
    """The train passes, goes another way, or does not run here."""
    return passes(text) or _NO_CALL.fullmatch(plain(text)) is not None


@lru_cache(maxsize=1 << 14)
def is_timelike(text: str) -> bool:
    if not any(map(str.isdigit, text[:40])):
        return False
    return ":" in text or times.seconds_of(text) is not None or bool(times.bare_readings(text))
