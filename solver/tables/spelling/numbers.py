"""Numbers with a decimal point or a decimal comma, and perhaps with their thousands set off."""

import re

from solver.tables.spelling.words import plain

THOUSANDS = re.compile(r"([+-]?[1-9][0-9]{0,2})([.,])([0-9]{3})")


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+|[0-9]+"
    return re.compile(
        rf"([+-]?)(?=[{decimal}]?[0-9])({whole})?(?:[{decimal}]([0-9]*))?(e[+-]?[0-9]{{1,3}})?"
    )


_MARKS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def readings(text: str) -> dict[str, str]:
    """The number as Python writes it, by each decimal mark with which it makes sense."""
    text, found = plain(text), {}
    for mark, pattern in _MARKS.items():
        if len(text) <= 400 and (parts := pattern.fullmatch(text)):
            sign, whole, fraction, power = parts.groups("")
            digits = re.sub(r"[^0-9]", "", whole) or "0"
            found[mark] = sign.strip("+") + digits + (f".{fraction}" if fraction else "") + power
    return found
