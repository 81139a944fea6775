"""Checks the phrasebook against the solver's source, so that new wording cannot go unnoticed."""

import ast
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from app.core.i18n.phrasebook import SHAPES
from app.core.i18n.solver_messages import patterns
from app.core.resources import PACKAGE

ROOT = PACKAGE.parent
SOURCES = (
    ROOT / "solver",
    *(PACKAGE / "main" / "worker" / name for name in ("child.py", "solver_process.py")),
    PACKAGE / "services" / "runs" / "lifecycle.py",
    PACKAGE / "services" / "plans" / "record.py",
)
# These hold words that are looked for in users' files, or written into exported ones.
_DATA = (
    "solver/crew/reading/columns.py",
    "solver/crew/tods/events.py",
    "solver/crew/tods/overlay.py",
    "solver/tables/cleaning/vocabulary.py",
    "solver/tables/spelling/",
    "solver/tables/timetables/ends.py",
    "solver/tables/timetables/signs.py",
)
_NOT_SHOWN = {
    "extra {}",
    "set aside",
    "rule overrides",
    "{}, sheet {}",
    "time of day",
    "First station",
    "Second station",
    "Last station",
}
_CODE = re.compile(r"\(\?|\[0-9|\\[dbsw]|%s|\| None|\.\.\.\]|^import ")
_WORDS = re.compile(r"[A-Za-z][A-Za-z'’ ]*[A-Za-z]")
_KEY = re.compile(r"\w+_\w+")


def untranslated(code: str, roots: Iterable[Path] = SOURCES) -> Iterator[str]:
    """Each string with a run of words that no pattern has. A pattern may join several strings."""
    english = "\n".join(word for pattern in patterns(code) for word in pattern.words)
    for path in _modules(roots):
        for line, text in _strings(ast.parse(path.read_text())):
            runs = _WORDS.findall(_KEY.sub("{}", text)) if _is_prose(text) else ()
            if any(run not in english for run in runs):
                yield f"{path.relative_to(ROOT)}:{line}: {text!r}"


def mistakes(code: str) -> Iterator[str]:
    found = patterns(code)
    kinds = {None, *SHAPES, *(pattern.kind for pattern in found)}
    for pattern in found:
        if not pattern.keeps_every_hole:
            yield f"{pattern.translation!r}: the holes differ from the English"
        for _, kind in pattern.holes:
            if kind not in kinds:
                yield f"{pattern.translation!r}: no phrase is of the kind {kind}"


def _modules(roots: Iterable[Path]) -> Iterator[Path]:
    for root in map(Path.resolve, roots):
        for path in sorted([root, *root.rglob("*.py")]):
            ours = path.suffix == ".py" and any(map(path.is_relative_to, SOURCES))
            if ours and not path.relative_to(ROOT).as_posix().startswith(_DATA):
                yield path


def _is_prose(text: str) -> bool:
    return " " in text and text not in _NOT_SHOWN and not _CODE.search(text)


def _strings(node: ast.AST) -> Iterator[tuple[int, str]]:
    match node:
        case ast.Expr(ast.Constant()) | ast.Assert():
            return
        # Any other built-in error is a fault of the program, and goes to the log.
        case ast.Raise(ast.Call(ast.Name("RuntimeError" | "AssertionError" | "TypeError"))):
            return
        case ast.Constant(str() as text):
            yield node.lineno, text
        case ast.JoinedStr(parts):
            words = (str(p.value) if isinstance(p, ast.Constant) else "{}" for p in parts)
            yield node.lineno, "".join(words)
            for part in parts:
                yield from _strings(part.value) if isinstance(part, ast.FormattedValue) else ()
        case _:
            for child in ast.iter_child_nodes(node):
                yield from _strings(child)
