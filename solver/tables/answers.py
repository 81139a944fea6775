"""The user's answers: what settles an ambiguous file, and maps a file, a column or a name.

A key is a topic, perhaps with a subject: `dates`, `dates:attendance`, `station:Enokii`.
"""

from collections.abc import Iterable, Mapping

from solver.errors import BadInputError, Fault
from solver.messages import msg
from solver.tables.cells import hint
from solver.tables.table import key_of

Answers = Mapping[str, str]

IGNORE = "ignore"
# The topic of which to use of two files that hold the same things.
KEEP = "keep"
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp932": "Shift_JIS",
    "cp1252": "Windows-1252",
    "euc-jp": "EUC-JP",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "gbk": "GBK",
    "big5": "Big5",
    "cp949": "EUC-KR",
}
_CHOICES = {
    "encoding": tuple(ENCODINGS),
    "dates": ("day-first", "month-first", "year-first"),
    "times": ("h.mm", "hmm", "hours", "days"),
    "decimal": ("point", "comma"),
    "small-hours": ("tonight", "morning"),
    "direction": ("either", "down"),
    "existing": ("replace", "keep"),
}
_TOPICS = (*_CHOICES, "year", KEEP, "table", "column")
_SOURCE = "answers"


def answer_key(topic: str, *subjects: str) -> str:
    """Files and headings may be given in any letter case. Names must be exact."""
    return ":".join((topic, *(map(key_of, subjects) if topic in _TOPICS else subjects)))


def answer_to(answers: Answers, key: str) -> str | None:
    return answers.get(key) or answers.get(key.partition(":")[0])


def is_mapping(key: str) -> bool:
    """A mapping holds for the next file too. Other answers are about one upload alone."""
    return key.partition(":")[0] not in (*_CHOICES, "year", KEEP)


def parse_answers(texts: Iterable[str]) -> dict[str, str]:
    """From `KEY=VALUE` texts. Raise `BadInputError` for those that answer nothing."""
    pairs = [(text, *text.rpartition("=")) for text in texts]
    if wrong := [text for text, key, _, _ in pairs if not key]:
        raise BadInputError(
            Fault(_SOURCE, msg("is not of the form KEY=VALUE"), value=t) for t in wrong
        )
    return check_answers({key: value for _, key, _, value in pairs})


def check_answers(answers: Answers) -> dict[str, str]:
    checked, faults = {}, []
    for key, given in answers.items():
        topic, _, subject = (part.strip() for part in key.partition(":"))
        value = _choice(given) if topic in _CHOICES else given.strip()
        if problem := _problem(topic, subject, value):
            faults.append(Fault(_SOURCE, problem, value=f"{key}={value}"))
        subjects = subject.split(":", 1) if topic == "column" else [subject]
        checked[answer_key(topic, *subjects) if subject else topic] = value
    if faults:
        raise BadInputError(faults)
    return checked


def _choice(given: str) -> str:
    name = given.strip().lower().replace("_", "-")
    usual = {label.lower().replace("_", "-"): codec for codec, label in ENCODINGS.items()}
    return (usual | {"sjis": "cp932", "utf8": "utf-8"}).get(name, name)


def _problem(topic: str, subject: str, value: str) -> str | None:
    if topic in _CHOICES:
        choices = ", ".join(_CHOICES[topic])
        return None if value in _CHOICES[topic] else msg("must end in one of {choices}", choices)
    if topic == "year":
        sound = len(value) == 4 and value.isascii() and value.isdigit()
        return None if sound else msg("must end in a year of four digits")
    if topic == "column" and ":" not in subject:
        return msg("is not of the form column:TABLE:HEADING=COLUMN")
    if topic == "table" and not subject:
        return msg("is not of the form table:FILE=TABLE")
    if not subject:
        return msg("answers no question") + hint(topic, _TOPICS)
    return None if value else msg("has nothing after the equals sign")
