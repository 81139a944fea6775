"""The solver's messages, as pages word them."""

import json
import re
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from app.core.i18n import solver_text, speaking
from app.core.resources import DEMO
from app.services.plans.record import judged_record
from app.services.runs import lifecycle
from solver import crew
from solver.crew.explain import explain
from solver.crew.reading.case import LAYOUTS
from solver.crew.reading.limits import parse_measure
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from solver.errors import BadInputError
from solver.messages import as_json, msg, of_json
from solver.registry import get_planner
from solver.tables import from_json, load_tables, parse_files
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import case_files
from tests.support.advice import findings_of
from tests.support.cases import plan_of, tiny_case
from tests.support.random_cases import random_case

# Names with no run of lower-case words, so any such run is English that was left over.
ENGLISH = re.compile(r"(?<![\w.])[a-z]+ [a-z]+\b")
CASES = Path(__file__).parents[3] / "cases"
# Each leaves some work undone.
SHORT = {
    "locos": (DEMO / "locos", {"period_hours": "12", "longest_period_hours": "0"}),
    "pairings": (CASES / "pairings/tiny", {}),
    "shunting": (CASES / "shunting/tiny", {}),
}


def japanese(text):
    with speaking("ja"):
        return solver_text(text)


def assert_all_translated(messages, least):
    shapes = {re.sub(r"[\d:.]+", "", message) for message in messages}
    assert len(shapes) >= least
    for message in messages:
        translation = japanese(message)
        assert not translation.isascii(), message
        assert not ENGLISH.search(translation), translation
        assert set(re.findall(r"\d+", message)) <= set(re.findall(r"\d+", translation)), translation


def spoilt(rng, duty):
    legs = list(duty.legs)
    index, shift = rng.randrange(len(legs)), rng.choice((-7200, -600, 600))
    slips = ({}, {"activity": "ride"}, {"day": 2}, {"start": legs[index].start + shift})
    legs[index : index + 1] = rng.choice([[], *([replace(legs[index], **slip)] for slip in slips)])
    change = rng.choice([{}, {}, {"name": "3"}, {"depot": "X"}, {"clock_in": 9000}])
    return replace(duty, legs=tuple(legs), **change)


def violations(case, plan):
    verdict = crew.check(case, plan)
    return {*map(str, verdict.violations), *verdict.warnings}


def test_violations():
    rng, found = Random(0), set()
    for name, rule in crew.RULES.items():
        if rule.unit == "minutes" and rule.per_depot:
            for value in ("1", "170"):
                found |= violations(tiny_case({name: value}), BEST)
    found |= violations(tiny_case({"earliest_clock_in": "9:00", "latest_clock_out": "9:30"}), BEST)
    case = tiny_case()
    for _ in range(60):
        found |= violations(case, replace(BEST, duties=tuple(spoilt(rng, d) for d in BEST.duties)))
    assert_all_translated(found, least=40)


def test_reasons_and_advice():
    found = set()
    for case in map(random_case, range(25)):
        for finding in findings_of(case, plan_of(case, [])).values():
            found.add(finding.reason.text)
            found |= {finding.advice.text(case)} if finding.advice else set()
    assert_all_translated(found, least=20)


def test_faults_in_files():
    rng, found = Random(0), set()
    for _ in range(150):
        files = case_files("tiny")
        name = rng.choice(sorted(files))
        rows = [line.split(",") for line in files[name].decode().splitlines()]
        row = rng.choice(rows)
        row[rng.randrange(len(row))] = rng.choice(
            ["", "B", "Bb", "-1", "99:00", "0:10", '"', "5.5"]
        )
        files[name] = "\n".join(map(",".join, rows)).encode()
        try:
            crew.read_case(parse_files(files.items()))
        except BadInputError as error:
            found |= {fault.statement for fault in error.faults}
    assert_all_translated(found, least=40)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_table_may_call_a_measure_by_its_label(language):
    with speaking(language):
        labels = [solver_text(measure.label) for measure in crew.MEASURES.values()]
    assert list(map(parse_measure, labels)) == list(crew.MEASURES)


