"""The tables of a case and of a plan."""

from dataclasses import replace
from functools import partial

from solver.messages import msg
from solver.rules import RULES_TABLE, whole_between
from solver.tables.cells import CellError
from solver.tables.kinds import FLAG, MINUTES, MOMENT, NAME, NUMBER, NameIn, Words
from solver.tables.reader import Layout

_LOCO, _TYPE = NameIn("locos", "loco"), NameIn("types", "type")
_HEADINGS = {
    "task": ("task_id", "作業", "作業番号"),
    "loco": ("locomotive", "engine", "機関車", "機関車番号", "機番", "車番"),
    "type": ("loco_type", "class", "形式", "機種"),
    "types": ("allowed_types", "使用可能形式"),
    "order": ("sequence", "seq", "順序", "順番"),
    "cancelled": ("canceled", "運休"),
    "tandem": ("重連",),
    "ready": ("ready_at", "使用可能時刻"),
    "last_inspection": ("last_inspected", "前回検査"),
    "reserve": ("spare", "予備"),
    "home": ("home_station", "所属"),
    "inspection_hours": ("検査周期",),
    "begin": ("start", "開始", "開始時刻"),
    "duration": ("minutes", "所要時間", "検査時間"),
    "capacity": ("検査能力", "能力"),
    "buffer": ("余裕時間", "折返し時間"),
}
_layout = partial(Layout, headings=_HEADINGS)

TASKS = _layout(
    "tasks",
    ("task", "train", "from", "departure", "to", "arrival"),
    ("kind", "importance", "types", "loco", "order", "cancelled", "tandem"),
    needed=True,
    cells={
        **dict.fromkeys(("task", "train", "from", "to", "tandem"), NAME),
        **dict.fromkeys(("departure", "arrival"), MOMENT),
        **dict.fromkeys(("importance", "order"), NUMBER),
        "kind": Words({"haul": ("freight", "牽引", "貨物"), "light": ("単機", "回送")}),
        "loco": _LOCO,
        "cancelled": FLAG,
    },
    aliases=("作業", "牽引作業"),
    about=msg("Each haul or light run of the adjusted timetable, and its planned locomotive"),
)
# What entries.py adds to the tables. No template offers these columns.
DELAY, HELD = "entered_delay", "entered_hold"
OWN_DELAY, OWN_STATUS, OLD_STATUS = "entered_own_delay", "entered_status", "entered_over"
ENTERED_TASKS = replace(TASKS, optional=(*TASKS.optional, DELAY, HELD, OWN_DELAY))
LOCOS = _layout(
    "locos",
    ("loco", "type", "station", "ready", "last_inspection"),
    ("reserve", "home"),
    needed=True,
    cells={
        **dict.fromkeys(("loco", "station", "home"), NAME),
        **dict.fromkeys(("ready", "last_inspection"), MOMENT),
        "type": _TYPE,
        "reserve": FLAG,
    },
    aliases=("locomotives", "fleet", "機関車"),
    about=msg("Where and when each locomotive is free, and when it was last inspected"),
)
TYPES = _layout(
    "types",
    ("type", "inspection_hours"),
    needed=True,
    cells={"type": NAME, "inspection_hours": NUMBER},
    aliases=("形式",),
    about=msg("How long each type may run between inspections"),
)
INSPECTIONS = _layout(
    "inspections",
    ("loco", "order", "begin"),
    cells={"loco": _LOCO, "order": NUMBER, "begin": MOMENT},
    aliases=("検査", "検査計画"),
    about=msg("The planned inspections, numbered among each locomotive’s tasks"),
)
DEPOTS = _layout(
    "depots",
    ("station", "duration", "capacity"),
    cells={"station": NAME, "duration": MINUTES, "capacity": NUMBER},
    aliases=("機関区",),
    about=msg("Where inspections are done, how long they take, and how many fit in a span"),
)
CAPACITIES = _layout(
    "capacities",
    ("station", "from", "capacity"),
    cells={"station": NameIn("depots", "station"), "from": MOMENT, "capacity": NUMBER},
    aliases=("検査能力",),
    about=msg("A depot’s capacity in one span, where it is not the usual"),
)
STATIONS = _layout(
    "stations",
    ("station", "buffer"),
    cells={"station": NAME, "buffer": MINUTES},
    about=msg("A station’s own least time between an arrival and a departure"),
)
RULES = replace(
    RULES_TABLE, optional=(), about=msg("The period, limits and costs, if not the usual")
)
LAYOUTS = (TASKS, LOCOS, TYPES, INSPECTIONS, DEPOTS, CAPACITIES, STATIONS, RULES)

SEQUENCES = Layout(
    "sequences",
    ("loco", "order", "kind"),
    ("task", "begin"),
    cells={"loco": NAME, "order": NUMBER, "task": NAME, "begin": MOMENT},
)
UNCOVERED = Layout("uncovered", ("task",), ("reason",), cells={"task": NAME})

parse_order = whole_between(-(10**9), 10**9)
parse_delay = whole_between(-24 * 60, 72 * 60)


def minutes_entered(text: str) -> int:
    """What is no delay, as an upload could make it, counts as none."""
    try:
        return parse_delay(text or "0")
    except CellError:
        return 0
