"""Whatever is reported, at whatever hour, the run reads the past that the board shows."""

import random

import pytest

from app.models import Replan
from app.pages.replanning.board_page import board_of, steps_of
from app.services.plans.crew_plan import crew_plan
from tests.app.pages.dates.world import looked_up
from tests.app.pages.replanning.world import (
    TAXI,
    correct,
    issued,
    landslide_world,
    open_board,
    scripts,
    struck,
)


def board_now(site, path):
    with site.sessions() as session:
        return board_of(session, session.get(Replan, int(path.rpartition("/")[2])))


def hours_of(case):
    return {key: (b.available, b.clock_in) for key, b in case.basic_duties.items()}


def report_something(site, path, rng, minute):
    board = board_now(site, path)
    key = rng.choice(
        [key for key, row in board.rows.items() if row.position.on_duty] or [*board.rows]
    )
    missed = rng.choice(["", *(step.start for step in steps_of(board.case, key)[-2:])])
    until = "{}:{:02}".format(*divmod((minute + rng.randrange(5, 200)) % 1440, 60))
    said = rng.choice(("elsewhere", "late", "late", "gone"))
    form = {"station": rng.choice([*board.case.stations]), "until": until, "missed": missed}
    assert correct(site, path, key, said, **form).status_code in (303, 422)


@pytest.mark.parametrize(("seed", "start"), [(0, 510), (1, 1085), (2, 1690)])
def test_three_plannings_in_a_row(site, seed, start):
    world, rng, minute = landslide_world(site), random.Random(seed), start
    for number in range(3):
        day, time = 22 + minute // 1440, "{:02}:{:02}".format(*divmod(minute % 1440, 60))
        files = struck() | TAXI if number == 0 and day == 22 else None
        path = open_board(site, world, time, files, day=day, tomorrow="normal")
        for _ in range(2):
            report_something(site, path, rng, minute)
        shown = board_now(site, path).case
        made = looked_up(site, f"/plans/{issued(site, path)}", lambda _, plan: crew_plan(plan))
        assert made.case.worked == shown.worked
        assert hours_of(made.case) == hours_of(shown)
        for said in scripts(site, path).values():
            assert said.count(". ") <= 1
            assert "moved" not in said
        minute += rng.choice((0, 5, 60))
