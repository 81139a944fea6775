"""No label overlaps another or leaves its drawing, and lines are found with or without `km`."""

import math
from dataclasses import replace
from itertools import combinations, product
from random import Random

import pytest

from app.core.i18n import speaking
from app.pages.crew.allowances import allowances
from app.printing.diagrams.labels import FONT_SIZE, text_width
from app.printing.diagrams.of_plan import plan_diagram
from app.printing.diagrams.plots import HEIGHT, POINT_RADIUS, WIDTH, histogram, scatter
from app.printing.diagrams.train_graph import train_graph
from app.services.plans.crew_case import CrewCase
from app.services.plans.crew_plan import CrewPlan
from app.services.plans.lines import Lines
from solver import crew
from solver.crew.trips import drive_legs
from solver.tables import load_tables
from tests.app.pages.crew.store import TINY, region
from tests.app.plans import BEST
from tests.support.cases import duty_of, tables_of
from tests.support.outside import shared_case


def shown_of(case, plan, closed=()):
    return CrewPlan(CrewCase(case, closed), plan)


def metro():
    """A real metro, with long names and no `line` or `km`. A duty drives a stretch of a working."""
    case = crew.read_case(load_tables(shared_case("hyderabad-cut")))
    vehicles = {}
    for trip in case.trips:
        vehicles.setdefault(trip.vehicle, []).append(trip)
    duties = [
        duty_of(
            case, str(number), "Nagole", [leg for t in trips[:14] for leg in drive_legs(case, t, 1)]
        )
        for number, trips in enumerate(vehicles.values())
    ]
    return shown_of(case, crew.Plan(tuple(duties), ()))


def normal_timetable():
    plan, tables = region()
    return shown_of(crew.read_case(tables), plan)


@pytest.fixture(scope="module", params=[normal_timetable, metro])
def shown(request):
    return request.param()


def apart(one, other):
    return one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]


@pytest.mark.parametrize(("language", "width"), [("en", 600), ("ja", 240)])
def test_a_duty_diagrams_labels_are_inside_it_and_apart(shown, language, width):
    for name in list(shown.duties)[::2]:
        with speaking(language):
            drawing = plan_diagram(shown, name, width)
        boxes = [text.box for text in drawing.texts]
        assert len(boxes) > 5
        for left, top, right, bottom in boxes:
            assert min(left, top, drawing.width - right, drawing.height - bottom) > -0.2
        assert all(apart(*pair) for pair in combinations(boxes, 2)), name


def corners(label):
    cos, sin = math.cos(math.radians(label.angle)), math.sin(math.radians(label.angle))
    half = text_width(label.text) / 2
    offsets = product((-half, half), (-1, FONT_SIZE * 0.8))
    return [(label.x + a * cos + up * sin, label.y + a * sin - up * cos) for a, up in offsets]


def separated(one, other):
    for angle in (one.angle, one.angle + 90, other.angle, other.angle + 90):
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        first, second = ([x * cos + y * sin for x, y in corners(each)] for each in (one, other))
        if max(first) <= min(second) or max(second) <= min(first):
            return True
    return False


def test_a_train_graphs_labels_are_inside_it_and_apart(shown):
    lines, review = shown.frozen.lines, shown.review(next(iter(shown.duties)))
    graph = train_graph(shown.case, lines, lines.all[0], shown.drivers, review, whole_day=False)
    assert len(graph.labels) > 100
    for label in graph.labels:
        assert all(0 <= x <= graph.axis.width and 0 <= y <= graph.height for x, y in corners(label))
    near = (pair for pair in combinations(graph.labels, 2) if abs(pair[0].x - pair[1].x) < 80)
    assert all(separated(*pair) for pair in near)
    assert all(apart(one.box, other.box) for one, other in combinations(graph.stations, 2))


def test_every_trip_is_on_some_lines_graph(shown):
    lines = shown.frozen.lines
    graphs = (train_graph(shown.case, lines, line, {}, None, True) for line in lines.all)
    drawn = {run.trip for graph in graphs for run in graph.runs}
    assert drawn - {None} == set(range(len(shown.case.trips)))


def test_a_duty_diagram_steps_down_from_station_to_station():
    drawing = plan_diagram(shown_of(TINY, BEST), "4")
    columns = {text.text: text.x for text in drawing.texts if text.kind == "place"}
    assert sorted(columns, key=columns.get) == ["A", "B", "C"]
    legs = [stroke.points for stroke in drawing.strokes if stroke.kind == "drive"]
    assert [(start[0], end[0]) for start, end in legs] == [
        (columns[origin], columns[destination]) for origin, destination in ("BC", "CB", "BA", "AB")
    ]
    assert [start[1] for start, _ in legs] == sorted({end[1] for _, end in legs})
    notes = [text.text for text in drawing.texts if text.kind in ("clock", "rest", "day")]
    assert notes == [
        "Clock-in 17:40",
        "Dinner 2h30",
        "Signed off 22:45",
        "Sleep 6h20",
        "Day 2",
        "Report 5:05",
        "Clock-out 6:35",
    ]


