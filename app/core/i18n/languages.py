"""Which language is being spoken."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

SOURCE = "en"
# Each under its own name, as the switch shows it.
LANGUAGES = {SOURCE: "English", "ja": "日本語"}

_spoken = ContextVar("language", default=SOURCE)


def language() -> str:
    return _spoken.get()


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


def negotiate(accept_language: str) -> str:
    """The language of ours that an Accept-Language header ranks highest."""
    best, best_weight = SOURCE, 0.0
    for item in accept_language.lower().replace(" ", "").split(","):
        tag, _, quality = item.partition(";q=")
        try:
            weight = float(quality or 1)
        except ValueError:
            continue
        code = tag.partition("-")[0]
        if code in LANGUAGES and weight > best_weight:
            best, best_weight = code, weight
    return best
