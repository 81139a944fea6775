"""The English sentences of `solver`, in the language being spoken.

They are translated as they are shown, so the solver needs no gettext, and a stored plan reads in
the language of whoever opens it.
"""

from functools import cache, lru_cache

from app.core.i18n.catalogs import read_file, translations
from app.core.i18n.languages import SOURCE, language
from app.core.i18n.phrasebook import Pattern, Phrasebook
from app.core.resources import LOCALE

# The time to read a line grows faster than its length, and a line can hold users' text.
_LONGEST_LINE = 1000


def solver_text(text: str) -> str:
    """A line that is not wholly understood stays as it is."""
    if language() == SOURCE:
        return text
    return "\n".join(
        _translated(language(), line) if len(line) <= _LONGEST_LINE else line
        for line in text.split("\n")
    )


def patterns(code: str) -> list[Pattern]:
    files = sorted((LOCALE / code / "solver").glob("*.po"))
    return [Pattern.of(entry) for path in files for entry in read_file(path, code)]


@cache
def _phrasebook(code: str) -> Phrasebook:
    return Phrasebook(patterns(code))


@lru_cache(maxsize=4096)
def _translated(code: str, line: str) -> str:
    if translation := _phrasebook(code).translate(line):
        return translation
    # `app` stores some sentences of its own beside the solver's. A word or two may be a name.
    return translations(code).gettext(line) if len(line.split()) > 2 else line
