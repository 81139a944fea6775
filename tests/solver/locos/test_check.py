"""Each rule of the check: a plan that breaks it, and one that just keeps it."""

from dataclasses import replace

import pytest

from solver import locos
from solver.engine.moments import parse_minutes
from solver.locos import Inspection, Plan, Uncovered
from solver.tables import load_tables
from tests.solver.locos.small_fleets import TINY, at, tiny

BEST = locos.read_plan(load_tables(TINY / "plan"))


def inspection(clock, day=2):
    return Inspection(parse_minutes(at(clock, day)))


def plan(left=(), **sequences):
    return Plan({**BEST.sequences, **sequences}, tuple(map(Uncovered, left)))


def broken(case, checked=BEST):
    return [(one.rule, one.subject) for one in locos.check(case, checked).violations]


SWAPPED = plan(
    A1=(inspection("08:00"), "T4", "T5"),
    A2=("T2", "T1", inspection("14:30"), "T6"),
    B1=("standby:B1",),
)


@pytest.mark.parametrize(
    ("checked", "figures"),
    [
        (BEST, {"cost": 740, "changes": 4, "tight_changes": 1, "other_types": 1, "other_locos": 0}),
        (SWAPPED, {"cost": 1260, "extra_inspections": 1, "other_locos": 2, "locos_changed": 2}),
    ],
)
def test_figures(checked, figures):
    verdict = locos.check(tiny(), checked)
    assert not verdict.violations
    assert verdict.figures.items() >= figures.items()


def test_a_wait_of_just_tight_wait_is_not_tight():
    tight = [
        locos.check(tiny({"tight_wait": w}), BEST).figures["tight_changes"] for w in ("60", "61")
    ]
    assert tight == [0, 1]


def test_a_second_inspection_in_one_wait_is_extra():
    twice = plan(A1=("T1", inspection("14:00"), inspection("16:00"), "T6"))
    verdict = locos.check(tiny(depots={"South": {"capacity": "2"}}), twice)
    assert (verdict.violations, verdict.figures["extra_inspections"]) == ((), 1)


def test_a_convergence_task_weighs_more():
    figures = locos.check(tiny(), plan(["T1", "T6"], A1=())).figures
    assert (figures["uncovered"], figures["uncovered_importance"]) == (2, 12)


def test_place():
    assert broken(tiny(), plan(A2=("T2", "T5"))) == [("place", "A2")]


def test_time():
    assert broken(tiny({"buffer": "60"})) == []
    assert broken(tiny({"buffer": "61"})) == [("time", "B1")]
    assert broken(tiny(stations=("station,buffer", "North,61"))) == [("time", "B1")]


def test_time_after_an_inspection_needs_no_buffer():
    assert broken(tiny(), plan(A1=("T1", inspection("17:00"), "T6"))) == []
    assert broken(tiny(), plan(A1=("T1", inspection("17:01"), "T6"))) == [("time", "A1")]


def test_type():
    assert broken(tiny(tasks={"T4": {"types": "A;B"}})) == []
    assert broken(tiny(tasks={"T4": {"types": "A"}})) == [("type", "B1")]


def test_depot():
    assert broken(tiny(), plan(A2=("T2", "L8", inspection("15:00"), "T5"))) == [("depot", "A2")]
    assert broken(tiny(), plan(A1=("T1", inspection("14:00"), "T6"))) == []
    assert broken(tiny(), plan(A1=("T1", inspection("13:59"), "T6"))) == [("depot", "A1")]


def test_an_inspection_waits_for_the_start_and_for_another():
    case = tiny(locos={"A1": {"ready": at("01:00")}}, depots={"Mid": {"capacity": "2"}})
    for begins, faults in ((("06:00", "08:00"), 0), (("05:59",), 1), (("06:00", "07:59"), 1)):
        early = plan(A1=(*map(inspection, begins), *BEST.sequences["A1"]))
        assert broken(case, early) == [("depot", "A1")] * faults


def test_deadline():
    assert broken(tiny(locos={"A1": {"last_inspection": "2026-02-27 14:00"}})) == []
    late = tiny(locos={"A1": {"last_inspection": "2026-02-27 13:59"}})
    assert broken(late) == [("deadline", "A1")]


def test_capacity():
    closed = ("station,from,capacity", f"South,{at('23:59')},0")
    assert broken(tiny(capacities=closed)) == [("capacity", "South")]
    assert broken(tiny(capacities=(closed[0], f"South,{at('11:59')},0"))) == []


def test_a_convergence_task_comes_last():
    after = plan(A2=("T2", "L8", "T5", inspection("20:00")))
    assert broken(tiny(), after) == [("convergence", "A2")]


def test_a_convergence_task_needs_its_planned_type():
    assert broken(tiny(), plan(["standby:B1"], A2=("T2",), B1=("T4", "T5"))) == [
        ("convergence", "B1")
    ]


def test_a_convergence_task_needs_a_deadline_that_reaches_the_next_planned_inspection():
    assert broken(tiny(locos={"A2": {"last_inspection": at("08:00", 1)}})) == []
    short = tiny(locos={"A2": {"last_inspection": at("07:59", 1)}})
    assert broken(short) == [("deadline", "A2")]


def test_cover():
    both = plan(["T1", "T6"], A1=("L8",))
    assert broken(tiny(), both) == []
    assert broken(tiny({"light_max": "1"}), both) == [("cover", "L8")]
    assert broken(tiny(tasks={"L8": {"tandem": "L"}}), both) == [("cover", "L8")]
    assert broken(tiny(), plan(["T1", "T6"], A1=("T4",))) == [("cover", "T4")]


def test_tandem():
    case = tiny(tasks={"T1": {"tandem": "P"}, "T4": {"tandem": "P"}})
    assert broken(case, plan(["T1", "T6"], A1=())) == [("tandem", "T1")]
    assert broken(case, plan(["T1", "T4", "T6"], A1=(), B1=("standby:B1",))) == []


def test_scope():
    assert broken(tiny(), plan(Z9=())) == [("scope", "Z9")]
    assert ("scope", "B1") in broken(tiny(tasks={"L7": {"cancelled": "yes"}}))


def test_the_listing_is_exact():
    assert broken(tiny(), plan(["T1"], A1=())) == [("listing", "T6")]
    assert broken(tiny(), replace(BEST, uncovered=(Uncovered("T2"),))) == [("listing", "T2")]
    assert broken(tiny(), plan(["T1", "T1", "T6"], A1=())) == [("listing", "T1")]
