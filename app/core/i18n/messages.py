"""gettext in the language being spoken, with named placeholders as in the templates."""

from gettext import NullTranslations

from app.core.i18n.catalogs import translations
from app.core.i18n.languages import language
from solver.messages import Message


class _Count(int):
    def __str__(self) -> str:
        return f"{int(self):,}"


def as_count(value: float) -> float:
    """Prints with thousands separators, and without a needless decimal point."""
    return _Count(value) if value == int(value) else value


def spoken() -> NullTranslations:
    return translations(language())


def _(message: str, /, **values: object) -> str:
    # gettext answers an empty message with the catalog's header.
    return _fill(spoken().gettext(message), values) if message else ""


def pgettext(context: str, message: str, /, **values: object) -> str:
    """For a word with two meanings."""
    return _fill(spoken().pgettext(context, message), values)


def ngettext(one: str, many: str, count: float, /, **values: object) -> str:
    """`count` fills the placeholder `num`."""
    return plural_form(one, many, count) % {"num": as_count(count), **values}


def plural_form(one: str, many: str, count: float) -> str:
    # gettext takes whole numbers only, and a fraction reads as a plural.
    return spoken().ngettext(one, many, int(count) if count == int(count) else 2)


def N_(message: str) -> str:  # noqa: N802
    """Mark a message for translation, and leave it for `_` to translate when it is shown."""
    return message


def solver_text(text: str, labels: bool = True) -> str:
    """One of the solver's messages. Without `labels`, a rule is called by its name."""
    if isinstance(text, Message):
        return text.worded(_, labels)
    # Text that was stored plain is found only if it is a whole entry. A word or two may be a name.
    return _(text) if len(text.split()) > 2 else text


def _fill(text: str, values: dict[str, object]) -> str:
    return text % values if values else text
