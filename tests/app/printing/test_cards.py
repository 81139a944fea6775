"""What a driver reads on a printed card."""

import io
import re
from itertools import pairwise
from types import SimpleNamespace

from pypdf import PdfReader

from app.core.resources import DEMO
from app.printing.crew.cards import cards_pdf
from app.services.plans.crew_case import CrewCase
from app.services.plans.crew_plan import CrewPlan
from app.services.publishing.edition import Edition
from app.services.publishing.handout import Handout
from solver import crew
from solver.planner import Stop
from solver.tables import format_clock, load_tables, parse_files
from tests.support.cases import duty_of, leg, plan_of, tables_of

TIME = r"\d+:\d\d(?::\d\d)?(?: on day 2| the day before)?"
ROW = re.compile(rf"^({TIME}) ({TIME}) (\D.*) (\d+) min(?: (\d+) s)?$", re.MULTILINE)
RESTS = ("Break", "Lunch", "Dinner", "Sleep")


def printed(case, plan):
    """Each duty's card as text."""
    stored = SimpleNamespace(id=1, case=SimpleNamespace(synthetic=True))
    shown = CrewPlan(CrewCase(case, ()), plan)
    edition = Edition(stored, shown, Handout(("Synthetic",), None, ()), None)
    cards = {}
    for page in PdfReader(io.BytesIO(cards_pdf(edition, plan.duties))).pages:
        text = re.sub(" +", " ", page.extract_text())
        name = re.search(r"Duty (\w+)", text)[1]
        cards[name] = cards.get(name, "") + text + "\n"
    return cards


def labour_on(card):
    rows = (row for row in ROW.findall(card) if not row[2].startswith(RESTS))
    return sum(60 * int(minutes) + int(seconds or 0) for *_, minutes, seconds in rows)


def minute_of(time):
    hours, minutes = time.split()[0].split(":")
    return 60 * int(hours) + int(minutes)


def test_on_every_card_of_a_region_the_activities_add_up_to_the_stated_labour():
    case, stop = crew.read_case(load_tables(DEMO / "region-c")), Stop()

    def stop_when_full(progress):
        if progress.plan and not progress.plan.uncovered:
            stop.requested.set()

    plan = crew.solve(case, stop=stop, on_progress=stop_when_full)
    cards = printed(case, plan)
    assert not plan.uncovered
    assert len(cards) == len(plan.duties) > 40
    for duty in plan.duties:
        card = cards[duty.name]
        labour, rows = labour_on(card), ROW.findall(card)
        assert labour == crew.review_duty(case, duty).labour
        assert f"In all (labour {labour // 3600}h{labour // 60 % 60:02}) {labour // 60} min" in card
        assert all(minute_of(one[1]) == minute_of(other[0]) for one, other in pairwise(rows))
        for start, end, _what, minutes, _seconds in rows:
            assert minute_of(end) + 1440 * ("day 2" in end) - minute_of(start) == int(minutes)
        assert card.count("Report and sign on") == (2 if duty.kind == "overnight" else 1)
    assert all(word in "".join(cards.values()) for word in ("fetch", "stable", "aboard", "Sleep"))


def line_case(*calls):
    timetable = "\n".join(("train,station,arrival,departure", *calls))
    stations = "station,relief,rest,sleep\nA,yes,no,no\nB,yes,no,yes"
    trains = parse_files([("timetable.csv", timetable.encode())], {"small-hours": "morning"})
    return crew.read_case(tables_of(stations=stations, depots="depot,station\nP,A") | trains)


def test_seconds_are_kept_and_a_time_across_midnight_says_its_day():
    case = line_case("1,A,,15:00:40", "1,B,16:00:10,", "2,B,,0:10", "2,A,1:00:45,")
    legs = [leg("1 drive 1 A B 15:00:40 16:00:10"), leg("2 drive 2 B A 0:10 1:00:45")]
    duty = duty_of(case, "N", "P", legs)
    card = printed(case, plan_of(case, [duty]))["N"]
    assert "15:00:40 16:00:10 Drive 1 A → B 59 min 30 s" in card
    assert "16:15:10 23:50 Sleep + Dinner B" in card
    assert "23:50 the day before 0:10 Report and sign on B 20 min" in card
    assert "In all (labour 3h00 15 s)" in card
    assert labour_on(card) == crew.review_duty(case, duty).labour == 3 * 3600 + 15
    assert "after midnight" not in card


def test_a_long_list_repeats_its_day_overleaf_and_hours_past_24_are_explained():
    calls, legs = ["E,A,,24:10", "E,B,24:40,"], [leg("1 drive E A B 24:10 24:40")]
    for number in range(25):
        here, there = "AB" if number % 2 else "BA"
        start, end = (format_clock(60 * (time + 20 * number)) for time in (500, 510))
        calls += f"T{number},{here},,{start}", f"T{number},{there},{end},"
        legs.append(leg(f"2 drive T{number} {here} {there} {start} {end}"))
    case = line_case(*calls)
    card = printed(case, plan_of(case, [duty_of(case, "L", "P", legs)]))["L"]
    lists = [page for page in card.split("Duty L") if ROW.search(page)]
    assert [re.findall(r"^Day (\d)", page, re.MULTILINE)[0] for page in lists] == ["1", "2", "2"]
    assert len(ROW.findall(card)) == 4 + 25 + 24 + 2
    assert "24:30 is 0:30 on the next date" in lists[0]
