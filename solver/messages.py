"""What the solver tells people: English text that remembers what it was made from.

So a caller can word it afresh, in another language or with each rule under its label. `+`, `join`
and `str` keep a message. An f-string and every other method of `str` give plain English.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from numbers import Integral
from string import Formatter
from typing import Any

# The label is carried, and none of it is printed.
_NAMED = "{name}{label:.0}"
_KEY = "@message"


class Message(str):
    """Made by `msg`. It compares, sorts and prints as its English, and never changes."""

    __slots__ = ("_template", "_values")
    _template: str
    _values: dict[str, Any]

    @property
    def template(self) -> str:
        return self._template

    def value(self, name: str) -> Any:
        """What fills a placeholder, or None if the template has no such one."""
        return self._values.get(name)

    def worded(self, translate: Callable[[str], str], labels: bool) -> str:
        """`translate` gives a template in another language. Only messages are looked into."""
        values = {
            name: value.worded(translate, labels) if isinstance(value, Message) else value
            for name, value in self._values.items()
        }
        template = "{label}" if labels and self._template == _NAMED else translate(self._template)
        return template.format_map(values)

    def join(self, parts: Iterable[str], /) -> "Message":
        pieces = [piece for part in parts for piece in (self, part)][1:]
        return _in_a_row(*pieces)

    def __add__(self, other: str, /) -> "Message":
        return _in_a_row(self, other) if other else self

    def __str__(self) -> str:
        """So that `str(error)` is still the message that the error was raised with."""
        return self


def msg(template: str, *values: object) -> Message:
    """`values` fill the template's named placeholders in turn. Braces in them mean nothing."""
    by_name = dict(zip(placeholders(template), values, strict=True))
    message = Message(template.format_map(by_name))
    message._template, message._values = template, by_name
    return message


@lru_cache(maxsize=2048)
def placeholders(template: str) -> tuple[str, ...]:
    return tuple(name for _, name, _, _ in Formatter().parse(template) if name is not None)


def _in_a_row(*pieces: str) -> Message:
    return msg("".join(f"{{p{number}}}" for number in range(len(pieces))), *pieces)


def named(name: str, label: str) -> Message:
    """What a file or the shell calls `name`, and a page calls `label`."""
    return msg(_NAMED, name, label)


COMMA, AND, OR, LINE_BREAK = msg(", "), msg(" and "), msg(" or "), msg("\n")


def listed(parts: Iterable[str], joint: Message = AND) -> str:
    *others, last = parts
    return joint.join((COMMA.join(others), last)) if others else last


def sentences(first: str, second: str) -> Message:
    """Not every language puts a space between them."""
    return msg("{first} {second}", first, second)


def as_json(value: Any) -> Any:
    """Plain data, in which each message has become its template and values."""
    if isinstance(value, Message):
        return {_KEY: [value._template, *map(_value_as_json, value._values.values())]}
    if isinstance(value, dict):
        return {key: as_json(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [each if type(each) is str else as_json(each) for each in value]
    return value


def _value_as_json(value: object) -> Any:
    if isinstance(value, Integral):
        return int(value)
    return as_json(value if isinstance(value, Message | float) else str(value))


def of_json(data: Any) -> Any:
    if isinstance(data, list):
        return [each if type(each) is str else of_json(each) for each in data]
    if not isinstance(data, dict):
        return data
    if _KEY in data:
        return msg(*of_json(data[_KEY]))
    return {key: of_json(each) for key, each in data.items()}
