import random
from dataclasses import replace

import pytest

from app.core.tables import digest_of
from app.services.locos.delays import DelayForm, with_delay
from solver import locos
from solver.engine.moments import written
from solver.errors import BadInputError
from solver.locos.entries import Entries, replaced
from solver.locos.layouts import LAYOUTS
from solver.tables import clean_tables, parse_files, zip_tables
from tests.solver.locos.small_fleets import at, tiny_tables


def leg(train, origin, departure, destination, arrival, day=2, **more):
    ends = {"from": origin, "departure": at(departure, day), "to": destination}
    return {"train": train, **ends, "arrival": at(arrival, day), **more}


TASKS = {
    "X1": leg("9", "South", "07:00", "Mid", "08:00", tandem="X"),
    "X1b": leg("9", "South", "07:00", "Mid", "08:00", tandem="X"),
    "X2": leg("9", "Mid", "08:30", "North", "09:30"),
    "X3": leg("9", "North", "10:00", "Far", "11:00"),
    "Y1": leg("9", "South", "07:00", "Mid", "08:00", day=3),
    "Y2": leg("9", "Mid", "08:30", "North", "09:30", day=3),
    "R": leg("3", "North", "05:00", "Mid", "07:00", loco="A1", order="0"),
    "Done": leg("0", "North", "04:00", "Mid", "05:00"),
}


def uploaded(ready="07:00", **changes):
    tasks = TASKS | {name: TASKS.get(name, {}) | cells for name, cells in changes.items()}
    return as_uploaded(tiny_tables(tasks=tasks, locos={"A1": {"ready": at(ready)}}))


def as_uploaded(tables):
    return clean_tables(parse_files([("case.zip", zip_tables(tables))]), LAYOUTS)


TABLES = uploaded()


def typed(task, delay="", **ticks):
    return DelayForm(task=task, delay=delay, **ticks)


def revised(*forms, tables=TABLES):
    for form in forms:
        tables = with_delay(tables, form)
    return tables


def entered(*forms, tables=TABLES):
    return locos.read_case(revised(*forms, tables=tables))


def cancelled(case):
    return {name for name, task in case.timetable.items() if task.cancelled}


def ready(tables):
    return written(locos.read_case(tables).locos["A1"].ready)[-5:]


def moved(case):
    before = entered().timetable
    shifts = {name: task.arrival - before[name].arrival for name, task in case.timetable.items()}
    return {name: shift for name, shift in shifts.items() if shift}


@pytest.mark.parametrize("text", ["90", "1:30", "９０"])
def test_a_delay_reaches_the_tandem_and_the_later_tasks_but_not_the_next_day(text):
    assert moved(entered(typed("9", text))) == {"X1": 90, "X1b": 90, "X2": 90, "X3": 90}


def test_a_delay_can_be_kept_to_one_task_and_then_replaced_or_taken_back():
    first = typed("X1", "90", onward=False)
    assert moved(entered(first)) == {"X1": 90, "X1b": 90}
    assert moved(entered(first, typed("X1", "20"))) == {"X1": 20, "X1b": 20, "X2": 20, "X3": 20}
    assert moved(entered(first, typed("X1", ""))) == {}


def test_a_cancellation_can_be_taken_back():
    cancel = typed("X2", cancelled=True)
    assert cancelled(entered(cancel)) == {"X2", "X3"}
    assert cancelled(entered(cancel, typed("X2"))) == set()


def test_a_delay_revives_no_leg_and_lowers_no_larger_delay():
    forms = typed("X2", "200", onward=False), typed("X3", cancelled=True), typed("X1", "30")
    case = entered(*forms)
    assert (moved(case), cancelled(case)) == ({"X1": 30, "X1b": 30, "X2": 200, "X3": 30}, {"X3"})
    assert moved(entered(*forms, typed("X1", "300")))["X2"] == 300
    assert moved(entered(*forms, typed("X1", "300"), typed("X1", "0"))) == {"X2": 200}
    assert cancelled(entered(*forms, typed("X3", "45"))) == {"X3"}


