"""The kinds of cell that several of the crew planner's tables share."""

from datetime import date

from solver.messages import msg
from solver.tables.cells import CellError, parse_date
from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.sheet import Sheet
from solver.tables.kinds import CLOCK, NAME, NameIn, Words
from solver.tables.timetables.midnight import end_after_midnight

STATION = NameIn("stations", "station", also="name")
DEPOT = NameIn("depots", "depot")
SCOPE = Words(
    {
        "duty": ("each", "each duty", "行路", "行路ごと"),
        "total": ("sum", "合計"),
        "mean": ("average", "平均"),
        "share": ("percent", "割合"),
    }
)
# A measure's other names: its label on the pages, in either language.
MEASURE_WORDS = {
    "duty_time": ("拘束時間",),
    "labour": ("labor", "労働時間"),
    "driving": ("driving time", "乗務時間"),
    "km": ("distance driven", "乗務距離"),
    "stint": ("time without a break", "休憩なしの連続勤務"),
    "meal_stint": ("time without a meal break", "食事休憩なしの連続勤務"),
    "breaks": ("number of breaks", "休憩回数"),
    "break_time": ("time in breaks", "休憩時間"),
    "longest_break": ("最長の休憩",),
    "sleep": ("length of sleep", "睡眠時間"),
    "night": ("time at night", "深夜勤務"),
    "changes": ("vehicle changes", "乗り継ぎ回数"),
    "rides": ("便乗",),
    "transfers": ("移動",),
    "overtime": ("超過勤務",),
    "clock_in": ("出勤",),
    "clock_out": ("退勤",),
    "duties": ("number of duties", "行路数"),
}
# Between the conditions of a limit.
BOTH = " and "

DUTY_CELLS = {
    "duty": NAME,
    "depot": DEPOT,
    "kind": Words(
        {
            "day": ("日勤", "日勤行路", "日帰り", "day duty"),
            "overnight": ("泊", "泊まり", "泊り", "泊行路", "泊まり行路", "泊勤", "overnight duty"),
        }
    ),
    "clock_in": CLOCK,
    "clock_out": CLOCK,
}
JOURNEY_CELLS = {"train": NAME, "from": STATION, "to": STATION, "start": CLOCK, "end": CLOCK}
LEG_CELLS = JOURNEY_CELLS | {
    "duty": NAME,
    "day": NAME,
    "activity": Words(
        {
            "drive": ("乗務", "運転"),
            "ride": ("便乗", "deadhead"),
            "transfer": ("移動",),
            "standby": ("待機", "予備", "spare"),
        }
    ),
}


def parse_calendar_date(text: str) -> date:
    """One that has days before and after it."""
    if not 1900 < (day := parse_date(text)).year < 9999:
        raise CellError(msg("is not a date. Write it as 2026-03-02"))
    return day


def mend_ticks(draft: Draft, _sheet: Sheet) -> Draft:
    """In a table that only ticks what is so, write out the no that a blank means."""
    columns = [draft.cells[name] for name in ("relief", "rest", "sleep")]
    if not any("no" in cells for cells in columns):
        for cells in columns:
            cells[:] = [cell or "no" for cell in cells]
    return draft


def mend_duties(draft: Draft, _sheet: Sheet) -> Draft:
    """A day duty from 15:00 to 0:30 ends at 24:30."""
    days = [y for y, kind in enumerate(draft.cells["kind"]) if kind == "day"]
    end_after_midnight(draft, "clock_in", "clock_out", days)
    return draft


def mend_journeys(draft: Draft, _sheet: Sheet) -> Draft:
    end_after_midnight(draft, "start", "end", range(len(draft.origins)))
    return draft