def test_help_for_rules_and_tables():
    texts = {text for rule in crew.RULES.values() for text in (rule.help, rule.group)}
    assert_all_translated((texts | {layout.about for layout in LAYOUTS}) - {""}, least=50)


def test_a_sentence_is_put_in_japanese_order_and_a_rule_has_its_label():
    broken = crew.check(tiny_case({"max_gap": "170"}), BEST).violations[0]
    assert str(broken) == "duty 1: has 175 min at B before 12:30, 5 min over max_gap (170)"
    assert solver_text(str(broken)) == (
        "duty 1: has 175 min at B before 12:30, 5 min over “Longest wait” (170)"
    )
    assert japanese(str(broken)) == (
        "行路 1: B での12:30までの間合いは175分です。「最長の待ち時間」（170）を5分超えています"
    )


@pytest.mark.parametrize(
    "name",
    [
        *("lunch", "Sleep", "is blank", "duty 9", "Elephant and Castle", "North or South"),
        *("St. Anne. Fewest crews", "Road to Nowhere", "a, b", "{one} %s <b>", "琵琶野 (上り)"),
    ],
)
def test_users_text_comes_through_whole(name):
    """Through the real reader, check and adviser, as the name of a station, a depot and a duty."""
    cell = f'"{name}"'.encode()
    files = {
        file: re.sub(rb"(?m)Biwano|(?<=,)D(?=,)|^D(?=,)|^2(?=,)", cell, data)
        for file, data in case_files("tiny").items()
    }
    case = crew.read_case(parse_files(files.items()))
    wrong = [replace(duty, name=name) for duty in BEST.duties]
    messages = violations(case, replace(BEST, duties=tuple(wrong)))
    del files["transfers.csv"]
    case = crew.read_case(parse_files(files.items()))
    for finding in findings_of(case, plan_of(case, [])).values():
        messages |= {finding.reason.text, finding.advice.text(case) if finding.advice else ""}
    naming = [message for message in messages if name in message]
    assert len(naming) > 5
    for message in naming:
        assert japanese(message).count(name) == message.count(name), message
    assert [message for message in naming if japanese(message) == message] == []


@pytest.mark.parametrize(
    "text", ["Users", "The taxi firm is closed. Ask the depot.", "{x} %s a", ""]
)
def test_plain_text_stays_as_it_is(text):
    assert japanese(text) == text


def test_a_stored_plan_reads_in_the_language_of_whoever_opens_it(site):
    def explained(case):
        plan = with_duties(case, BEST.duties[::2], label=msg("Evened out"))
        return explain(Scope(case, Clock()), plan, Clock())

    run = site.start_run(site.add_case(rules="rule,value\npull_out,0\ntransfer_margin,600"))
    (plan,) = finish_run(site, run, explained)
    page, api = site.read(f"/plans/{plan}"), site.with_token().get(f"/api/v1/plans/{plan}").text
    assert "“Wait after a transfer”" in page
    assert "transfer_margin" in api
    assert "transfer_margin" not in page
    site.headers["Accept-Language"] = "ja"
    page = site.read(f"/plans/{plan}")
    assert "負担を平準化" in page
    assert japanese(crew.RULES["transfer_margin"].mention) in page


def test_a_failed_run_says_why_in_the_readers_language(site):
    run = site.start_run(site.add_case())
    for _ in range(lifecycle.MAX_CRASHES):
        with site.sessions.begin() as session:
            lifecycle.crashed(session, lifecycle.claim(session, run), lifecycle.WORKER_SILENT)
    assert "3 times. The last time its worker stopped answering." in site.read(f"/runs/{run}")
    site.headers["Accept-Language"] = "ja"
    assert "最後の中断では、ワーカーが応答しなくなりました。" in site.read(f"/runs/{run}")


@pytest.mark.parametrize("name", SHORT)
def test_the_other_planners_reasons_are_stored_as_messages(name):
    planner, (folder, overrides) = get_planner(name), SHORT[name]
    plan = planner.solve(case := planner.read_case(load_tables(folder), overrides))
    stored = json.dumps(as_json(judged_record(planner, case, plan).tables))
    missed = planner.outline(planner.read_plan(from_json(of_json(json.loads(stored))))).uncovered
    assert_all_translated([each.reason for each in missed], least=1)