def test_an_uploaded_cancellation_outlasts_entries_until_it_is_reinstated():
    tables = uploaded(X3={"cancelled": "yes"})
    undone = revised(typed("X1", cancelled=True), typed("X1"), tables=tables)
    assert digest_of(undone) == digest_of(tables)
    reinstate = typed("X3", restore=True)
    assert cancelled(entered(reinstate, tables=tables)) == set()
    assert digest_of(revised(reinstate, reinstate, tables=tables)) == digest_of(tables)


@pytest.mark.parametrize(
    ("first", "then"),
    [(typed("X1", "30"), typed("X2", "0")), (typed("X1", cancelled=True), typed("X2"))],
)
def test_what_a_leg_has_from_an_earlier_one_is_taken_back_there(first, then):
    with pytest.raises(BadInputError, match=r"X1\. Change it there"):
        entered(first, then)


JOURNEYS = ((("X1", "X1b"), ("X2",), ("X3",)), (("Y1",), ("Y2",)), (("R",),))
LEGS = {legs[n][0]: (legs[n], sum(legs[n:], ())) for legs in JOURNEYS for n in range(len(legs))}


def random_forms(rng):
    """At most one delay and one cancellation for each leg."""
    delays = [
        typed(name, str(rng.choice((-20, 15, 90, 900))), onward=rng.random() < 0.6)
        for name in rng.sample(list(LEGS), rng.randint(1, 4))
    ]
    names = rng.sample(list(LEGS)[:-1], rng.randint(0, 3))
    return delays + [typed(name, cancelled=True, onward=rng.random() < 0.5) for name in names]


def expected(forms):
    delays, gone = {}, set()
    for form in forms:
        for name in LEGS[form.task][form.onward]:
            if form.cancelled:
                gone.add(name)
            else:
                delays[name] = max(int(form.delay), delays.get(name, -999))
    return delays, gone


@pytest.mark.parametrize("seed", range(20))
def test_entries_compose_in_any_order_outlast_uploads_and_are_undone_exactly(seed):
    rng = random.Random(seed)
    forms = random_forms(rng)
    tables, shuffled = revised(*forms), TABLES
    for form in rng.sample(forms, len(forms)):
        shuffled = with_delay(shuffled, form)
        source = rng.choice((TABLES, as_uploaded(shuffled)))
        names = rng.choice((["tasks"], ["locos"], ["tasks", "locos"], ["types"]))
        shuffled, _, dropped = replaced(shuffled, {name: source[name] for name in names})
        assert not dropped
    assert digest_of(shuffled) == digest_of(tables)
    while forms:
        case, (delays, gone) = locos.read_case(tables), expected(forms)
        assert (moved(case), cancelled(case)) == (delays, gone)
        assert case.locos["A1"].ready == case.timetable["R"].arrival
        form = forms.pop(rng.randrange(len(forms)))
        undo = typed(form.task, restore=True) if form.cancelled else typed(form.task, "0")
        tables = with_delay(tables, undo)
    assert digest_of(tables) == digest_of(TABLES)


def test_a_running_trains_delay_is_counted_once_whichever_table_is_replaced():
    late = revised(typed("R", "120"))
    same, kept, dropped = replaced(late, {"tasks": TABLES["tasks"]})
    assert (ready(same), kept, dropped) == ("09:00", ["R +120"], [])
    assert ready(revised(typed("R", "120"), tables=same)) == "09:00"
    for arrival, free in (("06:30", "07:00"), ("08:00", "08:00"), ("09:00", "09:00")):
        retimed = {"tasks": uploaded(R={"arrival": at(arrival)})["tasks"]}
        tables, kept, dropped = replaced(late, retimed)
        assert (ready(tables), kept, dropped) == (free, [], ["R +120"])
    for given, free, undone in (("07:10", "09:10", "07:10"), ("09:05", "09:05", "07:05")):
        tables, _, _ = replaced(late, {"locos": uploaded(given)["locos"]})
        assert (ready(tables), ready(revised(typed("R"), tables=tables))) == (free, undone)


