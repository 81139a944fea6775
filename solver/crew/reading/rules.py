"""The rules table of a crew case, in which a depot's rules may differ from date to date."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from datetime import date

from solver.crew.case import DAY
from solver.crew.dates import Date
from solver.crew.reading.calendar import Calendar
from solver.crew.rules import MEALS, RULES, DepotRules
from solver.messages import msg
from solver.rules import OVERRIDES, RULES_TABLE, Settings, settings_of
from solver.tables import format_clock
from solver.tables.reader import Names, Reader, Row
from solver.tables.table import key_of


def read_settings(
    reader: Reader, depots: Names, overrides: Mapping[str, str], calendar: Calendar
) -> tuple[Settings, dict[date, Settings]]:
    """Those of the whole case, and of each date that has rows of its own.

    On its dates, such a row takes the place of the one for the same rule and depot. An override
    takes the place of both.
    """
    general: list[Row] = []
    own: dict[Date, list[Row]] = {}
    for row in reader.rows(RULES_TABLE) or ():
        rule = RULES.get(key_of(row.text("rule")))
        if not (column := next(filter(row.text, RULES_TABLE.dating), "")):
            general.append(row)
        elif rule and not rule.per_depot:
            message = msg(
                "cannot have its own {rule}, which holds for the whole case", rule.citation
            )
            row.fault(column, message)
        else:
            for day in calendar.days_of(row):
                own.setdefault(day, []).append(row)
    settings = settings_of(reader, general, RULES, depots, overrides)
    forced = {key for key, (row, _) in settings.origins.items() if row.source == OVERRIDES}

    def with_rows(rows: tuple[Row, ...]) -> Settings:
        extra = settings_of(reader, rows, RULES, depots, {})
        keys = extra.values.keys() - forced
        values = settings.values | {key: extra.values[key] for key in keys}
        return Settings(RULES, values, settings.origins | {key: extra.origins[key] for key in keys})

    alike = {rows: with_rows(rows) for rows in dict.fromkeys(map(tuple, own.values()))}
    return settings, {day: alike[tuple(own[day])] for day in calendar.dates if day in own}


def depot_rules(settings: Settings, depots: Iterable[str]) -> dict[str, DepotRules]:
    """Each depot's, with a fault for those that cannot hold together."""
    _check_meals(settings, depots)
    _check_night(settings, depots)
    return {
        name: DepotRules(**{f.name: settings.value(f.name, name) for f in fields(DepotRules)})
        for name in depots
    }


def _check_meals(settings: Settings, depots: Iterable[str]) -> None:
    """A meal that does not fit in its window would make every duty illegal."""
    for depot in depots:
        for meal in MEALS:
            names = [f"{meal}_{x}" for x in ("from", "until", "minutes_day", "minutes_overnight")]
            opens, closes, *needs = (settings.value(name, depot) for name in names)
            if max(needs) > max(closes - opens, 0):
                longest = names[2 + needs.index(max(needs))]
                window = msg("{start} to {end}", format_clock(opens), format_clock(closes))
                rule, need = RULES[longest].citation, RULES[longest].show(max(needs))
                message = msg(
                    "leaves no room for {rule} {need} in the window from {window}",
                    rule,
                    need,
                    window,
                )
                blame(settings, [*names[:2], longest], depot, message)


def _check_night(settings: Settings, depots: Iterable[str]) -> None:
    """Nights that overlap would count some minutes twice."""
    names = ["night_until", "night_from"]
    for depot in depots:
        dawn, dusk = (settings.value(name, depot) for name in names)
        if abs(dawn - dusk) > DAY:
            window = msg("{start} to {end}", format_clock(dusk), format_clock(dawn))
            message = msg("makes a night from {window}, whose ends are over a day apart", window)
            blame(settings, names, depot, message)


def blame(settings: Settings, names: list[str], depot: str, message: str) -> None:
    """Fault the first of these rules that the case sets, unless one is at fault already."""
    origins = [origin for name in names if (origin := settings.origin(name, depot))]
    if all(row.ok for row, _ in origins):
        row, column = origins[0]
        row.fault(column, message)
