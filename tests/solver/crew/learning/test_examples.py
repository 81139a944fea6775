"""What is learned from a synthetic metro's plan, and from changed copies of it."""

from dataclasses import replace
from itertools import pairwise

from solver import crew
from solver.crew.learning import learn
from solver.crew.learning.samples import Sample, Spread
from solver.crew.learning.settings import RuleValue
from solver.tables import format_clock
from tests.support.cases import (
    dated_plan,
    dated_tables,
    faults_of,
    tables_of,
    tiny_case,
    tiny_plan,
    tiny_tables,
)
from tests.support.metro import STATIONS, metro

TABLES, PLAN = metro()


def sentences(lessons):
    values = lessons.values()
    return [p.setting.sentence(values[p.key]) for p in lessons.proposals if p.key in values]


def learned_case(tables, duties):
    lessons = learn(tables, duties)
    return crew.read_case(lessons.tables | lessons.changed_tables(lessons.values()))


def signed(duty, before, after=5):
    clock_in, clock_out = duty.legs[0].start - 60 * before, duty.legs[-1].end + 60 * after
    return replace(duty, clock_in=clock_in, clock_out=clock_out)


def test_the_metros_style_is_learned():
    lessons = learn(TABLES, PLAN.duties)
    said = sentences(lessons)
    assert "In each depot, a duty may end at any of its places" in said
    meal = min(max(b.start - a.end for a, b in pairwise(duty.legs)) for duty in PLAN.duties)
    least = format_clock(meal - meal % 300)
    assert f"In each depot, day duties have a longest break of at least {least}; hard" in said
    assert "In each depot, day duties have at most 1 break; hard" in said
    assert not [text for text in said if "overnight" in text or "transfer" in text]
    case = learned_case(TABLES, PLAN.duties)
    assert set(case.depots["Metro"].homes) == set(STATIONS)
    assert case.depots["Metro"].station == "Ash"
    assert all(limit.scope == "duty" for limit in case.limits if limit.hard)
    longest = max(PLAN.duties, key=lambda duty: duty.clock_out - duty.clock_in)
    (length,) = (p for p in lessons.proposals if p.setting == RuleValue("max_duty_day"))
    assert length.evidence.startswith(f"Duty {longest.name} sets it")
    assert (length.exact, length.present) == (longest.clock_out - longest.clock_in, 720 * 60)
    assert length.rounded % 900 == 0
    assert 0 <= length.rounded - length.exact < 900


def test_learning_again_changes_nothing():
    first = learn(TABLES, PLAN.duties)
    assert learn(first.tables | first.changed_tables(first.values()), PLAN.duties).values() == {}


def test_depots_and_places_get_their_own_times_where_a_formula_gives_them():
    tables = TABLES | tables_of(depots="depot,station\nMetro,Ash\nEast,Elm")
    duties = [replace(signed(duty, 12), depot="East") for duty in PLAN.duties[:3]]
    duties += (signed(d, 27 if d.legs[0].origin == "Ash" else 17) for d in PLAN.duties[3:])
    depots = learned_case(tables, duties).depots
    assert [depots["Metro"].sign_on(station) / 60 for station in ("Ash", "Cove")] == [27, 17]
    assert depots["East"].rules.sign_on == 12 * 60
    assert {depot.rules.max_extra_sign_on for depot in depots.values()} == {0}


def test_a_part_is_tighter_only_if_chance_would_not_make_it_so():
    def tighter(own, others):
        duties = (replace(PLAN.duties[0], name=str(number)) for number in range(99))
        samples = [Sample(value, next(duties)) for value in (*own, *others)]
        return Spread(samples[: len(own)], True).is_tighter(Spread(samples, True), None)

    assert tighter(range(10), range(5, 25))
    assert not tighter(range(10), range(1, 12))
    assert not tighter(range(4), range(10, 90))


