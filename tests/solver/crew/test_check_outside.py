"""The product's check against the outside checker, on plans that are legal and nearly so."""

from dataclasses import replace
from random import Random

import pytest

from solver import crew
from solver.tables import load_tables, write_tables
from tests.support.cases import duty_of, plan_of
from tests.support.optimum import known
from tests.support.outside import outside_check_many, shared, shared_case
from tests.support.random_cases import random_tables


def mutated(rng, case, duties):
    """One small change to one duty, mostly with its hours put right afterwards."""
    place = rng.randrange(len(duties))
    duty = duties[place]
    legs = list(duty.legs)
    at = rng.randrange(len(legs))
    shift = rng.choice((-3600, -600, -60, 60, 600))
    match rng.randrange(9):
        case 0:
            del legs[at]
        case 1:
            legs = rng.choice((legs[:at], legs[at:]))
        case 2:
            legs[at] = replace(legs[at], activity=rng.choice(("drive", "ride")))
        case 3:
            legs[at] = replace(legs[at], start=abs(legs[at].start + shift))
        case 4:
            other = rng.choice(duties).legs
            legs = sorted(legs[:at] + list(other[rng.randrange(len(other)) :]), key=lambda x: x.day)
        case 5:
            duty = replace(duty, name=rng.choice([*case.basic_duties, "new"]))
        case 6:
            duty = replace(duty, depot=rng.choice(list(case.depots)))
        case 7:
            legs = [replace(x, activity="ride") if x.activity == "drive" else x for x in legs]
    changed = [duty_of(case, duty.name, duty.depot, legs)] if legs else []
    if changed and rng.random() < 0.05:
        changed = [replace(changed[0], clock_out=changed[0].clock_out + 60)]
    return [*duties[:place], *changed, *duties[place + 1 :]]


def tightened(rng):
    """One rule moved, so that duties which were legal may no longer be."""
    minutes = [r for r in crew.RULES.values() if r.unit == "minutes" and r.per_depot]
    rule = rng.choice(minutes)
    factor = rng.choice((0.5, 0.7, 0.9) if rule.name.startswith("max") else (0.5, 1.2))
    return {rule.name: str(round(int(rule.default) * factor))} if rng.random() < 0.5 else {}


def some_legal_duties(rng, case, candidates):
    duties, driven = {}, set()
    for number, found in enumerate(rng.sample(candidates, len(candidates))):
        name = found.duty.name if case.basic_duties else str(number)
        if name not in duties and driven.isdisjoint(found.trips):
            duties[name] = replace(found.duty, name=name)
            driven.update(found.trips)
    return list(duties.values())


def compare(trials, folder):
    """Each trial is a case's folder, the case, its overrides and duties. Count the legal ones."""
    jobs, verdicts = [], []
    for number, (path, case, overrides, duties) in enumerate(trials):
        tables = crew.plan_tables(plan_of(case, duties))
        write_tables(tables, folder / str(number))
        verdicts.append(crew.check(case, crew.read_plan(tables)))
        jobs.append((path, folder / str(number), [f"{k}={v}" for k, v in overrides.items()]))
    for job, ours, theirs in zip(jobs, verdicts, outside_check_many(jobs), strict=True):
        violations = theirs.pop("violations")
        assert bool(ours.violations) == bool(violations), (job, ours.violations, violations)
        if not violations:
            assert {key: ours.figures[key] for key in theirs} == pytest.approx(theirs), job
    return sum(not verdict.violations for verdict in verdicts)


def test_random_cases(tmp_path):
    shared("tools")
    trials = []
    for seed in range(30):
        rng, tables = Random(seed), random_tables(seed)
        write_tables(tables, path := tmp_path / f"case-{seed}")
        case, candidates = known(seed)
        duties = some_legal_duties(rng, case, candidates)
        trials.append((path, case, {}, duties))
        for _ in range(12 if duties else 0):
            overrides = tightened(rng)
            stricter = crew.read_case(tables, overrides) if overrides else case
            trials.append((path, stricter, overrides, mutated(rng, stricter, duties)))
    assert 0.2 < compare(trials, tmp_path) / len(trials) < 0.8


def test_a_regions_basic_plan(tmp_path):
    path, rng = shared_case("region-basic"), Random(0)
    tables, duties = load_tables(path), crew.read_plan(load_tables(path / "plan")).duties
    plain = crew.read_case(tables)
    trials = [(path, plain, {}, duties)]
    for _ in range(40):
        overrides = tightened(rng)
        case = crew.read_case(tables, overrides) if overrides else plain
        trials.append((path, case, overrides, mutated(rng, case, rng.sample(duties, 3))))
    assert 5 < compare(trials, tmp_path) < 35
