import copy
import json
import pickle
from datetime import date

import numpy as np
import pytest

from solver import crew
from solver.crew.editing.misses import miss
from solver.errors import BadInputError, Fault, KouroError
from solver.messages import LINE_BREAK, OR, as_json, listed, msg, of_json
from solver.planner import Violation
from solver.rules import Rule, Unit
from solver.tables import make_table
from solver.tables.reader import Layout, Names, Reader

NAME = "{rule} 100%s {0} and {"
GAP = crew.RULES["max_gap"]
NESTED = msg(
    "{crew} breaks {rules} on {day}, {count:,} times by {share:.2g}",
    msg("duty {name}", NAME),
    listed([GAP.at(600), NAME, GAP.citation], OR),
    date(2026, 3, 2),
    np.int64(1200),
    np.float64(1 / 3),
)


def shouted(message, labels=False):
    """Stands in for a translation: only the templates' own words change."""
    return message.worded(lambda text: text.replace("duty", "DUTY").replace("or", "OR"), labels)


def test_a_message_is_its_english():
    english = f"duty {NAME} breaks max_gap (10), {NAME} or max_gap on 2026-03-02, 1,200 times by "
    assert {NESTED} == {english + "0.33"}
    assert json.loads(json.dumps(NESTED)) == NESTED


@pytest.mark.parametrize(
    "carry",
    [
        lambda message: message,
        lambda message: of_json(json.loads(json.dumps(as_json(message)))),
        lambda message: pickle.loads(pickle.dumps(message)),
        copy.deepcopy,
        lambda message: str(KouroError(message)),
        lambda message: str(Violation("gap", message)),
    ],
)
def test_a_message_keeps_what_it_was_made_from(carry):
    carried = carry(NESTED)
    assert carried == NESTED
    assert shouted(carried, labels=True) == (
        f"DUTY {NAME} breaks “Longest wait” (10), {NAME} OR “Longest wait” [max_gap] "
        "on 2026-03-02, 1,200 times by 0.33"
    )
    assert f"breaks max_gap (10), {NAME} OR max_gap on" in shouted(carried)


def test_messages_that_are_put_together_are_kept_and_plain_text_is_copied():
    duty = msg("duty {name}", "duty")
    assert shouted(duty + " or " + duty + "") == "DUTY duty or DUTY duty"
    assert shouted(LINE_BREAK.join([duty, "duty"])) == "DUTY duty\nduty"
    assert shouted(OR.join(["duty"] * 5000)).count("duty OR") == 4999
    error = BadInputError([Fault("duty", duty, 2, "duty", "{duty}"), Fault("legs", "duty")])
    assert shouted(str(error)) == 'duty row 2, duty: "{duty}" DUTY duty\nlegs: duty'


def test_a_miss_is_a_value_and_not_read_from_a_name():
    assert miss(Violation("gap", msg("waits at {station}, {miss} min over", "9 min", "2.5"))) == 2.5
    assert miss(Violation("zone", msg("waits at {station}", "9 min"))) == 0


def test_a_caller_may_still_give_plain_words():
    assert Rule("max_x", Unit.COUNT, "1", "Any {text}").at(2) == "max_x (2)"
    reader = Reader({"legs": make_table("legs", ["duty"], [["7"]])})
    (row,) = reader.rows(Layout("legs", ("duty",)))
    row.name("duty", Names("a {duty}", ()))
    assert [str(fault) for fault in reader.report()] == ['legs row 2, duty: "7" is not a {duty}']
