"""The languages of the pages and print-outs. docs/languages.md says how to add a string."""

from app.core.i18n.languages import LANGUAGES, language, speaking
from app.core.i18n.messages import N_, _, ngettext, pgettext, solver_text

__all__ = ["LANGUAGES", "N_", "_", "language", "ngettext", "pgettext", "solver_text", "speaking"]
