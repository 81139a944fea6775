"""Three synthetic duties whose every measure has been worked out by hand."""

from solver import crew
from tests.support.cases import duty_of, leg, plan_of, tables_of

TABLES = {
    "stations": """
        station,relief,rest,sleep,km
        H,yes,yes,no,0
        X,yes,yes,yes,40.5
        Y,yes,no,no,15
    """,
    "depots": "depot,station\nP,H\nQ,H",
    "transfers": "from,to,mode,minutes\nH,Y,taxi,20",
    "basic_duties": """
        duty,depot,kind,clock_in,clock_out
        D,P,day,5:50,20:00
        N,P,overnight,9:00,20:00
        T,P,day,22:00,29:00
    """,
    "rules": """
        rule,value
        max_duty_day,2000
        max_labour_day,2000
        max_duty_overnight,3000
        max_labour_overnight,3000
        max_early_clock_in,60
    """,
}
# 5:40 to 20:45, with breaks of 35, 70, 225 and 60 minutes: 515 minutes of labour.
DAY = [
    "1 transfer taxi H Y 6:00 6:20",
    "1 drive 1 Y X 6:40 8:00",
    "1 drive 2 X Y 8:35 10:00",
    "1 drive 3 Y X 10:12 11:30",
    "1 drive 4 X H 12:40 14:00",
    "1 drive 5 H X 17:45 18:45",
    "1 ride 6 X H 19:45 20:30",
]
# 9:40 to 18:15 the next day, with breaks of 75, 180, 65 and 210 minutes and 675 of sleep.
NIGHT = [
    "1 drive 11 H X 10:00 11:30",
    "1 drive 12 X H 12:45 14:00",
    "1 drive 13 H X 17:00 19:50",
    "2 drive 14 X H 7:40 10:55",
    "2 drive 15 H X 12:00 13:00",
    "2 drive 16 X H 16:30 18:00",
]
# 22:10 to 29:25 with no sleep, and a break of 110 minutes. It needs `cross_midnight`.
THROUGH = ["1 drive 21 H X 22:30 24:10", "2 drive 22 X H 2:00 5:10"]
LEGS = {"D": DAY, "N": NIGHT, "T": THROUGH}


def timetable(column="working", values=None):
    """Every train of the three duties, with a further column that has `values` for some."""
    rows = [f"train,station,arrival,departure,{column}"]
    for *_, train, origin, destination, start, end in map(str.split, DAY[1:] + NIGHT + THROUGH):
        value = (values or {}).get(int(train), "")
        rows += f"{train},{origin},,{start},{value}", f"{train},{destination},{end},,"
    return "\n".join(rows)


def stations(column, **values):
    header, *rows = TABLES["stations"].split()
    return "\n".join([f"{header},{column}", *(f"{row},{values.get(row[0], '')}" for row in rows)])


def case_with(overrides=None, **tables):
    return crew.read_case(tables_of(**TABLES | {"timetable": timetable()} | tables), overrides)


def duty_in(case, duty, *, name=None, depot="P", legs=None):
    rows = [leg(text) for text in legs or LEGS[duty]]
    return duty_of(case, name or duty, depot, rows, "day" if duty == "T" else None)


def verdict(duties, overrides=None, *, name=None, depot="P", legs=None, **tables):
    """On a plan of the duties whose letters are given."""
    case = case_with(overrides, **tables)
    found = [duty_in(case, duty, name=name, depot=depot, legs=legs) for duty in duties]
    return crew.check(case, plan_of(case, found))


def violations(*arguments, **keywords):
    return verdict(*arguments, **keywords).violations


def broken(*arguments, **keywords):
    return {violation.rule for violation in violations(*arguments, **keywords)}
