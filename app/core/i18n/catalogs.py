"""A language's .po files, one for each group of subjects, merged as they are loaded."""

from collections.abc import Iterator
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from app.core.i18n.languages import SOURCE
from app.core.resources import LOCALE


def read_file(path: Path, code: str) -> list[Message]:
    """Its finished translations."""
    with path.open("rb") as file:
        catalog = read_po(file, locale=code, abort_invalid=True)
    return [m for m in catalog if m.id and not m.fuzzy and m.string and all(forms(m.string))]


def forms(text: object) -> tuple[str, ...]:
    """A message's singular and plurals, or its one text."""
    return tuple(text) if isinstance(text, list | tuple) else (str(text),)


def translated(code: str) -> Iterator[tuple[Path, Message]]:
    for path in sorted((LOCALE / code).rglob("*.po")):
        for message in read_file(path, code):
            yield path, message


@cache
def translations(code: str) -> NullTranslations:
    """Where two files translate one message, the first by name wins."""
    if code == SOURCE:
        return NullTranslations()
    catalog = Catalog(locale=code, fuzzy=False)
    for _, message in translated(code):
        known = catalog.get(message.id, message.context)
        # gettext finds a plural entry by its singular too, but not the reverse.
        if known is None or (message.pluralizable and not known.pluralizable):
            catalog.delete(message.id, message.context)
            catalog.add(message.id, message.string, context=message.context)
    compiled = BytesIO()
    write_mo(compiled, catalog)
    compiled.seek(0)
    return GNUTranslations(compiled)
