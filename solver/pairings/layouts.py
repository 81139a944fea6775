"""The tables of a case and of a plan."""

from dataclasses import replace

from solver.messages import msg
from solver.rules import RULES_TABLE
from solver.tables.kinds import CLOCK, NAME, NUMBER, NUMBER_LIST, NameIn
from solver.tables.reader import Layout

_CREW = ("crew_id", "crew_name", "乗務員", "乗務員番号", "クルー", "組")

TRAINS = Layout(
    "trains",
    ("train", "from", "departure", "to", "arrival"),
    ("days", "cost"),
    needed=True,
    cells={
        **dict.fromkeys(("train", "from", "to"), NAME),
        **dict.fromkeys(("departure", "arrival"), CLOCK),
        "days": NUMBER_LIST,
        "cost": NUMBER,
    },
    headings={"days": ("running_days", "runs_on", "運転日")},
    aliases=("timetable", "trips", "列車", "列車一覧", "時刻表"),
    about=msg("Each train from end to end, and the days on which it runs"),
)
DEPOTS = Layout(
    "depots",
    ("depot",),
    needed=True,
    cells={"depot": NAME},
    about=msg("The stations where crews live"),
)
CREWS = Layout(
    "crews",
    ("crew", "depot"),
    ("crew_cost", "short_penalty", "pairing_cost"),
    cells={
        "crew": NAME,
        "depot": NameIn("depots", "depot"),
        **dict.fromkeys(("crew_cost", "short_penalty", "pairing_cost"), NUMBER),
    },
    headings={"crew": _CREW},
    aliases=("乗務員", "乗務員一覧"),
    about=msg("The crews that there are. Without it, a depot has as many as it needs"),
)
CREW_COSTS = Layout(
    "crew_costs",
    ("crew", "train", "cost"),
    cells={"crew": NameIn("crews", "crew"), "train": NameIn("trains", "train"), "cost": NUMBER},
    headings={"crew": _CREW},
    aliases=("乗務員別費用",),
    about=msg("What it costs extra for a crew to be on a train"),
)
LAYOUTS = (TRAINS, DEPOTS, CREWS, CREW_COSTS, replace(RULES_TABLE, optional=()))

PAIRINGS = Layout("pairings", ("pairing", "seq", "train", "day", "role"))
ASSIGNMENTS = Layout("assignments", ("pairing", "crew"))
UNCOVERED = Layout("uncovered", ("train", "day"), ("reason",))
VARIANT = Layout("variant", ("setting", "value"))
