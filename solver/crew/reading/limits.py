"""The `limits` table, to limits and back."""

import re
import unicodedata
from collections.abc import Iterable
from functools import partial
from typing import cast, get_args

from solver.crew.cells import BOTH, DEPOT, DUTY_CELLS, MEASURE_WORDS, SCOPE
from solver.crew.checking.measures import MEASURES, Unit
from solver.crew.limits import Condition, Limit, Scope, Sign
from solver.crew.plan_tables import parse_kind
from solver.crew.reading.calendar import UNDATED, Calendar
from solver.crew.rules import MAX_COST
from solver.messages import msg
from solver.tables import Table, format_clock
from solver.tables.cells import CellError, hint, number_between, one_of
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import NUMBER, VALUE
from solver.tables.reader import Layout, Names, Reader, Row
from solver.tables.spelling.numbers import readings
from solver.tables.spelling.times import bare_readings, is_fraction_of_day, seconds_of
from solver.tables.spelling.words import fold, plain

LIMITS = Layout(
    "limits",
    ("measure",),
    ("name", "min", "max", "when", "scope", "depot", "kind", "penalty"),
    cells={
        "min": VALUE,
        "max": VALUE,
        "scope": SCOPE,
        "depot": DEPOT,
        "kind": DUTY_CELLS["kind"],
        "penalty": NUMBER,
    },
    about=msg("The railway’s own limits on duties, hard or at a price"),
    key=("name", "measure", "when", "scope", "depot", "kind"),
    strict=True,
    dating=WHEN,
)
# In a table's units. The search adds metres and seconds up in 32 bits.
MOST_AMOUNT = 1_000_000
_SIGNS = {"≥": ">=", "≧": ">=", "=>": ">=", "≤": "<=", "≦": "<=", "=<": "<="}
_AND = re.compile(r"\sand\s|かつ", re.IGNORECASE)
_TERM = re.compile(r"([^<>=]+)([<>]=?)([^<>=]+)")
_NAMES = {fold(word): name for name in MEASURES for word in (name, *MEASURE_WORDS.get(name, ()))}
_UNITS = {Unit.MINUTES: "minutes|mins|min|分", Unit.KM: "km|キロ", Unit.COUNT: "回"}
_parse_scope = one_of(*cast(tuple[Scope, ...], get_args(Scope)))


def read_limits(
    reader: Reader, depots: Names, calendar: Calendar = UNDATED
) -> list[tuple[Limit, Row]]:
    """The limits that have no fault of their own, each with its row."""
    found = [(_limit(row, depots, calendar), row) for row in reader.rows(LIMITS) or ()]
    return [(limit, row) for limit, row in found if row.ok]


def limits_table(limits: Iterable[Limit]) -> Table:
    return LIMITS.table([cells[c] for c in LIMITS.every_column] for cells in map(cells_of, limits))


def cells_of(limit: Limit) -> dict[str, str]:
    """A limit's row, which reads back as the same limit."""
    unit = MEASURES[limit.measure].unit
    when = (f"{c.measure}{c.sign}{MEASURES[c.measure].unit.written(c.amount)}" for c in limit.when)
    return {
        "measure": limit.measure,
        "name": limit.name,
        "min": "" if limit.least is None else unit.written(limit.least),
        "max": "" if limit.most is None else unit.written(limit.most),
        "when": BOTH.join(when),
        "scope": "" if limit.scope == "duty" else limit.scope,
        "depot": limit.depot,
        "kind": limit.kind,
        "penalty": "" if limit.penalty is None else f"{limit.penalty:.12g}",
    }


