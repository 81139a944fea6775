"""Standby, places, wider hours and duties through the night, as they are drawn and handed out."""

from dataclasses import replace
from datetime import date

from app.printing.crew import wording
from app.printing.diagrams.duty_chart import duty_chart
from app.printing.diagrams.of_plan import plan_diagram
from app.printing.diagrams.train_graph import train_graph
from app.services.plans.crew_case import CrewCase
from app.services.plans.crew_plan import CrewPlan
from app.services.reviews.answers import answers
from app.services.reviews.measures import measure
from app.services.rosters.book import DutySet, Part
from app.services.rosters.regimes import Regime
from app.services.rosters.schedules import _worked
from app.services.rosters.successions import _later_end
from solver import crew
from tests.app.printing.test_cards import labour_on, printed
from tests.support.agreement import agreement

_, CASE, PLAN = agreement()
SHOWN = CrewPlan(CrewCase(CASE, ()), PLAN)
HOUR = 3600


def test_a_duty_through_the_night_is_one_line_of_the_chart():
    chart = duty_chart(SHOWN, PLAN.duties)
    (night,), (spare,) = (row.lines for row in chart.rows[:2])
    x = chart.axis.x
    assert night.clock_marks == [x(22 * HOUR + 300), x(30 * HOUR + 600)]
    assert x(30 * HOUR + 600) < chart.axis.width
    assert [(bar.title, bar.x) for bar in night.bars[1:]] == [
        ("Break B 23:30–5:00 on day 2", x(23.5 * HOUR)),
        ("Drive 2 B 5:00 → A 5:55", x(29 * HOUR)),
    ]
    assert [start for _trip, start, _end in night.trips] == [x(22.5 * HOUR), x(29 * HOUR)]
    assert spare.clock_marks[0] == x(7.25 * HOUR)
    assert (spare.bars[0].kind, spare.bars[0].title) == ("standby", "Standby Spare A 8:00–11:00")


def test_a_standby_is_no_train_on_the_graph_but_is_traced():
    lines = SHOWN.frozen.lines

    def graph(name):
        return train_graph(CASE, lines, lines.all[0], SHOWN.drivers, SHOWN.review(name), True)

    spare, night = graph("S"), graph("N")
    assert sorted(run.title[0] for run in spare.runs) == list("12345")
    assert {label.text for label in spare.labels} <= set("12345")
    assert [stroke.kind for stroke in spare.trace[:2]] == ["standby", "drive"]
    assert [stroke.kind for stroke in night.trace[2:4]] == ["wait", "wait"]
    assert night.trace[-1].points[0][0] == night.axis.x(6 * HOUR - 300)
    assert "Standby Late 14:00–16:00" in [text.text for text in plan_diagram(SHOWN, "R").texts]


def test_cards_add_up_and_give_the_places_the_limits_and_the_skills():
    cards = printed(CASE, PLAN)
    for duty in PLAN.duties:
        assert labour_on(cards[duty.name]) == SHOWN.review(duty.name).labour
    for part in ("through the night", "30:10", "23:30 5:00 on day 2 Break", "(penalty 0.05)"):
        assert part in cards["N"]
    assert "Report, day 2" not in cards["N"]
    for part in ("Clock-out / Biwano", "Standby Spare Akane 180 min", "Skills needed: diesel"):
        assert part in cards["S"]


def test_a_night_worked_in_place_of_an_overnight_duty_counts_against_its_second_date():
    basic = crew.BasicDuty("N", "P", "overnight", 21 * HOUR, 6 * HOUR)
    days = date(2026, 9, 7), date(2026, 9, 8)
    evening, morning = (Part(days[n], n + 1, DutySet(1, "", {}), basic) for n in (0, 1))
    regime = Regime("Phase", 1, *days, lambda: PLAN, lambda: CASE)
    day = _worked(evening, regime)
    done = wording.done_on(SHOWN, day)
    assert [each.train for each in done if each.leg] == ["1", "2"]
    assert list(wording.remarks(SHOWN, day, done)) == [
        "Clock in at Akane",
        "Through the night, until 6:10 on day 2",
        "Clock out at Akane",
        "Clock out 10 min later",
    ]
    assert _later_end(morning, regime) == "6:10"


def test_a_review_sees_no_connection_at_a_standby_or_a_sleep_and_keeps_a_stations_own():
    night, *others = (measure(CASE, duty) for duty in PLAN.duties)
    assert [each.connection for each in others] == [None] * 3
    assert (night.connection.least, night.connection.length) == (240, 5.5 * HOUR)
    tight = replace(night, connection=night.connection._replace(length=11 * 60))
    assert answers(CASE, "tight_connection", [tight], [tight]) == []
