"""Every message in the source, and what the catalogs lack or get wrong."""

import ast
import re
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_file

from app.core.i18n.catalogs import forms, translated
from app.core.resources import PACKAGE, TEMPLATES
from solver.registry import PLANNERS

SOURCES = (PACKAGE, TEMPLATES, PACKAGE.parent / "solver")
_METHODS = {
    ".py": "python",
    ".html": "jinja2.ext:babel_extract",
    ".svg": "jinja2.ext:babel_extract",
}
_JINJA = {"trimmed": "true", "newstyle_gettext": "true", "silent": "false"}
_PLACEHOLDER = re.compile(r"%\((\w+)\)[-#0 +.\d]*[sdf]|%%|(%|\{[^{}]*\}|[{}])")


def source_messages(roots: Iterable[Path] | None = None) -> Catalog:
    catalog = Catalog()
    for path in (path for root in roots or SOURCES for path in sorted([root, *root.rglob("*")])):
        for line, text, context in _extracted(path):
            place = (f"{path.parent.name}/{path.name}", line)
            catalog.add(text, locations=[place], context=context)
    for planner in () if roots else PLANNERS:
        for rule in import_module(f"solver.{planner}").RULES.values():
            for words in (rule.label, rule.help, rule.group):
                catalog.add(words.template, locations=[(f"{planner}/rules.py", 0)])
    return catalog


def _extracted(path: Path) -> Iterator[tuple[int, str | tuple[str, ...], str | None]]:
    if method := _METHODS.get(path.suffix):
        for line, text, _, context in extract_from_file(method, path, options=_JINJA):
            yield line, text, context
    # Babel overlooks a message that is made among the values of another.
    for node in ast.walk(ast.parse(path.read_bytes())) if method == "python" else ():
        match node:
            case ast.Call(ast.Name("msg"), [ast.Constant(str() as text), *_]) if text.strip():
                yield node.lineno, text, None


def missing(code: str, source: Catalog) -> list[Message]:
    done = set()
    for _, message in translated(code):
        done |= {(message.context, forms(message.id)), (message.context, forms(message.id)[:1])}
    return [m for m in source if m.id and (m.context, forms(m.id)) not in done]


def unused(code: str, source: Catalog) -> list[tuple[Path, Message]]:
    return [(path, m) for path, m in translated(code) if source.get(m.id, m.context) is None]


def overruled(code: str) -> Iterator[tuple[Path, Message]]:
    """Translations that are never shown, as an earlier file has another for the same message."""
    first: dict[object, object] = {}
    for path, message in translated(code):
        if first.setdefault((message.context, message.id), message.string) != message.string:
            yield path, message


def mistakes(code: str) -> Iterator[str]:
    """Translations that would fail, or lose a value, when their placeholders are filled."""
    for path, message in translated(code):
        wanted = _placeholders(forms(message.id)[-1])
        # A plural may leave its count out, or put it in.
        free = {"num"} if message.pluralizable else set()
        for text in forms(message.string):
            if _placeholders(text) | free != wanted | free:
                yield f"{path.name}:{message.lineno}: the placeholders differ from the English"


def _placeholders(text: str) -> set[str]:
    return {name or stray for name, stray in _PLACEHOLDER.findall(text)} - {""}
