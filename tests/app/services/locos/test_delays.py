import pytest

from app.services.locos.delays import DelayForm, with_delay
from solver import locos
from solver.engine.moments import written
from solver.errors import BadInputError
from tests.solver.locos.small_fleets import at, tiny_tables


def leg(train, origin, departure, destination, arrival, day=2, **more):
    ends = {"from": origin, "departure": at(departure, day), "to": destination}
    return {"train": train, **ends, "arrival": at(arrival, day), **more}


TABLES = tiny_tables(
    tasks={
        "X1": leg("9", "South", "07:00", "Mid", "08:00", tandem="X"),
        "X1b": leg("9", "South", "07:00", "Mid", "08:00", tandem="X"),
        "X2": leg("9", "Mid", "08:30", "North", "09:30"),
        "Y1": leg("9", "South", "07:00", "Mid", "08:00", day=3),
        "Y2": leg("9", "Mid", "08:30", "North", "09:30", day=3),
        "R": leg("3", "North", "05:00", "Mid", "07:00", loco="A1", order="0"),
        "Done": leg("0", "North", "04:00", "Mid", "05:00"),
    },
    locos={"A1": {"ready": at("07:00")}},
)


def typed(task, delay="", **ticks):
    return DelayForm(task=task, delay=delay, **ticks)


def entered(*forms):
    tables = TABLES
    for form in forms:
        tables = with_delay(tables, form)
    return locos.read_case(tables)


def moved(case):
    before = entered().timetable
    shifts = {name: task.arrival - before[name].arrival for name, task in case.timetable.items()}
    return {name: shift for name, shift in shifts.items() if shift}


@pytest.mark.parametrize("text", ["90", "1:30", "９０"])
def test_a_delay_reaches_the_tandem_and_the_later_tasks_but_not_the_next_day(text):
    assert moved(entered(typed("9", text))) == {"X1": 90, "X1b": 90, "X2": 90}


def test_a_delay_can_be_kept_to_one_task_and_then_replaced_or_taken_back():
    first = typed("X1", "90", onward=False)
    assert moved(entered(first)) == {"X1": 90, "X1b": 90}
    assert moved(entered(first, typed("X1", "20"))) == {"X1": 20, "X1b": 20, "X2": 20}
    assert moved(entered(first, typed("X1", ""))) == {}


def test_a_cancellation_can_be_taken_back():
    cancelled = typed("X2", cancelled=True)
    assert "X2" not in entered(cancelled).scope.tasks
    assert "X2" in entered(cancelled, typed("X2")).scope.tasks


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
