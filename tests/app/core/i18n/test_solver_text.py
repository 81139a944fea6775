"""The Japanese for messages that the solver really makes."""

import re
from dataclasses import replace
from random import Random

import pytest
from babel.messages.catalog import Message

from app.core.i18n import solver_text, speaking
from app.core.i18n.phrasebook import Pattern, Phrasebook
from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.errors import BadInputError
from solver.tables import parse_files
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import case_files
from tests.support.advice import findings_of
from tests.support.cases import plan_of, tiny_case
from tests.support.random_cases import random_case

# Names with no run of lower-case words, so any such run is English that was left over.
ENGLISH = re.compile(r"(?<![\w.])[a-z]+ [a-z]+\b")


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


def test_help_for_rules_and_tables():
    texts = {text for rule in crew.RULES.values() for text in (rule.help, rule.group)}
    assert_all_translated((texts | {layout.about for layout in LAYOUTS}) - {""}, least=50)


def test_a_sentence_is_put_in_japanese_order():
    broken = "duty 4: has 5 min at B before 6:20 on day 2, 5 min short of min_connection (10)"
    assert japanese(broken) == (
        "行路 4: B での2日目の6:20までの間合いは5分です。min_connection（10）に5分足りません"
    )
    advice = "Set max_gap to 190 instead of 180 at depot P. Basic duty 2 can then drive it."
    assert japanese(advice) == (
        "P区所の max_gap を 180 から 190 に変更してください。"
        "そうすれば、基本行路 2 が担当できます。"
    )
    assert solver_text(advice) == advice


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
    "text",
    [
        "Users",
        "The taxi firm is closed. Ask the depot.",
        "arrives at A but goes on from B but goes on from C",
        "is blank. " * 500,
        "",
    ],
)
def test_what_is_not_surely_understood_stays_as_it_is(text):
    assert japanese(text) == text


def test_two_planners_may_bring_the_same_pattern():
    entries = Message("is {n:number} late", "{n}分遅れ"), Message("is {m:number} late", "遅れ{m}分")
    assert Phrasebook(map(Pattern.of, entries)).translate("is 5 late") == "5分遅れ"


def test_a_stored_plan_reads_in_the_language_of_whoever_opens_it(site):
    reason = "No basic duty's hours fit. A duty at depot Biwano from 6:00 to 9:00 could drive it."
    run = site.start_run(site.add_case())
    (plan,) = finish_run(site, run, lambda case: with_duties(case, BEST.duties[:2], reason))
    assert reason in site.read(f"/plans/{plan}")
    site.headers["Accept-Language"] = "ja"
    assert "Biwano区所に6:00〜9:00の行路があれば担当できます。" in site.read(f"/plans/{plan}")
