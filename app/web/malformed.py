"""pydantic's findings on a request to the API, as faults in the language that was asked for."""

import json
from collections.abc import Mapping
from typing import Any

from fastapi.exceptions import RequestValidationError

from app.core.i18n import N_, _, solver_text
from solver.errors import Fault
from solver.messages import OR

_WHOLE_NUMBER, _NUMBER = N_("It must be a whole number."), N_("It must be a number.")
_OBJECT, _TEXT = N_("It must be a JSON object."), N_("It must be text.")
_CHARACTER = N_("It has a character that cannot be stored.")
_DATE = N_("Give a date such as 2026-09-07.")
_TIME = N_("Give a time of day, such as 14:10.")
_OTHER = N_("It is not of the kind that this field takes.")
_MESSAGES = {
    "missing": N_("It is required."),
    "extra_forbidden": N_("There is no such field."),
    "json_invalid": N_("It is not valid JSON."),
    "literal_error": N_("It must be %(expected)s."),
    "greater_than_equal": N_("It must be at least %(ge)s."),
    "less_than_equal": N_("It must be at most %(le)s."),
    "string_too_long": N_("It may have at most %(max_length)s characters."),
    "list_type": N_("It must be a list."),
    "too_short": N_("It has too few items: the least is %(min_length)s."),
    "too_long": N_("It has too many items: the most is %(max_length)s."),
    **dict.fromkeys(("date_type", "date_parsing", "date_from_datetime_parsing"), _DATE),
    "date_from_datetime_inexact": _DATE,
    **dict.fromkeys(("time_type", "time_parsing"), _TIME),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), _WHOLE_NUMBER),
    **dict.fromkeys(("float_type", "float_parsing", "finite_number"), _NUMBER),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), _OBJECT),
    **dict.fromkeys(("string_pattern_mismatch", "string_unicode"), _CHARACTER),
    "string_type": _TEXT,
}
_LONGEST_VALUE = 200


def faults_of(error: RequestValidationError) -> list[Fault]:
    """One for each field. A field that may be of several types fails once for each of them."""
    by_field: dict[tuple[str, str], list[Mapping[str, Any]]] = {}
    for each in error.errors():
        by_field.setdefault((each["loc"][0], _field(each, error.body)), []).append(each)
    return [
        Fault(part, _sentence(found), column=field or None, value=_value(found[0]))
        for (part, field), found in by_field.items()
    ]


def _field(found: Mapping[str, Any], body: object) -> str:
    """Without the names of types, which pydantic puts after the field's own."""
    part, *steps = found["loc"]
    if found["type"] == "json_invalid":
        return ""
    if part != "body" or not isinstance(body, dict):
        return ".".join(map(str, steps))
    inside: Any = body
    for depth, step in enumerate(steps):
        if not isinstance(inside, dict | list) or (isinstance(inside, dict) and step not in inside):
            named = found["type"] == "missing"
            return ".".join(map(str, steps[: depth + named]))
        if isinstance(inside, list) and not isinstance(step, int):
            return ".".join(map(str, steps[:depth]))
        inside = inside[step]
    return ".".join(map(str, steps))


def _sentence(findings: list[Mapping[str, Any]]) -> str:
    first, *others = dict.fromkeys(map(_message, findings))
    return " ".join([first, *(_("Or: %(other)s", other=other) for other in others)])


def _message(found: Mapping[str, Any]) -> str:
    values = {name: str(value).removesuffix(".0") for name, value in found.get("ctx", {}).items()}
    if "expected" in values:
        choices = values["expected"].replace(" or ", ", ").replace("'", '"').split(", ")
        values["expected"] = solver_text(OR.join(choices))
    return _(_MESSAGES.get(found["type"], _OTHER), **values)


def _value(found: Mapping[str, Any]) -> str | None:
    given = found.get("input")
    if not isinstance(given, str | int | float):
        return None
    return (given if isinstance(given, str) else json.dumps(given))[:_LONGEST_VALUE]
