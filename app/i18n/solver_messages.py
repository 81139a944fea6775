"""The English sentences of `solver`, in the language being spoken."""

from app.i18n.messages import _


def solver_text(text: str) -> str:
    return _(text)
