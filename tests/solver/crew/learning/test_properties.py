"""What holds for whatever is learned, on synthetic plans as they are and disturbed."""

import random
from dataclasses import replace
from functools import cache

import pytest

from solver import crew
from solver.crew.checking.measures import Unit
from solver.crew.editing import with_uncovered
from solver.crew.learning import learn
from solver.crew.learning.settings import LimitEnd, Places, RuleValue
from solver.tables import load_tables
from tests.support.cases import TINY, tables_of, tiny_plan
from tests.support.metro import metro
from tests.support.outside import ROOT, shared


def region():
    demo = ROOT / "app" / "demo"
    return load_tables(demo / "region-basic"), crew.read_plan(load_tables(demo / "basic-plan"))


def agreement():
    folder = shared("cases/agreements/region")
    return load_tables(folder), crew.read_plan(load_tables(folder / "plan"))


def tiny():
    return load_tables(TINY), tiny_plan()


def disturbed(source, seed):
    """Wider hours, and first and last legs dropped, so that duties begin and end elsewhere."""
    tables, plan = source()
    chance, case, duties = random.Random(seed), crew.read_case(tables), []
    for duty in plan.duties[::7] if len(plan.duties) > 30 else plan.duties:
        cut = replace(duty, legs=duty.legs[chance.randrange(2) : -chance.randrange(2) or None])
        review = crew.review_duty(case, cut)
        sound = review if review.steps else crew.review_duty(case, cut := duty)
        clock_in = max(0, sound.clock_in - chance.randrange(1500))
        clock_out = sound.clock_out + chance.randrange(-240, 1500)
        duties.append(replace(cut, clock_in=clock_in, clock_out=clock_out))
    return tables, crew.Plan(tuple(duties), ())


def contrary():
    """The metro, under rules and limits that its plan is far from keeping."""
    tables, plan = metro()
    limits = """measure,min,max,when,scope,penalty
        breaks,4,6,,,
        labour,8:50,,,,
        driving,,60,night<60,,
        km,,100,,total,
        duties,90,,breaks>2,share,
        changes,,0,,,0.1"""
    rules = "rule,value\nmax_working_days,3\nmin_relief_stop,5\nlunch_minutes_day,170"
    return tables | tables_of(limits=limits, rules=rules), plan


SOURCES = {
    "tiny": tiny,
    "metro": metro,
    "contrary": contrary,
    "tiny disturbed": lambda: disturbed(tiny, 1),
    "region disturbed": lambda: disturbed(region, 2),
    "agreement": agreement,
    "agreement disturbed": lambda: disturbed(agreement, 3),
}


@cache
def lessons_of(name):
    tables, plan = SOURCES[name]()
    lessons = learn(tables, plan.duties)
    assert lessons.left_out == ()
    return lessons


def case_under(lessons, values):
    return crew.read_case(lessons.tables | lessons.changed_tables(values))


def broken(case, duties):
    return crew.check(case, with_uncovered(case, crew.Plan((), ()), duties, "")).violations


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("name", SOURCES)
def test_the_plan_keeps_what_is_learned_from_it(name, exact):
    lessons = lessons_of(name)
    case = case_under(lessons, lessons.values(exact))
    assert broken(case, lessons.duties) == ()
    present = crew.read_case(lessons.tables).limits
    new = [one for one in crew.standings(case, lessons.duties) if one.limit not in present]
    assert new
    assert [one for one in new if one.excess] == []


def tighter(lessons, case, proposal):
    """The case with one proposal a step tighter. Rules and limits need no second reading."""
    setting, unit = proposal.setting, proposal.setting.unit
    fractional = isinstance(setting, LimitEnd) and setting.limit.scope in ("mean", "share")
    step = 0.01 if fractional and unit is Unit.COUNT else 1
    value = proposal.exact + (-step if proposal.ceiling else step)
    if isinstance(setting, LimitEnd):
        hard = replace(setting.limit, penalty=None, least=None, most=None)
        return replace(case, limits=(setting.at(value, hard),))
    if type(setting) is RuleValue and crew.RULES[setting.rule].per_depot:
        depots = {
            name: replace(depot, rules=replace(depot.rules, **{setting.rule: value}))
            for name, depot in case.depots.items()
            if setting.depot in ("", name) and getattr(depot.rules, setting.rule) == proposal.exact
        }
        return replace(case, depots=case.depots | depots)
    return case_under(lessons, lessons.values(exact=True) | {proposal.key: value})


@pytest.mark.parametrize("name", [name for name in SOURCES if name != "agreement"])
def test_one_step_tighter_breaks_something(name):
    lessons = lessons_of(name)
    values = lessons.values(exact=True)
    case = case_under(lessons, values)
    for proposal in lessons.proposals:
        setting = proposal.setting
        if isinstance(setting, Places):
            rest = setting.stations[:-1]
            places = tuple(p for p in case.depots[setting.depot].places if p.station in rest)
            depot = replace(case.depots[setting.depot], places=places, station="nowhere")
            other = replace(case, depots=case.depots | {setting.depot: depot})
        elif setting.unit:
            other = tighter(lessons, case, proposal)
        elif proposal.needed:
            other = case_under(lessons, {k: v for k, v in values.items() if k != proposal.key})
        else:
            continue
        assert broken(other, lessons.duties), setting.sentence(proposal.exact)


@pytest.mark.parametrize("name", ["contrary", "tiny disturbed"])
def test_any_subset_is_valid_input(name):
    lessons, chance = lessons_of(name), random.Random(0)
    values = list(lessons.values(exact=True).items())
    subsets = [[one] for one in values] + [chance.sample(values, len(values) // 2) for _ in "abcde"]
    present = crew.read_case(lessons.tables)
    for subset in subsets:
        assert case_under(lessons, dict(subset)) != present
