"""The product's check against the outside checker, on plans that are legal and nearly so."""

import re
from dataclasses import replace
from random import Random

import pytest

from solver import crew
from solver.crew.reading.limits import limits_table
from solver.tables import load_tables, write_tables
from tests.support.best_plan import best_plan
from tests.support.brute_force import all_legal_duties
from tests.support.cases import DATED, dated_case, dated_plan, duty_of, plan_of
from tests.support.optimum import DATED_SEEDS, known, known_dated
from tests.support.outside import outside_check_many, shared, shared_case
from tests.support.random_agreements import agreed_case, agreed_tables
from tests.support.random_cases import random_tables
from tests.support.random_dates import dated_random_tables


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
            duty = replace(
                duty, name=rng.choice([*(b.name for b in case.basic_duties.values()), "new"])
            )
        case 6:
            duty = replace(duty, depot=rng.choice(list(case.depots)))
        case 7:
            legs = [replace(x, activity="ride") if x.activity == "drive" else x for x in legs]
    kind = "day" if duty.kind == "day" and rng.random() < 0.8 else None
    changed = [duty_of(case, duty.name, duty.depot, legs, kind, duty.date)] if legs else []
    if changed and rng.random() < 0.05:
        changed = [replace(changed[0], clock_out=changed[0].clock_out + 60)]
    return [*duties[:place], *changed, *duties[place + 1 :]]


def tightened(rng):
    """One rule moved, so that duties which were legal may no longer be."""
    minutes = [r for r in crew.RULES.values() if r.unit == "minutes" and r.per_depot]
    rule = rng.choice(minutes)
    factor = rng.choice((0.5, 0.7, 0.9) if rule.name.startswith("max") else (0.5, 1.2))
    return {rule.name: str(round(int(rule.default) * factor))} if rng.random() < 0.5 else {}


def amended(rng):
    """As `tightened`, or with a rule changed that only an agreement uses."""
    flags, hours = ("yes", "no"), ("0:00", "4:30", "9:00", "13:00", "21:00", "24:00")
    choices = {"cross_midnight": flags, "return_to_sign_on": flags}
    name, values = rng.choice([*choices.items(), ("night_from", hours), ("night_until", hours)])
    return {name: rng.choice(values)} if rng.random() < 0.3 else tightened(rng)


def unbound(case):
    """The case without what an agreement forbids."""
    stations = {name: replace(s, connection=0, beds=None) for name, s in case.stations.items()}
    return replace(case, stations=stations, limits=(), knowledge=())


def some_legal_duties(rng, case, candidates):
    duties, driven = {}, set()
    for number, found in enumerate(rng.sample(candidates, len(candidates))):
        name = found.duty.name if case.basic_duties else str(number)
        if name not in duties and driven.isdisjoint(found.trips):
            duties[name] = replace(found.duty, name=name)
            driven.update(found.trips)
    return list(duties.values())


def in_their_words(violation):
    """The outside checker gives a date without `on`, and none for beds."""
    subject = re.sub(r" on( \S+)$", "" if violation.rule == "beds" else r"\1", violation.subject)
    return f"{subject}: {violation.rule.replace(':', ' ')}"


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
        if all(": limit " in text or text.endswith(": beds") for text in violations):
            assert sorted(map(in_their_words, ours.violations)) == sorted(violations), job
            assert {key: ours.figures[key] for key in theirs} == pytest.approx(theirs, abs=2e-4), (
                job
            )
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


def off_ties(limit):
    """The outside checker adds kilometres as floats, so 54.3 less 20.6 fails its `km>=33.7`."""
    when = (replace(c, amount=c.amount + 10 * (c.measure == "km")) for c in limit.when)
    return replace(limit, when=tuple(when))


def agreed_trials(seed, folder):
    rng, tables = Random(seed), agreed_tables(seed)
    tables["limits"] = limits_table(map(off_ties, agreed_case(seed).limits))
    case = crew.read_case(tables)
    write_tables(tables, path := folder / f"case-{seed}")
    candidates = all_legal_duties(unbound(case))
    for _ in range(4):
        duties = some_legal_duties(rng, case, candidates)
        yield path, case, {}, duties
        for _ in range(2 if duties else 0):
            overrides = amended(rng)
            other = crew.read_case(tables, overrides) if overrides else case
            yield path, other, overrides, mutated(rng, other, duties)


def test_random_agreements(tmp_path):
    shared("tools")
    trials = [trial for seed in range(18) for trial in agreed_trials(seed, tmp_path)]
    assert 0.1 < compare(trials, tmp_path) / len(trials) < 0.8


def test_a_regions_agreement(tmp_path):
    path, rng = shared("cases/agreements/region"), Random(0)
    case, duties = (
        crew.read_case(load_tables(path)),
        crew.read_plan(load_tables(path / "plan")).duties,
    )
    plans = [duties, *(mutated(rng, case, rng.sample(duties, 12)) for _ in range(10))]
    assert 0 < compare([(path, case, {}, each) for each in plans], tmp_path) < len(plans)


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


def redated(rng, case, duties):
    """As `mutated`, or with a duty on another date."""
    if rng.random() < 0.85:
        return mutated(rng, case, duties)
    *others, duty = rng.sample(duties, len(duties))
    return [*others, duty_of(case, duty.name, duty.depot, duty.legs, None, rng.choice(case.dates))]


def keeps_its_depots(case, duties):
    """The outside checker lets a closed duty name any depot, since `worked` names none."""
    return all(case.worked.get(duty.key, duty).depot == duty.depot for duty in duties)


def dated_trials(rng, path, tables, plans, count):
    case = crew.read_case(tables)
    yield from ((path, case, {}, duties) for duties in plans)
    for _ in range(count):
        overrides, duties = tightened(rng), rng.choice(plans)
        other = crew.read_case(tables, overrides) if overrides else case
        if duties and keeps_its_depots(other, changed := redated(rng, other, list(duties))):
            yield path, other, overrides, changed


def test_random_dated_cases(tmp_path):
    shared("tools")
    trials = []
    for seed in DATED_SEEDS:
        rng, tables = Random(seed), dated_random_tables(seed)
        write_tables(tables, path := tmp_path / f"case-{seed}")
        case, candidates = known_dated(seed)
        closed = [each for each in candidates if each.duty in case.worked.values()]
        some = (closed + rng.sample(candidates, len(candidates) // 2) for _ in range(3))
        trials += dated_trials(rng, path, tables, [best_plan(case, s).duties for s in some], 15)
    assert 0.2 < compare(trials, tmp_path) / len(trials) < 0.8


def test_the_tiny_dated_case(tmp_path):
    shared("tools")
    plans = [dated_plan().duties, tuple(dated_case().worked.values())]
    trials = list(dated_trials(Random(0), DATED, load_tables(DATED), plans, 60))
    assert 5 < compare(trials, tmp_path) < 50