def test_an_entry_is_dropped_if_a_leg_that_it_reaches_is_retimed():
    late = revised(typed("X2", "30"), typed("Y2", cancelled=True))
    new = uploaded(X3={"departure": at("10:30"), "arrival": at("11:30")})
    tables, kept, dropped = replaced(late, {"tasks": new["tasks"]})
    assert (kept, dropped) == (["Y2 ✕"], ["X2 +30"])
    case = locos.read_case(tables)
    assert (moved(case), cancelled(case)) == ({"X3": 30}, {"Y2"})


def test_once_the_start_has_passed_its_departure_only_a_late_trains_arrival_moves():
    late = revised(typed("Y1", "60"))
    rules = tiny_tables(rules={"start": {"value": at("08:30", 3)}, "period_hours": {"value": "1"}})
    fleet = tiny_tables(locos={name: {"reserve": "yes"} for name in ("A1", "A2")})
    tables, _, _ = replaced(late, {"rules": rules["rules"], "locos": fleet["locos"]})
    task = entered(typed("Y1", "100"), tables=tables).timetable["Y1"]
    assert (written(task.departure), written(task.arrival)) == (at("08:00", 3), at("09:40", 3))


def test_delays_as_the_first_release_stored_them_are_replaced_and_taken_back():
    def late(departure, arrival, minutes):
        return {"departure": at(departure), "arrival": at(arrival), "entered_delay": minutes}

    tables = uploaded(
        "09:00",
        R=late("05:00", "09:00", "120"),
        X1=late("08:00", "09:00", "60"),
        X1b=late("08:00", "09:00", "60"),
        X2=late("09:30", "10:30", "60"),
        X3=late("11:30", "12:30", "90"),
    )
    assert {name for name, one in Entries(tables).own.items() if one} == {"R", "X1", "X1b", "X3"}
    shifts = moved(entered(typed("X1", "10"), tables=tables))
    assert shifts == {"R": 120, "X1": 10, "X1b": 10, "X2": 10, "X3": 90}
    undone = revised(typed("R"), typed("X1"), typed("X3"), tables=tables)
    assert digest_of(undone) == digest_of(TABLES)
    again, _, dropped = replaced(tables, {"tasks": TABLES["tasks"]})
    assert (ready(again), dropped) == ("09:00", [])
    assert ready(revised(typed("R"), tables=again)) == "07:00"


def test_a_train_under_way_arrives_later_and_so_frees_its_locomotive_later():
    case = entered(typed("R", "60"), typed("R", "300"))
    assert written(case.timetable["R"].departure) == at("05:00")
    assert written(case.timetable["R"].arrival) == written(case.locos["A1"].ready) == at("12:00")
    assert "A1" in [one.loco for one in locos.missed_trains(case)]


@pytest.mark.parametrize(
    ("form", "field", "words"),
    [
        (typed(""), "task", "Name the train"),
        (typed("X11"), "task", "Did you mean “X1”?"),
        (typed("Done", "5"), "task", "arrived before"),
        (typed("X1", "soon"), "delay", "whole minutes"),
        (typed("X1", "1.5"), "delay", "whole minutes"),
        (typed("X1", "-90"), "delay", "before the period"),
        (typed("R", cancelled=True), "cancelled", "only its delay"),
    ],
)
def test_a_refusal_names_its_field(form, field, words):
    with pytest.raises(BadInputError) as raised:
        entered(form)
    (fault,) = raised.value.faults
    assert fault.column == field
    assert words in fault.message


def test_a_download_that_a_spreadsheet_has_altered_keeps_its_entries_or_is_refused():
    late = revised(typed("X2", "-10"))
    tasks = late["tasks"]
    shouted = replace(tasks, columns=tuple(name.upper() for name in tasks.columns))
    tables, kept, _ = replaced(late, {"tasks": as_uploaded(late | {"tasks": shouted})["tasks"]})
    assert (digest_of(tables), kept) == (digest_of(late), ["X2 -10"])
    rows = tuple(tuple("(10)" if cell == "-10" else cell for cell in row) for row in tasks.rows)
    with pytest.raises(BadInputError, match="entered_delay"):
        replaced(late, {"tasks": replace(tasks, rows=rows)})
