from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from app.printing.diagrams.duty_chart import duty_chart
from app.printing.diagrams.labels import Label, spread, text_width
from app.services.plans.crew_case import CrewCase
from app.services.plans.crew_plan import CrewPlan
from solver import crew
from tests.app.plans import BEST
from tests.support.demo import example_tables

SHOWN = CrewPlan(CrewCase(crew.read_case(example_tables()), ()), BEST)
CHART = duty_chart(SHOWN, BEST.duties)
DAY_DUTY, TAXI_DUTY, OVERNIGHT = CHART.rows


def x(hours, minutes):
    return CHART.axis.x(hours * 3600 + minutes * 60)


def test_a_day_duty_shows_its_trains_rests_and_basic_hours():
    (line,) = DAY_DUTY.lines
    assert [label.text for label in line.trains] == ["3M", "4M", "6M", "7M", "9M", "10M"]
    assert line.clock_marks == [x(6, 10), x(13, 55)]
    assert (line.band.x, round(line.band.x + line.band.width, 1)) == (x(6, 0), x(14, 0))
    assert [(bar.kind, bar.x, bar.caption) for bar in line.bars if bar.kind != "drive"] == [
        ("aboard", x(7, 0), ""),
        ("break", x(7, 40), "20"),
        ("aboard", x(8, 40), ""),
        ("meal", x(9, 35), "Lunch 175"),
        ("aboard", x(13, 0), ""),
    ]


def test_a_transfer_is_labelled_with_its_mode():
    (line,) = TAXI_DUTY.lines
    assert line.trains[0].text == "taxi"
    assert [bar.x for bar in line.bars if bar.kind == "transfer"] == [x(8, 40), x(14, 20)]


def test_an_overnight_duty_sleeps_off_one_line_and_onto_the_next():
    evening, morning = OVERNIGHT.lines
    asleep, waking = ([bar for bar in line.bars if bar.kind == "sleep"] for line in OVERNIGHT.lines)
    assert asleep[0].title == "Sleep 6h20 at A (22:45–5:05 on day 2)"
    assert round(asleep[0].x + asleep[0].width) == CHART.axis.width
    assert (waking[0].x, waking[0].width) == (0, x(5, 5))
    assert (evening.clock_marks, morning.clock_marks) == (
        [x(17, 40), x(22, 45)],
        [x(5, 5), x(6, 35)],
    )
    assert [(bar.title, bar.x) for bar in morning.bars if bar.kind == "pull_out"] == [
        ("Pull-out 1M A 5:25–5:40", x(5, 25))
    ]
    assert (morning.band.x, morning.band.width) == (0, x(9, 0))


@settings(derandomize=True, deadline=None)
@given(st.lists(st.builds(Label, st.text(min_size=1, max_size=12), st.floats(0, 300)), max_size=30))
def test_labels_are_all_placed_inside_the_drawing_and_apart(labels):
    placed = spread(labels, 300)
    assert sorted(label.text for label in placed) == sorted(label.text for label in labels)
    for label in placed:
        assert min(label.x, 300 - label.x) >= text_width(label.text) / 2 - 0.1
    for one, other in combinations(placed, 2):
        room = (text_width(one.text) + text_width(other.text)) / 2
        assert one.tier != other.tier or abs(one.x - other.x) > room
