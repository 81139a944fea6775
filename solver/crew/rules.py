"""The crew rules. Durations and times of day are whole seconds here, minutes in the tables."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, get_args

from solver.messages import msg
from solver.rules import Rule, Unit, grouped

MEALS = (msg("breakfast"), msg("lunch"), msg("dinner"))
Goal = Literal["fewest_crews", "lighter_duties", "least_change", "trade_offs"]


@dataclass(frozen=True)
class DepotRules:
    """Labour rules, which each depot may set for itself."""

    sign_on: int
    sign_off: int
    min_break: int
    min_connection: int
    transfer_margin: int
    max_gap: int
    max_duty_day: int
    max_duty_overnight: int
    max_labour_day: int
    max_labour_overnight: int
    min_rest_over_6h: int
    min_rest_over_8h: int
    max_continuous: int
    min_sleep: int
    breakfast_from: int
    breakfast_until: int
    breakfast_minutes_day: int
    breakfast_minutes_overnight: int
    lunch_from: int
    lunch_until: int
    lunch_minutes_day: int
    lunch_minutes_overnight: int
    dinner_from: int
    dinner_until: int
    dinner_minutes_day: int
    dinner_minutes_overnight: int
    earliest_clock_in: int
    latest_clock_out: int
    max_early_clock_in: int
    max_late_clock_out: int
    min_home_rest: int
    overnight_may_become_day: bool
    max_working_days: int | None
    min_meal_break: int = 40 * 60
    night_from: int = 22 * 3600
    night_until: int = 5 * 3600
    return_to_sign_on: bool = True
    cross_midnight: bool = False
    max_extra_sign_on: int = 0
    max_extra_sign_off: int = 0


@dataclass(frozen=True)
class CaseRules:
    """How trips are cut and what a plan costs, for the whole case."""

    min_relief_stop: int
    max_lookout: int
    pull_out: int
    pull_in: int
    cost_working_day: float
    cost_ride: float
    cost_transfer: float
    cost_early_hour: float
    early_before: int
    cost_uncovered: float
    goal: Goal
    spare_days_percent: float
    now: datetime | None = None
    until: datetime | None = None
    cost_stranded: float = 300.0
    cost_changed_duty: float = 0.0


_DAY = 24 * 60
_NO_LIMIT = 100_000
MAX_COST = 1_000_000


def _minutes(name: str, label: str, default: int, text: str, most: int = _DAY) -> Rule:
    return Rule(name, Unit.MINUTES, str(default), text, per_depot=True, most=most, label=label)


def _limit(name: str, label: str, default: int, text: str) -> Rule:
    return _minutes(name, label, default, text, _NO_LIMIT)


def _clock(name: str, label: str, default: str, text: str) -> Rule:
    return Rule(name, Unit.CLOCK, default, text, per_depot=True, label=label)


def _meal(meal: str, opens: str, closes: str, day: int, overnight: int) -> tuple[Rule, ...]:
    start, end = msg("Start of {meal}", meal), msg("End of {meal}", meal)
    by_day = msg("Time for {meal}, day duty", meal)
    by_night = msg("Time for {meal}, overnight duty", meal)
    free_by_day = msg("Unbroken free time for {meal} on a day duty", meal)
    free_by_night = msg("Unbroken free time for {meal} on each day of an overnight duty", meal)
    return (
        _clock(f"{meal}_from", start, opens, msg("When the {meal} window opens", meal)),
        _clock(f"{meal}_until", end, closes, msg("When the {meal} window closes", meal)),
        _minutes(f"{meal}_minutes_day", by_day, day, free_by_day),
        _minutes(f"{meal}_minutes_overnight", by_night, overnight, free_by_night),
    )


def _cutting(name: str, label: str, default: int, text: str, most: int = _DAY) -> Rule:
    return Rule(name, Unit.MINUTES, str(default), text, most=most, label=label)


def _cost(name: str, label: str, default: str, text: str) -> Rule:
    return Rule(name, Unit.COST, default, text, most=MAX_COST, label=label)


_EARLY = Rule(
    "early_before",
    Unit.CLOCK,
    "7:00",
    "A clock-in before this counts as early",
    label=msg("End of the early hours"),
)
# A table: each rule's values, and then its help.
# fmt: off
_DEFINITIONS = (
    *grouped(
        "Signing on and waiting",
        _minutes("sign_on", "Sign-on time", 20, "Time to get ready before a day's first leg"),
        _minutes("sign_off", "Sign-off time", 15, "Time to finish after a day's last leg"),
        _limit("min_break", "Shortest break", 20,
               "Shortest wait at a rest station that counts as a break"),
        _minutes("min_connection", "Shortest connection", 10,
                 "Shortest time to change from one vehicle to another"),
        _minutes("transfer_margin", "Wait after a transfer", 15,
                 "Shortest wait after a transfer, in case it runs late"),
        _limit("max_gap", "Longest wait", 240, "Longest wait between two legs of one day"),
        Rule("return_to_sign_on", Unit.FLAG, "yes", label="End where it began", per_depot=True,
             help="Whether a duty must clock out at the place where it clocked in", eases="down"),
        _minutes("max_extra_sign_on", "Extra time before", 0,
                 "How much sooner than its legs need a plan made elsewhere may clock in"),
        _minutes("max_extra_sign_off", "Extra time after", 0,
                 "How much later than its legs need a plan made elsewhere may clock out"),
    ),
    *grouped(
        "Length of a duty",
        _limit("max_duty_day", "Longest day duty", 720,
               "Longest day duty, from clock-in to clock-out"),
        _limit("max_duty_overnight", "Longest overnight duty", 1560,
               "Longest overnight duty, from clock-in to clock-out"),
        _limit("max_labour_day", "Most labour, day duty", 540, "Most labour in a day duty"),
        _limit("max_labour_overnight", "Most labour, overnight duty", 960,
               "Most labour in an overnight duty"),
        Rule("cross_midnight", Unit.FLAG, "no", label="Through the night", per_depot=True,
             help="Whether a day duty may go on to the next day's trains without a sleep"),
        replace(_clock("night_from", "Start of the night", "22:00",
                       "When the hours begin that limits count as night"), eases="up"),
        replace(_clock("night_until", "End of the night", "5:00",
                       "When the hours end that limits count as night"), eases="down"),
    ),
    *grouped(
        "Breaks and sleep",
        _minutes("min_rest_over_6h", "Breaks after 6 hours", 45,
                 "Total breaks owed in a day duty with over 6 hours of labour"),
        _minutes("min_rest_over_8h", "Breaks after 8 hours", 60,
                 "Total breaks owed in a day duty with over 8 hours of labour"),
        _limit("max_continuous", "Longest unbroken driving", 210,
               "Most driving without a break or the sleep"),
        _limit("min_sleep", "Shortest sleep", 300, "Shortest sleep in an overnight duty"),
    ),
    *grouped(
        "Meals",
        *_meal(MEALS[0], "5:00", "9:30", 0, 30),
        *_meal(MEALS[1], "11:00", "14:00", 50, 50),
        *_meal(MEALS[2], "17:00", "21:00", 40, 40),
        _limit("min_meal_break", "Shortest meal break", 40,
               "Shortest break that limits count as a meal break"),
    ),
    *grouped(
        "Hours and rosters",
        _clock("earliest_clock_in", "Earliest clock-in", "0:00", "No duty clocks in before this"),
        _clock("latest_clock_out", "Latest clock-out", "48:00",
               "No duty clocks out after this, on its last day's clock"),
        _limit("max_early_clock_in", "Early clock-in allowed", 0,
               "How long before its basic duty a duty may clock in"),
        _limit("max_late_clock_out", "Late clock-out allowed", 60,
               "How long after its basic duty a duty may clock out"),
        _limit("min_home_rest", "Shortest rest at home", 0,
               "Shortest rest at home between two duties of one crew member"),
        Rule("overnight_may_become_day", Unit.FLAG, "no", label="Overnight may become day",
             per_depot=True,
             help="Whether an overnight basic duty may be given a day duty on its first day"),
        Rule("max_working_days", Unit.DAYS, "none", label="Most working days", per_depot=True,
             most=_NO_LIMIT,
             help="Most working days that one depot's duties may take"),
    ),
    *grouped(
        "Cutting trips",
        _cutting("min_relief_stop", "Shortest relief stop", 0, most=_NO_LIMIT,
                 text="Shortest stop at which crews can change"),
        _cutting("max_lookout", "Longest stand aboard", 30, most=_NO_LIMIT,
                 text="Longest stand between trains with the crew aboard"),
        _cutting("pull_out", "Pull-out time", 0,
                 "Time to fetch the vehicle before a working's first train"),
        _cutting("pull_in", "Pull-in time", 0,
                 "Time to stable the vehicle after a working's last train"),
    ),
    *grouped(
        "Prices and aims",
        _cost("cost_working_day", "Price of a working day", "1",
              "Price of a working day; an overnight duty takes two"),
        _cost("cost_ride", "Price of a ride", "0.1", "Price of a ride as a passenger"),
        _cost("cost_transfer", "Price of a transfer", "0.3",
              "Price of a transfer that has no cost of its own"),
        _cost("cost_early_hour", "Price of an early hour", "0",
              msg("Price per hour of clocking in before {rule}", _EARLY.mention)),
        _EARLY,
        _cost("cost_uncovered", "Price of an uncovered trip", "100",
              "Price of a trip with no driver, per unit of importance"),
        _cost("cost_changed_duty", "Price of a changed duty", "0",
              "Price of each duty that is added, dropped or given other legs than before"),
        _cost("cost_stranded", "Price of a stranded crew", "300",
              "Price of a duty that has begun, and ends away from its depot"),
        Rule("goal", Unit.CHOICE, "fewest_crews", label="Goal", choices=get_args(Goal),
             help="What the search aims for"),
        Rule("spare_days_percent", Unit.PERCENT, "10", label="Spare working days", most=100,
             help="Working days above the minimum that lighter duties get, where a depot sets no "
             "cap"),
    ),
    *grouped(
        "Planning from now",
        Rule("now", Unit.MOMENT, "", label="Now",
             help="The earliest moment at which a change can take effect"),
        Rule("until", Unit.MOMENT, "", label="Until",
             help="Trips that start from this moment on need no driver"),
    ),
)
# fmt: on
RULES: dict[str, Rule] = {rule.name: rule for rule in _DEFINITIONS}


def limit(rules: DepotRules, name: str) -> str:
    """A rule with its value at a depot, for a message."""
    return RULES[name].at(getattr(rules, name))
