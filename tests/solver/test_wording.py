"""Every sentence in the solver's source is a template, so that it can be translated."""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest

from solver.messages import Message, placeholders
from solver.registry import PLANNERS

ROOT = Path(__file__).parents[2]
RULES = [rule for name in PLANNERS for rule in import_module(f"solver.{name}").RULES.values()]
# These hold words that are looked for in users' files, or written into exported ones.
DATA = (
    "solver/crew/cells.py",
    "solver/crew/tods/events.py",
    "solver/crew/tods/overlay.py",
    "solver/tables/cleaning/vocabulary.py",
    "solver/tables/spelling/",
    "solver/tables/timetables/ends.py",
    "solver/tables/timetables/signs.py",
)
NOT_SHOWN = {
    *("extra {}", "set aside", "rule overrides", "{}, sheet {}", "time of day", "yes or no"),
    *("First station", "Second station", "Last station"),
}
# A definition's plain words become messages.
DEFINED = {text for rule in RULES for text in (rule.label, rule.help, rule.group)}
CODE = re.compile(r"\(\?|\[0-9|\\[dbsw]|%s|\| None|\.\.\.\]|^import ")
RULE_NAME = re.compile(rf"\b({'|'.join(rule.name for rule in RULES if '_' in rule.name)})\b")


def is_prose(text):
    words = " " in text and re.search("[A-Za-z]{2}", text) and not CODE.search(text)
    return words and text not in NOT_SHOWN


def slips(node, allowed=()):
    parts = ast.iter_child_nodes(node)
    match node:
        # A rule's range is for the docs.
        case ast.Expr(ast.Constant()) | ast.Assert() | ast.FunctionDef("range"):
            return
        # Any other built-in error is a fault of the program, and goes to the log.
        case ast.Raise(ast.Call(ast.Name("RuntimeError" | "AssertionError" | "TypeError"))):
            return
        case ast.Call(ast.Name("msg"), [ast.Constant(template), *parts]):
            names, counted = placeholders(template), not any(map(is_starred, parts))
            if not all(map(str.isidentifier, names)) or (counted and len({*names}) != len(parts)):
                yield node.lineno, "the values do not fit the placeholders"
            if RULE_NAME.search(template):
                yield node.lineno, "a rule is called by its name"
        case ast.Constant(str() as text) if is_prose(text) and text not in allowed:
            yield node.lineno, text
        case ast.JoinedStr(pieces):
            text = "".join(p.value if isinstance(p, ast.Constant) else "{}" for p in pieces)
            parts = [piece.value for piece in pieces if isinstance(piece, ast.FormattedValue)]
            if is_prose(text):
                yield node.lineno, text
    for part in parts:
        yield from slips(part, allowed)


def is_starred(node):
    return isinstance(node, ast.Starred)


def slips_in(path):
    allowed = DEFINED if path.name == "rules.py" else ()
    return [f"{path}:{line}: {text}" for line, text in slips(ast.parse(path.read_text()), allowed)]


def test_the_solver_has_no_plain_sentence():
    paths = ROOT.glob("solver/**/*.py")
    paths = [path for path in paths if not path.relative_to(ROOT).as_posix().startswith(DATA)]
    assert len(paths) > 200
    assert [slip for path in paths for slip in slips_in(path)] == []


@pytest.mark.parametrize(
    "code",
    [
        'Fault("legs", "is far away")',
        'Fault("legs", f"is {n} leagues away")',
        'Fault("legs", msg("is far") + " and away")',
        'msg(f"is {n} leagues away")',
        'msg("is {far}", f"{n} leagues away")',
        'msg("is {n} leagues from {there}", n)',
        'msg("is {} leagues away", n)',
        'msg("is over max_gap")',
    ],
)
def test_a_slip_is_noticed(code):
    assert len(list(slips(ast.parse(code)))) == 1


def test_every_rule_has_its_words_as_messages():
    for rule in RULES:
        for words in (rule.label, rule.help, rule.group):
            assert words, rule.name
            assert isinstance(words, Message), rule.name
