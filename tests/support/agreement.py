"""A small synthetic case with limits, skills, two places, beds, standby and a night's duty."""

from solver import crew
from solver.tables.cells import parse_clock
from tests.support.cases import leg, plan_of, tables_of

LIMITS = """name,measure,min,max,when,scope,depot,kind,penalty
Stay with it,changes,,0,,,,day,0.05
Distance,km,,64,,,,,
,labour,3:00,,duty_time>1:00,,,day,0.001
Work for P,km,200,,,total,,,0.01
Mean day,labour,,4:00,,mean,,day,
Few long days,duties,,25,duty_time>8:00,share,,day,0.4
"""
_LEGS = {
    "N": ("day", "22:05 30:10", "1 drive 1 A B 22:30 23:30", "2 drive 2 B A 5:00 5:55"),
    # It clocks in 20 minutes before it must.
    "S": ("day", "7:15 11:45", "1 standby Spare A A 8:00 11:00", "1 drive 3 A B 11:00 11:40"),
    "R": ("day", "13:50 16:05", "1 standby Late B B 14:00 16:00"),
    "O": ("overnight", "18:50 7:45", "1 drive 4 B A 19:00 19:40", "2 drive 5 A B 7:00 7:40"),
}


def agreement_tables(beds=1, **texts):
    own = {
        "stations": f"""station,name,relief,rest,sleep,line,km,beds,connection
            A,Akane,yes,yes,yes,Main,0,{beds},
            B,Biwano,yes,yes,no,Main,30,,4""",
        "depots": "depot,station,sign_on,sign_off\nP,A,25,\nP,B,10,5",
        "rules": """rule,value
            cross_midnight,yes
            return_to_sign_on,no
            max_extra_sign_on,30
            max_gap,360""",
        "timetable": """train,station,arrival,departure,working,needs
            2,B,,5:00,U,
            2,A,5:55,,U,
            5,A,,7:00,U,
            5,B,7:40,,U,
            3,A,,11:00,V,diesel
            3,B,11:40,,V,
            4,B,,19:00,U,
            4,A,19:40,,U,
            1,A,,22:30,U,
            1,B,23:30,,U,""",
        "standby": "name,station,start,end\nSpare,A,8:00,11:00\nLate,B,14:00,16:00",
        "knowledge": "skill,depot\ndiesel,P\nsnow,P",
        "limits": LIMITS,
    }
    return tables_of(**own | texts)


def agreement(beds=1, **texts):
    """Its tables, the case, and a plan that is legal unless these change it."""
    tables = agreement_tables(beds, **texts)
    case = crew.read_case(tables)
    duties = [
        crew.Duty(name, "P", kind, *map(parse_clock, hours.split()), tuple(map(leg, legs)))
        for name, (kind, hours, *legs) in _LEGS.items()
    ]
    return tables, case, plan_of(case, duties)
