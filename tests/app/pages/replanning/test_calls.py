"""The call list: what it says, who may issue it, and what becomes of it an hour later."""

import io
import zipfile
from dataclasses import replace

import pytest
from pypdf import PdfReader

from app.models import StoredPlan
from app.services.plans.crew_plan import crew_plan
from solver import crew
from tests.app.pages.dates.world import fitness, in_force, looked_up, planned, publish
from tests.app.pages.replanning.world import (
    TAXI,
    correct,
    issue,
    issued,
    key,
    landslide_world,
    open_board,
    plan,
    scripts,
    send_form,
    struck,
    tell,
    without,
)
from tests.app.plans import FILES, finish_run
from tests.app.sites import id_in, words
from tests.support.outside import outside_check


@pytest.fixture
def world(site):
    return landslide_world(site)


@pytest.fixture
def board(site, world):
    return open_board(site, world, files=struck() | TAXI, tomorrow="normal")


def test_the_changed_crews_are_called_in_order_and_ticked_off(site, world, board):
    plan_id = plan(site, board)
    said = scripts(site, board)
    assert list(said) == [key(1), key(4)]
    assert said[key(1)].startswith("Instead of 7M at 8:55, go by taxi from Akane at ")
    assert said[key(1)].endswith("to Biwano. Then carry on as on your card, with 9M at 12:30.")
    assert said[key(4)].endswith("with 1M at 5:40 on Wed 23 Sep.")
    assert scripts(site, board, "ja")[key(1)].startswith("8:55 発の 7M は取りやめて、Akane を ")
    assert tell(site, board, key(1)).status_code == 409

    assert issue(site, board, plan_id, reason="").status_code == 422
    assert issue(site, board, plan_id).is_redirect
    assert in_force(site, world, 22, 22) == {22: f"/plans/{plan_id}"}
    assert fitness(site, f"/plans/{plan_id}").shortfalls == ["accepted"]
    second = site.as_role("dispatcher", name="Second")
    tell(second, board, key(1))
    tell(site, board, key(1))
    page = site.read(f"{board}/calls")
    assert ("Told 1 of 2" in page, "Second at" in page) == (True, True)
    assert "1 crew still to call" in site.read(world.incident.path)
    tell(site, board, key(1), told="")
    assert "Told 0 of 2" in second.read(f"{board}/calls")
    cards = PdfReader(io.BytesIO(site.get(f"{board}/cards.pdf").content)).pages
    assert ["taxi" in card.extract_text() for card in cards] == [True, True]


def test_the_outside_checker_accepts_the_plan_of_a_corrected_board(site, world, tmp_path):
    # It knows of no hours that are wider than the legs need, as that world's are.
    assert site.upload(FILES, to=f"{world.basic.path}/upload").is_redirect
    board = open_board(site, world, files=struck() | TAXI)
    correct(site, board, key(2), "late", until="9:00")
    correct(site, board, key(4), "gone")
    plan_id = plan(site, board)
    with site.sessions() as session:
        run = session.get(StoredPlan, plan_id).run.path
    for name, path in (("case", f"{run}/case.zip"), ("plan", f"/plans/{plan_id}/plan.zip")):
        zipfile.ZipFile(io.BytesIO(site.get(path).content)).extractall(tmp_path / name)
    assert outside_check(tmp_path / "case", tmp_path / "plan")["violations"] == []


def test_a_stranded_crew_is_on_top_with_its_way_home(site, world):
    board = open_board(site, world, files=struck(), tomorrow="normal")
    issued(site, board)
    first, said = next(iter(scripts(site, board).items()))
    assert (first, said.split(". ")[0]) == (key(1), "When 6M reaches Akane at 8:40, go no further")
    page = site.read(f"{board}/calls")
    assert "The quickest way home is a night at Akane" in page
    assert "a second day, on which its crew is not due at work" in page
    assert "Uncovered trips In the chart 9M Biwano 12:30" in page

    tell(site, board, key(1))
    later = open_board(site, world, "09:30", tomorrow="normal")
    plan(site, later)
    assert next(iter(scripts(site, later).items())) == (key(1), "")
    assert "Still stranded" in site.read(f"{later}/calls")


