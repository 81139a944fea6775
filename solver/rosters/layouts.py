"""The tables of a case and of a roster."""

from dataclasses import replace

from solver.messages import msg
from solver.rules import RULES_TABLE
from solver.tables.kinds import CLOCK, MINUTES, NAME, NUMBER, Words
from solver.tables.reader import Layout

_KINDS = Words({"day": ("日勤",), "overnight": ("night", "泊", "泊まり", "泊り", "夜勤")})

DUTIES = Layout(
    "duties",
    ("duty", "kind", "clock_in", "clock_out"),
    ("labour", "labour_day_2", "depot", "group"),
    needed=True,
    cells={
        **dict.fromkeys(("duty", "depot", "group", "weekday_duty"), NAME),
        **dict.fromkeys(("clock_in", "clock_out"), CLOCK),
        **dict.fromkeys(("labour", "labour_day_2"), MINUTES),
        "kind": _KINDS,
    },
    aliases=("basic_duties",),
    about=msg("The duties on the roster, with their hours"),
)
HOLIDAY_DUTIES = replace(
    DUTIES,
    name="holiday_duties",
    optional=(*DUTIES.optional, "weekday_duty"),
    needed=False,
    aliases=(),
    about=msg("The duties that run on holidays instead"),
)
RULES = replace(RULES_TABLE, optional=())
LAYOUTS = (DUTIES, HOLIDAY_DUTIES, RULES)

ROSTER = Layout(
    "roster",
    ("day", "duty"),
    ("holiday_duty", "group"),
    needed=True,
    cells={"day": NUMBER, **dict.fromkeys(("duty", "holiday_duty", "group"), NAME)},
)
