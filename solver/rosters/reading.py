"""A case from its tables."""

from collections.abc import Mapping, Sequence

from solver.messages import msg
from solver.rosters.case import DAY, HOUR, MOST_DUTIES, Case, Duty
from solver.rosters.layouts import DUTIES, HOLIDAY_DUTIES, LAYOUTS
from solver.rosters.layouts import RULES as RULES_TABLE
from solver.rosters.plan import MARKS
from solver.rosters.rules import RULES
from solver.rules import settings_of
from solver.tables import Tables
from solver.tables.cells import number_between, one_of, parse_clock
from solver.tables.reader import Names, Reader, Row, by_name

_minutes = number_between(0, 2 * DAY // 60)


def read_case(tables: Tables, overrides: Mapping[str, str] | None = None) -> Case:
    """Raise `BadInputError` with every fault. `overrides` replace rows of the rules table."""
    reader = Reader(tables)
    reader.recognise(LAYOUTS)
    duties = _duties(reader.rows(DUTIES))
    holiday_rows = reader.rows(HOLIDAY_DUTIES) or []
    holiday_duties = _duties(holiday_rows)
    _check_pairs(holiday_rows, holiday_duties, duties)
    rows = reader.rows(RULES_TABLE) or ()
    value = settings_of(reader, rows, RULES, Names("", None), overrides or {}).value
    reader.finish()
    days = [labour for duty in duties.values() for labour in duty.labour]
    spare, mean, most = map(value, ("spare_minutes", "mean_week_hours", "max_week_hours"))
    return Case(
        duties=duties,
        holiday_duties=holiday_duties,
        pattern=value("pattern"),
        fixed_pattern=value("fixed_pattern"),
        spare_lines=int(value("spare_lines")),
        spare_labour=sum(days) // len(days) if spare is None else spare,
        mean_week=mean and round(mean * HOUR),
        max_week=most and round(most * HOUR),
        min_rest=value("min_home_rest"),
        max_earlies=value("max_earlies_in_row"),
        max_nights=value("max_nights_in_row"),
        early_before=value("early_before"),
        night_after=value("night_after"),
    )


def _duties(rows: Sequence[Row] | None) -> dict[str, Duty]:
    if rows and len(rows) > MOST_DUTIES:
        message = msg("is one too many: a roster takes up to {most:,} duties", MOST_DUTIES)
        rows[MOST_DUTIES].fault("duty", message)
    return {name: _duty(name, row) for name, row in by_name(rows, "duty").items()}


def _duty(name: str, row: Row) -> Duty:
    if name in MARKS:
        row.fault("duty", msg("means a day with no duty in a roster. Rename the duty"))
    overnight = row.need("kind", one_of("day", "overnight"), "day") == "overnight"
    start, end = (row.need(column, parse_clock, 0) for column in ("clock_in", "clock_out"))
    end += DAY * overnight
    if row.ok and end < start:
        row.fault("clock_out", msg("is before the clock-in"))
    group = " ".join(filter(None, map(row.text, ("depot", "group"))))
    labour = _labour(row, start, end, overnight)
    return Duty(name, start, end, labour, group, row.text("weekday_duty"))


def _labour(row: Row, start: int, end: int, overnight: bool) -> tuple[int, ...]:
    """Where it is not given, it is the whole span, and is shared as midnight divides that."""
    whole, second = (row.get(column, _minutes, None) for column in ("labour", "labour_day_2"))
    span = end - start
    total = span if whole is None else round(60 * whole)
    if row.ok and total > span:
        row.fault("labour", msg("is longer than the time from clock-in to clock-out"))
    if not overnight:
        if second:
            row.fault("labour_day_2", msg("is only for an overnight duty"))
        return (total,)
    morning = total * min(end - DAY, span) // max(span, 1) if second is None else round(60 * second)
    if row.ok and morning > total:
        row.fault("labour_day_2", msg("is more than the whole duty's labour"))
    return total - morning, morning


def _check_pairs(
    rows: Sequence[Row], holiday_duties: Mapping[str, Duty], duties: Mapping[str, Duty]
) -> None:
    named = [row for row in rows if row.text("weekday_duty")]
    for name, row in by_name(named, "weekday_duty").items():
        row.name("weekday_duty", Names(msg("is not in the duties table"), duties or None))
        if (
            row.ok
            and duties
            and duties[name].overnight != holiday_duties[row.text("duty")].overnight
        ):
            row.fault("weekday_duty", msg("is another kind of duty, so they cannot share a day"))