def _limit(row: Row, depots: Names, calendar: Calendar) -> Limit:
    measure = row.need("measure", parse_measure, "")
    scope: Scope = row.get("scope", _parse_scope, "duty")
    # What the ends mean depends on both, so a slip in either is the one fault.
    parse_end = parse_percent if scope == "share" else partial(parse_amount, measure)
    least, most = (row.get(end, parse_end, None) for end in ("min", "max")) if row.ok else (0, 0)
    limit = Limit(
        measure,
        least,
        most,
        when=row.get("when", parse_when, ()),
        scope=scope,
        depot=row.name("depot", depots) if row.text("depot") else "",
        kind=row.get("kind", parse_kind, ""),
        penalty=row.get("penalty", number_between(0, MAX_COST), None),
        name=row.text("name"),
        row=row.number,
        dates=calendar.only(row),
    )
    if row.ok:
        _check_sense(limit, row)
    return limit


def _check_sense(limit: Limit, row: Row) -> None:
    if limit.least is None and limit.most is None:
        row.fault("max", msg("is blank, and so is min. A limit needs one or both"))
    elif limit.least is not None and limit.most is not None and limit.least > limit.most:
        row.fault("min", msg("is above the max, {most}", row.text("max")))
    if limit.scope == "share" and limit.measure != "duties":
        row.fault("measure", msg("must be duties in a share. Put the measure under when"))
    elif limit.scope == "share" and not limit.when:
        row.fault("when", msg("is blank, so the share is always 100%. Say which duties it counts"))
    elif limit.measure == "duties" and limit.scope in ("duty", "mean"):
        for column, end in (("min", limit.least), ("max", limit.most)):
            if row.ok and (end or 0) > 1:
                message = msg("is over 1, but each duty counts as one. To count them, use a total")
                row.fault(column, message)


def parse_measure(text: str) -> str:
    if fold(text) not in _NAMES:
        raise CellError(msg("is not a measure") + hint(text, MEASURES))
    return _NAMES[fold(text)]


def parse_amount(measure: str, text: str) -> float:
    """Seconds, metres or a count."""
    unit = MEASURES[measure].unit
    if unit.size == 60 and is_fraction_of_day(text):
        time = format_clock(bare_readings(text)["days"])
        raise CellError(msg("looks like a time that has lost its format. Write {time}", time))
    number = re.sub(f"(?:{_UNITS.get(unit, '')})$", "", plain(text)).strip()
    if readings(number) or (unit.size != 60 and ":" not in text):
        return round(number_between(0, MOST_AMOUNT)(number) * unit.size, 6)
    if unit.size != 60:
        raise CellError(msg("is a time, but {measure} is a number", measure))
    found = re.fullmatch(r"([0-9]{1,5})(:[0-9:]+)", text)
    if not found or (seconds := seconds_of(f"0{found[2]}")) is None:
        raise CellError(msg("is not minutes, or hours and minutes such as 8:00"))
    seconds += int(found[1]) * 3600
    number_between(0, MOST_AMOUNT)(str(seconds / 60))
    return float(seconds)


def parse_percent(text: str) -> float:
    return number_between(0, 100)(text.rstrip("%％ "))


def parse_when(text: str) -> tuple[Condition, ...]:
    text = unicodedata.normalize("NFKC", text)
    for typed, sign in _SIGNS.items():
        text = text.replace(typed, sign)
    conditions = tuple(_condition(term.strip()) for term in _AND.split(text))
    for one in conditions:
        for other in conditions:
            if one.measure == other.measure and _exclude(one, other):
                raise CellError(msg("can never hold: no {measure} meets both ends", one.measure))
    return conditions


def _condition(term: str) -> Condition:
    if not (found := _TERM.fullmatch(term)):
        raise CellError(
            msg(
                "is not a condition. Write a measure, one of < <= > >= and an amount, such as "
                "night>=3:00, and join several with and"
            )
        )
    name, sign, text = (part.strip() for part in found.groups())
    part = name
    try:
        measure, part = parse_measure(name), text
        return Condition(measure, cast(Sign, sign), parse_amount(measure, text))
    except CellError as error:
        raise CellError(msg('has "{part}", which {fault}', part, str(error))) from None


def _exclude(low: Condition, high: Condition) -> bool:
    if not (low.sign.startswith(">") and high.sign.startswith("<")):
        return False
    touching = (low.sign, high.sign) == (">=", "<=")
    return low.amount > high.amount or (low.amount == high.amount and not touching)
