"""On small random cases: whatever the editor offers passes the check, and does what was asked."""

import subprocess
import sys
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from solver import crew
from solver.crew.editing import Editor, Mend, Move, Network, Suspend, Swap
from solver.crew.editing.misses import badness
from solver.tables import write_tables
from tests.support.best_plan import best_plan
from tests.support.cases import plan_of
from tests.support.optimum import known, known_agreed
from tests.support.outside import outside_check_many
from tests.support.random_cases import random_tables

SEEDS, AGREED = range(30), range(36)
both_kinds = pytest.mark.parametrize(("draw", "seeds"), [(known, SEEDS), (known_agreed, AGREED)])


def some_plan(seed, draw=known):
    """A legal plan of duties that brute force found, which owes nothing to the editor."""
    case, candidates = draw(seed)
    if crew.check(case, plan_of(case, [])).violations:
        return case, plan_of(case, best_plan(case, candidates).duties)
    duties, driven = [], set()
    for number, each in enumerate(Random(seed).sample(candidates, min(len(candidates), 40))):
        duty = each.duty if case.basic_duties else replace(each.duty, name=f"X{number}")
        free = driven.isdisjoint(each.trips) and all(duty.name != other.name for other in duties)
        if free and not crew.check(case, plan_of(case, [*duties, duty])).violations:
            duties.append(duty)
            driven |= set(each.trips)
    return case, plan_of(case, duties)


def drivers(case, plan):
    return {trip: duty.name for duty in plan.duties for trip in crew.review_duty(case, duty).trips}


def every_outcome(case, plan):
    editor, before = Editor(Network(case), plan), drivers(case, plan)
    for trip in range(len(case.trips)):
        for swap in (False, True) if trip in before else (False,):
            for outcome in editor.options(trip, before.get(trip), swap):
                yield editor, outcome


def assert_priced_right(case, plan, edited, outcome):
    def worked(one):
        left = set(range(len(case.trips))) - drivers(case, one).keys()
        return -case.rules.cost_uncovered * sum(case.trips[trip].importance for trip in left)

    before, after = (crew.check(case, one).figures for one in (plan, edited))
    more = after["cost"] + worked(edited) - before["cost"] - worked(plan)
    assert outcome.cost == pytest.approx(more, abs=1e-3)
    paid = after.get("penalty", 0) - before.get("penalty", 0)
    assert sum(outcome.penalties.values()) == pytest.approx(paid, abs=1e-3)


@both_kinds
def test_whatever_is_offered_passes_the_check_and_does_and_costs_what_it_says(draw, seeds):
    seen = Counter()
    for seed in seeds:
        case, plan = some_plan(seed, draw)
        if crew.check(case, plan).violations:  # No plan meets one of its hard totals.
            continue
        before = drivers(case, plan)
        for editor, outcome in every_outcome(case, plan):
            edit = outcome.edit
            seen[type(edit), not outcome.refusals] += 1
            if outcome.refusals:
                assert all(each.rule and each.subject for each in outcome.refusals)
                continue
            edited = editor.applied(outcome.duties)
            assert crew.check(case, crew.read_plan(crew.plan_tables(edited))).violations == ()
            assert_priced_right(case, plan, edited, outcome)
            after, named = drivers(case, edited), {edit.source, edit.target}
            assert after.get(edit.trip) == edit.target
            moved = {trip for trip in before | after if before.get(trip) != after.get(trip)}
            if isinstance(edit, Move):
                assert moved == {edit.trip}
            else:
                assert all({before.get(trip), after.get(trip)} == named for trip in moved)
            assert {duty.name for duty in set(plan.duties) ^ set(edited.duties)} <= named
    assert min(seen[kind, legal] for kind in (Move, Swap) for legal in (True, False)) > 10, seen


def test_the_outside_checker_accepts_the_plan_after_a_string_of_edits(tmp_path):
    jobs = []
    for seed in SEEDS[:15]:
        case, plan = some_plan(seed)
        rng = Random(seed)
        for _ in range(3):
            legal = [pair for pair in every_outcome(case, plan) if not pair[1].refusals]
            if legal:
                editor, outcome = rng.choice(legal)
                plan = editor.applied(outcome.duties)
        folders = tmp_path / f"case{seed}", tmp_path / f"plan{seed}"
        write_tables(random_tables(seed), folders[0])
        write_tables(crew.plan_tables(plan), folders[1])
        jobs.append((*folders, ()))
    assert [result["violations"] for result in outside_check_many(jobs)] == [[]] * len(jobs)


@both_kinds
def test_it_finds_nearly_every_way_to_cover_a_trip_that_brute_force_does(draw, seeds):
    """The search for rides is not exhaustive, so it may miss a few."""
    found = possible = 0
    for seed in seeds:
        case, candidates = draw(seed)
        uncapped = {d: replace(v.rules, max_working_days=None) for d, v in case.depots.items()}
        case = replace(
            case, depots={d: replace(case.depots[d], rules=uncapped[d]) for d in uncapped}
        )
        editor = Editor(Network(case), plan_of(case, []))
        alone = {
            (c.duty.name, c.trips[0])
            for c in candidates
            if len(c.trips) == 1 and not crew.check(case, plan_of(case, [c.duty])).violations
        }
        for name, trip in alone:
            target = name if case.basic_duties else f"{name}001"
            possible += 1
            found += not editor.outcome(Move(trip, None, target)).refusals
    assert possible > 50
    assert found >= 0.9 * possible


def test_an_edit_to_a_broken_plan_makes_nothing_worse_and_mending_can_make_it_legal():
    mended = 0
    for seed in SEEDS:
        case, plan = some_plan(seed)
        if not plan.duties:
            continue
        first, *rest = plan.duties
        drives = tuple(leg for leg in first.legs if leg.activity == "drive")
        broken = plan_of(case, [replace(first, legs=drives, clock_in=first.clock_in - 60), *rest])
        before = crew.check(case, broken).violations
        assert before
        if crew.review_duty(case, broken.duties[0]).steps:
            for editor, outcome in every_outcome(case, broken):
                if not outcome.refusals:
                    after = crew.check(case, editor.applied(outcome.duties)).violations
                    assert {(v.subject, v.rule) for v in after} <= {
                        (v.subject, v.rule) for v in before
                    }
                    assert badness(after) <= badness(before)
        editor = Editor(Network(case), broken)
        gone = editor.outcome(Suspend(first.name))
        assert crew.check(case, editor.applied(gone.duties)).violations == ()
        mended += not crew.check(
            case, editor.applied(editor.outcome(Mend(first.name)).duties)
        ).violations
    assert mended >= 20


def test_editing_never_loads_the_compiler():
    code = "import sys, solver.crew.editing; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
