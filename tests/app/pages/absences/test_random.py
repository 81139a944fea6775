"""Whoever is absent, and whenever, mending leaves a rested person who is there on every duty."""

from datetime import timedelta
from random import Random

import pytest

from app.models import BasicPlan
from app.services.rosters.dates import dates_between
from tests.app.pages.absences.audit import faults_in_force
from tests.app.pages.absences.world import mend, offered, report, set_clock, sick_world
from tests.app.pages.dates.world import fitness, in_force, planned, publish, sep
from tests.app.pages.rosters.world import set_cell


def faults(site, world):
    with site.sessions() as session:
        basic, dates = session.get(BasicPlan, world.basic.id), dates_between(sep(9), sep(20))
        return list(faults_in_force(session, basic, dates, timedelta(hours=11)))


@pytest.mark.parametrize("seed", range(2))
def test_random_absences_are_mended(site, monkeypatch, seed):
    set_clock(monkeypatch, 7)
    rng, world = Random(seed), sick_world(site)
    publish(site, planned(site, world, 9, 15))
    assert not faults(site, world)
    seen = []
    for _ in range(2):
        for number in rng.sample(sorted(world.members), 2):
            first, leaves = rng.randint(10, 17), rng.choice(["", "", "06:00", "09:50", "19:30"])
            report(site, world, number, first, first + rng.randint(0, 2), from_time=leaves)
        set_cell(site, world, rng.choice(sorted(world.members)), rng.randint(10, 19), "sick")
        seen += faults(site, world)
        plans = []
        while offered(site, world):
            assert len(plans) < 4
            plans.append(mend(site, world))
            assert publish(site, plans[-1]).status_code == 303
            assert {"staffed", "legal", "current"}.isdisjoint(fitness(site, plans[-1]).shortfalls)
        # One who is absent with no work to lose still gets a notice that says so.
        for plan in {each for each in in_force(site, world, 9, 20).values() if each}:
            assert publish(site, plan).status_code == 303
        assert faults(site, world) == []
    assert any(" misses " in fault for fault in seen)
