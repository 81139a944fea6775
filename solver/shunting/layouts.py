"""The tables of a case and of a plan."""

from dataclasses import replace
from functools import partial

from solver.messages import msg
from solver.rules import RULES_TABLE
from solver.shunting.rules import PERSONAL
from solver.tables.kinds import FLAG, MOMENT, NAME, NUMBER, NameIn, Words
from solver.tables.reader import Layout

_HEADINGS = {
    "task": ("task_id", "作業", "作業番号"),
    "train": ("emu", "unit", "trainset", "編成", "編成番号"),
    "track": ("road", "番線", "線路"),
    "metres": ("meters", "distance", "距離"),
    "from": ("from_point", "乗車地点"),
    "to": ("to_point", "降車地点"),
    "penalty": ("ペナルティ",),
    "opens": ("open", "受付開始"),
    "closes": ("close", "受付終了"),
    "driver": ("運転士", "構内運転士"),
    "speed": ("歩行速度",),
    "near": ("near_end", "入口側"),
    "far": ("far_end", "奥側"),
    "arrive": ("arrival", "入線", "入線時刻"),
    "leave": ("departure", "出線", "出線時刻"),
}
_CLEAN = ("cleaning", "wash", "洗浄", "清掃")
_layout = partial(Layout, headings=_HEADINGS)

WALKWAYS = _layout(
    "walkways",
    ("from", "to", "metres"),
    needed=True,
    cells={"from": NAME, "to": NAME, "metres": NUMBER},
    aliases=("distances", "通路", "歩行距離"),
    about=msg("A two-way path between two points of the depot"),
)
TASKS = _layout(
    "tasks",
    ("task", "train", "kind", "from", "start", "to", "end"),
    ("penalty",),
    cells={
        **dict.fromkeys(("task", "train", "from", "to"), NAME),
        **dict.fromkeys(("start", "end"), MOMENT),
        "kind": Words({"shunt": ("shunting", "入換", "入換え"), "clean": _CLEAN}),
        "penalty": NUMBER,
    },
    aliases=("作業", "入換作業"),
    about=msg("Each movement that needs a driver. Give this, or else the schedule and the tracks"),
)
SCHEDULE = _layout(
    "schedule",
    ("train", "track", "arrive", "leave"),
    cells={"train": NAME, "track": NameIn("tracks", "track"), "arrive": MOMENT, "leave": MOMENT},
    aliases=("stays", "入換計画", "構内作業計画"),
    about=msg("Each stay of a train on a track"),
)
TRACKS = _layout(
    "tracks",
    ("track", "kind", "near", "far"),
    cells={
        **dict.fromkeys(("track", "near", "far"), NAME),
        "kind": Words(
            {"repair": ("検修", "検査"), "clean": _CLEAN, "stabling": ("storage", "留置")}
        ),
    },
    aliases=("番線", "線路"),
    about=msg("Each track, and the points at its ends. The near one is towards the entrance"),
)
WINDOWS = _layout(
    "windows",
    ("opens", "closes"),
    cells={"opens": MOMENT, "closes": MOMENT},
    aliases=("出勤時間帯",),
    about=msg("When drivers may sign in. Without it, at any time"),
)
DRIVERS = _layout(
    "drivers",
    ("driver",),
    PERSONAL,
    cells={"driver": NAME, **dict.fromkeys(PERSONAL, NUMBER)},
    aliases=("運転士",),
    about=msg("The drivers available, and any speed or cost of their own"),
)
RULES = replace(RULES_TABLE, optional=())
LAYOUTS = (WALKWAYS, TASKS, SCHEDULE, TRACKS, WINDOWS, DRIVERS, RULES)

DUTIES = Layout(
    "duties",
    ("driver", "sign_in", "sign_out"),
    ("point",),
    cells={"point": NAME, "driver": NAME, "sign_in": MOMENT, "sign_out": MOMENT},
)
ASSIGNMENTS = Layout(
    "assignments",
    ("driver", "task", "lounge"),
    ("point",),
    cells={"point": NAME, "driver": NAME, "task": NAME, "lounge": FLAG},
)
CANCELLED = Layout("cancelled", ("task",), ("reason",), cells={"task": NAME})
FRONTIER = Layout(
    "frontier",
    ("point", "drivers", "walking_metres", "imbalance"),
    cells={"point": NAME, **dict.fromkeys(("drivers", "walking_metres", "imbalance"), NUMBER)},
)
_LEVEL = ("available", "used", "cancelled", "cost", "lower_bound")
STAFFING = Layout("staffing", _LEVEL, cells=dict.fromkeys(_LEVEL, NUMBER))
PLAN_LAYOUTS = (DUTIES, ASSIGNMENTS, CANCELLED, FRONTIER, STAFFING)