def test_a_branch_starts_at_its_junction_with_or_without_kilometres():
    case = normal_timetable().case
    expected = ["ABCDEFGHIJ", "EK", "EL", "FMNO"]
    measured = ["".join(line.places) for line in Lines(case).all]
    assert measured == expected
    bare = {name: replace(station, line="", km=None) for name, station in case.stations.items()}
    traced = Lines(replace(case, stations=bare)).all
    hops = [
        {*hop} for line in traced for hop in zip(line.places, list(line.places)[1:], strict=False)
    ]
    assert sorted(map(sorted, hops)) == sorted(
        sorted(w[n : n + 2]) for w in expected for n in range(len(w) - 1)
    )
    assert not any(line.in_km for line in traced)


def test_a_closed_section_joins_the_two_parts_of_a_line_and_is_shaded():
    bare = {name: replace(station, line="", km=None) for name, station in TINY.stations.items()}
    case = replace(TINY, stations=bare)
    assert sorted(len(line.places) for line in Lines(case).all) == [2, 3]
    shown = shown_of(case, BEST, [["C", "D"]])
    (line,) = shown.frozen.lines.all
    graph = train_graph(case, shown.frozen.lines, line, shown.drivers, shown.review("2"), True)
    ys = {text.text[-1]: round(text.y - 4) for text in graph.stations}
    (closed,) = graph.closed
    assert {round(closed.y), round(closed.y + closed.height)} == {ys["C"], ys["D"]}
    moving = [stroke.kind for stroke in graph.trace if stroke.kind != "wait"]
    assert moving == ["transfer", "drive", "drive", "transfer", "clock-in", "clock-out"]


def test_a_ring_line_and_a_yard_with_no_line_are_drawn():
    tables = tables_of(
        stations="station,relief,rest,sleep\nA,yes,no,no\nB,no,no,no\nC,no,no,no",
        depots="depot,station\nP,A",
        timetable="train,station,arrival,departure\n1,A,,6:00\n1,B,6:10,6:10\n1,C,6:20,6:20\n1,A,6:30,",
    )
    case = crew.read_case(tables)
    assert sum(len(line.places) - 1 for line in Lines(case).all) == 3
    shunting = {name: replace(train, type="task") for name, train in case.trains.items()}
    assert Lines(replace(case, trains=shunting)).all == []


def test_stations_that_only_transfers_reach_are_in_the_order_of_the_way_to_them():
    tables = tables_of(
        stations="station,relief,rest,sleep\n" + "".join(f"{s},yes,no,no\n" for s in "ZFEABCD"),
        depots="depot,station\nP,A",
        timetable="train,from,departure,to,arrival\n1,C,8:00,D,8:20",
        transfers="from,to,mode,minutes\nA,B,taxi,15\nB,C,bus,15\nF,E,taxi,5\nD,E,bus,5",
    )
    assert "".join(Lines(crew.read_case(tables)).order) == "ABCDEFZ"


def test_a_panel_shows_a_rule_as_missed_exactly_when_the_check_finds_it_broken():
    shown, rng, missed = normal_timetable(), Random(1), set()
    for duty in shown.duties.values():
        depot = shown.case.depots[duty.depot]
        listed = {each.rule for each in allowances(shown.case, duty, shown.review(duty.name))}
        drawn = {
            rule: round(getattr(depot.rules, rule) * rng.uniform(0.5, 2)) for rule in sorted(listed)
        }
        depots = {depot.name: replace(depot, rules=replace(depot.rules, **drawn))}
        case = replace(shown.case, depots=depots)
        review = crew.review_duty(case, duty)
        over = {each.rule for each in allowances(case, duty, review) if each.slack < 0}
        assert over == {violation.rule for violation in review.violations} & listed
        missed |= over
    assert len(missed) > 10


def test_points_that_coincide_are_drawn_apart_and_bins_count_everything():
    dots = scatter([(40, 400)] * 5, str).dots
    assert all(
        math.dist((a.x, a.y), (b.x, b.y)) > 2 * POINT_RADIUS for a, b in combinations(dots, 2)
    )
    assert all(0 <= dot.x <= WIDTH and 0 <= dot.y <= HEIGHT for dot in dots)
    bins = histogram([[-600, 0, 3599, 3600, 200_000], []], 3600).bins
    assert len(bins) <= 21
    assert [sum(each.counts[plan] for each in bins) for plan in (0, 1)] == [5, 0]
