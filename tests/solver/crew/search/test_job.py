import time
from dataclasses import replace

import pytest

from solver import crew
from solver.crew.checking.duty import working_days
from solver.crew.search.job import Job
from solver.crew.search.model import Model
from solver.crew.search.objective import Objective
from solver.engine.clock import Clock
from tests.support.cases import tiny_case, tiny_plan


def test_a_slow_start_leaves_as_long_to_check_the_plan_in():
    now = time.monotonic()
    job = Job(tiny_case(), 0, Clock(started=now - 10, ends=now + 100), None)
    assert job.deadline.ends == now + 100
    assert job.clock.ends <= now + 91


@pytest.mark.parametrize("hours", [-2, 2])
def test_a_short_day_costs_as_much_as_a_long_one(hours):
    case = tiny_case()
    scope = Job(case, 0, Clock(), None).scope
    duty = next(duty for duty in tiny_plan().duties if working_days(duty) == 1)
    even = Objective(0.0, comfort=crew.review_duty(case, duty).labour, strain=0.1 / 3600**2)
    uneven = replace(even, comfort=even.comfort + hours * 3600)
    [plain], [strained] = (Model(scope, one).columns([duty]) for one in (even, uneven))
    assert strained.cost - plain.cost == pytest.approx(0.4)