def test_stations_where_it_relieves_and_rests_are_flagged():
    rows = "\n".join(f"{name},no,no,no" for name in STATIONS)
    tables = TABLES | tables_of(stations=f"station,relief,rest,sleep\n{rows}")
    lessons = learn(tables, PLAN.duties)
    assert lessons.left_out == ()
    assert "Crews may change at Cove" in sentences(lessons)
    assert "Crews may take a break at Cove" in sentences(lessons)
    assert not [text for text in sentences(lessons) if " km" in text]


def test_a_station_where_it_sleeps_is_flagged_and_given_beds():
    sleeper = next(duty for duty in tiny_plan().duties if duty.kind == "overnight")
    bed = crew.review_duty(tiny_case(), sleeper).sleep.station
    rows = [f"{s.id},{int(s.relief)},{int(s.rest)},no,0" for s in tiny_case().stations.values()]
    tables = tiny_tables(stations="\n".join(["station,relief,rest,sleep,beds", *rows]))
    stations = learned_case(tables, tiny_plan().duties).stations
    assert [(s.id, s.beds) for s in stations.values() if s.sleep] == [(bed, 1)]


def test_a_station_with_quick_changes_does_not_loosen_the_others():
    rows, duties = ["train,station,arrival,departure"], []
    for number, station in enumerate(["Bay", "Cove", "Dale"] * 6):
        out = 6 * 3600 + 600 * number
        back = out + 1200 + 60 * (number // 3 + (3 if station == "Bay" else 12))
        legs = (
            crew.Leg(1, "drive", f"{number}A", "Ash", station, out, out + 1200),
            crew.Leg(1, "drive", f"{number}B", station, "Ash", back, back + 1200),
        )
        for leg in legs:
            rows.append(f"{leg.train},{leg.origin},,{format_clock(leg.start)}")
            rows.append(f"{leg.train},{leg.destination},{format_clock(leg.end)},")
        duties.append(signed(crew.Duty(str(number), "Metro", "day", 0, 0, legs), 20))
    case = learned_case(TABLES | tables_of(timetable="\n".join(rows)), duties)
    assert {s.id: s.connection for s in case.stations.values() if s.connection} == {"Bay": 180}
    assert case.depots["Metro"].rules.min_connection == 12 * 60


def test_a_plan_of_day_duties_rules_out_overnight_ones_if_crews_could_sleep():
    rows = "\n".join(f"{name},yes,yes,yes" for name in STATIONS)
    tables = TABLES | tables_of(stations=f"station,relief,rest,sleep\n{rows}")
    case = learned_case(tables, PLAN.duties)
    assert crew.Limit("duties", most=0, kind="overnight") in case.limits


def test_a_duty_that_no_rules_could_allow_is_named_and_left_out():
    first, second, third, fourth, fifth, *rest = PLAN.duties
    wrong = replace(first.legs[0], start=first.legs[0].start + 60)
    spoilt = [
        replace(first, legs=(wrong, *first.legs[1:])),
        replace(second, legs=(second.legs[0], *second.legs[2:])),
        replace(third, depot="Nowhere"),
        replace(fourth, clock_in=fourth.legs[0].start + 60),
        replace(fifth, legs=()),
    ]
    lessons = learn(TABLES, [*spoilt, *rest])
    assert lessons.duties == tuple(rest)
    assert [v.subject for v in lessons.left_out] == [f"duty {duty.name}" for duty in spoilt]
    rules = ["timetable", "continuity", "depot", "sign_on", "days"]
    assert [violation.rule for violation in lessons.left_out] == rules
    assert learn(TABLES, spoilt).groups == {}


def test_a_day_duty_through_the_night_is_allowed():
    plan = tiny_plan()
    night = next(duty for duty in plan.duties if duty.kind == "overnight")
    through = replace(night, kind="day", clock_out=night.clock_out + 24 * 3600)
    case = learned_case(tiny_tables(basic_duties=None), [through])
    assert case.depots[night.depot].rules.cross_midnight
    assert crew.review_duty(case, through).violations == ()


def test_a_dated_case_is_refused():
    (fault,) = faults_of(learn, dated_tables(), dated_plan().duties)
    assert (fault.table, "a day that repeats" in fault.message) == ("dates", True)
