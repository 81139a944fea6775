"""The board, and what its corrections do to the plan."""

import re

import pytest

from app.services.plans.crew_plan import crew_plan
from tests.app.pages.dates.world import looked_up
from tests.app.pages.replanning.world import (
    TAXI,
    correct,
    issued,
    key,
    landslide_world,
    open_board,
    plan,
    scripts,
    struck,
)
from tests.app.sites import words

AT_8 = 8 * 3600


@pytest.fixture
def world(site):
    return landslide_world(site)


@pytest.fixture
def board(site, world):
    return open_board(site, world, files=struck() | TAXI, tomorrow="normal")


def shown(site, plan_id):
    return looked_up(site, f"/plans/{plan_id}", lambda _session, stored: crew_plan(stored))


def undo(site, board):
    return site.post(re.search(r'action="([^"]*/undo)"', site.get(board).text)[1])


def test_it_says_where_each_crew_is_and_what_it_has_left(site, world, board):
    page = site.read(board)
    # Of 9:00 of labour, 6:10 to 8:50 is gone, less a break. Of 3:30 of driving, 8:00 to 8:50.
    assert "1 102 架空 <b>一郎 Drives 6M, and is free at Akane at 8:50 6:40 2:40 15:00" in page
    assert "<b>一郎" not in site.get(board).text
    assert "2 101 At Biwano since 8:15 8:45 3:30" in page
    assert "4 103 Clocks in at Biwano at 17:30" in page
    night = site.read(open_board(site, world, "23:00", day=25))
    assert "Asleep at Akane until 5:05 on Sat 26 Sep" in night


def test_a_crew_at_another_station_goes_on_from_there_and_its_train_is_pointed_out(site, board):
    assert "Drive 6M B 8:00 → A 8:40" in site.read(f"{board}/crew?duty={key(1)}")
    assert correct(site, board, key(1), "elsewhere", station="D", missed=AT_8).is_redirect
    page = site.read(board)
    assert "At Daimon since 8:30" in page
    assert "1 trip is under way with no driver on record" in page
    legs = shown(site, plan(site, board)).duties[key(1)].legs
    assert [(leg.train, leg.destination) for leg in legs[:3]] == [
        ("3M", "C"),
        ("4M", "B"),
        ("moved", "D"),
    ]
    assert legs[3].origin == "D"

    assert undo(site.as_role("dispatcher", name="Second"), board).is_redirect
    assert "Drives 6M" in site.read(board)
    assert "Undone by Second" in site.read(f"{board}/crew?duty={key(1)}")


def test_a_late_crew_gets_nothing_before_its_time_whether_it_has_begun_or_not(site, board):
    correct(site, board, key(1), "late", until="10:00")
    correct(site, board, key(4), "late", until="18:00")
    assert "Late: at Akane from 10:00" in site.read(board)
    made = shown(site, plan(site, board))
    after = [leg for leg in made.duties[key(1)].legs if leg.start > 9 * 3600]
    assert min(leg.start for leg in after) >= 10 * 3600
    assert "11M" in {trip.train for trip in made.plan.uncovered}
    assert key(4) not in made.duties or made.duties[key(4)].clock_in >= 18 * 3600


def test_corrections_hold_in_the_next_planning_until_they_are_undone(site, world, board):
    correct(site, board, key(2), "gone")
    correct(site, board, key(1), "late", until="11:00")
    assert key(2) not in shown(site, issued(site, board)).duties
    assert key(2) not in scripts(site, board)
    assert correct(site, board, key(4), "gone").status_code == 409

    later = open_board(site, world, "09:30", tomorrow="normal")
    page = site.read(later)
    assert "2 101 Gone home" in page
    assert "Late: at Akane from 11:00" in page
    assert key(2) not in shown(site, plan(site, later)).duties
    undo(site, later)
    assert "At Akane since 9:30" in site.read(later)
    undo(site, later)
    assert "2 101 Has no work, and could clock in at Biwano" in site.read(later)
    assert shown(site, plan(site, later)).duties[key(2)].clock_in >= 9.5 * 3600


def test_a_crew_that_has_clocked_out_is_given_no_more(site, world):
    board = open_board(site, world, "14:05")
    assert "一郎 Clocked out" in site.read(board)
    assert not shown(site, plan(site, board)).case.basic_duties[key(1)].available


def test_a_correction_that_cannot_be_is_refused(site, board):
    for duty, form, fault in (
        (key(1), {"said": "elsewhere", "station": "Z"}, "one of the railway’s stations"),
        (key(1, 23), {"said": "elsewhere", "station": "C"}, "date has not begun"),
        (key(1), {"said": "late", "until": "8:00"}, "is not after the moment"),
        (key(1), {"said": "late", "until": "soon"}, "is not a time"),
        (key(1), {"said": "gone", "missed": "7"}, "no longer among the crew’s legs"),
        (key(1), {"said": "lost"}, "Say what has happened"),
    ):
        refused = correct(site, board, duty, **form)
        assert (refused.status_code, fault in words(refused)) == (422, True), fault
    assert "Corrected" not in site.read(board)


def test_two_dispatchers_see_each_others_corrections(site, board):
    def poll(stamp):
        return site.get(f"{board}?seen={stamp}", headers={"HX-Request": "true"})

    stamp = re.search(r"seen=(\w+)", site.get(board).text)[1]
    correct(site.as_role("dispatcher", name="Second"), board, key(2), "late", until="9:00")
    assert "Late until 9:00 Second at" in words(poll(stamp))
    unaware = correct(site, board, key(2), "gone", seen="seen")
    assert (unaware.status_code, "Someone has just corrected" in words(unaware)) == (409, True)