def test_an_hour_later_only_what_is_new_or_was_never_told_is_called(site, world, board):
    issued(site, board)
    first = scripts(site, board)
    tell(site, board, key(1))
    refused = send_form(site, world, "08:29")
    assert "A plan from Tue 22 Sep 8:30 has been issued" in words(refused)

    later = open_board(site, world, "09:30", struck("23D", "24D"), tomorrow="normal")
    assert site.read(later).count("Not yet told of the last plan") == 1
    issued(site, later)
    said = scripts(site, later)
    assert list(said) == [key(2), key(4)]
    assert said[key(4)] == first[key(4)]
    assert said[key(2)].startswith("After 22D at 10:35, go by taxi from Daimon at 11:")
    assert scripts(site, board) == first
    assert "A newer call list has replaced this one" in words(tell(site, board, key(4)))

    tell(site, later, key(2))
    last = open_board(site, world, "10:30", tomorrow="normal")
    plan(site, last)
    assert scripts(site, last) == {key(4): first[key(4)]}


def test_a_plan_from_a_board_that_has_changed_is_not_issued_by_any_way(site, world):
    board = open_board(site, world)
    old = plan(site, board, without())
    assert "Nobody needs a call" in site.read(f"{board}/calls")
    correct(site, board, key(4), "gone")
    for refused in (issue(site, board, old), publish(site, f"/plans/{old}")):
        assert (refused.status_code, "The board has changed" in words(refused)) == (409, True)
    new = plan(site, board, without(key(4)))
    assert "Another plan has taken the place" in words(issue(site, board, old))
    assert publish(site, f"/plans/{new}").headers["location"] == f"{board}/calls"
    assert "has already issued plan" in words(publish(site, f"/plans/{old}"))
    assert in_force(site, world, 22, 22) == {22: f"/plans/{new}"}


def test_nor_is_one_that_a_timetable_or_another_publication_has_overtaken(site, world):
    board = open_board(site, world, day=14)
    old = plan(site, board)
    site.upload(struck(), to=f"{world.two.path}/timetables/new")
    assert "A timetable, the rules or the crews have changed" in words(issue(site, board, old))
    new = plan(site, board)
    rival = planned(site, world, 15, 15)
    assert publish(site.as_role("dispatcher", name="Second"), rival).is_redirect
    assert "Second has since published plan" in words(issue(site, board, new))
    assert in_force(site, world, 14, 15) == {14: None, 15: rival}


def test_a_search_that_ran_out_of_time_can_be_given_longer_with_the_same_choices(site, board):
    def run(cut_short, **form):
        started = id_in(site.post(f"{board}/runs", data=form))
        finish_run(site, started, lambda case: replace(crew.solve(case), cut_short=cut_short))
        return site.get(f"{board}/calls").text

    assert "Plan again for up to" not in run(False)
    assert "Plan again for up to 180 s" in run(True)
    form = run(True, time_limit="5", soft_limits="yes").partition('<form id="longer"')[2]
    assert 'name="time_limit" value="60"' in form
    assert 'name="soft_limits" value="yes"' in form
    assert "Plan again for up to" not in run(True, time_limit="7200")


def test_soft_limits_are_set_aside_unless_asked_for_and_hard_ones_never(site, world):
    limits = b"name,measure,max,penalty\nComfort,changes,0,0.5\nLaw,driving,9:00,\n"
    upload = site.upload({"limits.csv": limits}, to=f"{world.railway.path}/upload")
    assert upload.is_redirect, words(upload)
    board = open_board(site, world)
    assert "Heed the soft limits" in site.read(board)
    for form, names in (({}, {"Law"}), ({"soft_limits": "yes"}, {"Law", "Comfort"})):
        (made,) = finish_run(site, id_in(site.post(f"{board}/runs", data=form)), without())
        case = looked_up(site, f"/plans/{made}", lambda _, stored: crew_plan(stored).case)
        assert {limit.name for limit in case.limits} == {"Overtime", *names}
        assert ("were set aside" in site.read(f"{board}/calls")) == (not form)
