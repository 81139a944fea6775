"""The reader's questions, in the words of the page."""

from app.core.i18n import N_, _, solver_text
from solver.errors import Fault
from solver.tables.answers import ENCODINGS, IGNORE, KEEP

_QUESTIONS = {
    "encoding": N_("Which of these reads properly?"),
    "dates": N_("Which date is “%(value)s”?"),
    "year": N_("In which year is “%(value)s”?"),
    "times": N_("Which time is “%(value)s”?"),
    "decimal": N_("Which number is “%(value)s”?"),
    "small-hours": N_("Does the train at %(value)s leave tonight or this morning?"),
    "direction": N_("Why is %(value)s earlier than the time above it?"),
    KEEP: N_("Which of these two files is the right one?"),
    "table": N_("What does this file or sheet hold?"),
}
_OPTIONS = {
    "day-first": N_("The day comes first in this file"),
    "month-first": N_("The month comes first in this file"),
    "year-first": N_("The year comes first in this file"),
    "h.mm": N_("Hours and minutes: 5.1 is 5:10"),
    "hmm": N_("Digits with no colon: 507 is 5:07"),
    "hours": N_("Decimal hours: 5.5 is 5:30"),
    "days": N_("Fractions of a day: 0.25 is 6:00"),
    "point": N_("A point marks decimals in this file"),
    "comma": N_("A comma marks decimals in this file"),
    "tonight": N_("Trains that start before 3:00 are the last of the night"),
    "morning": N_("Trains that start before 3:00 are the first of the morning"),
    "either": N_("Some trains in this grid run from the bottom to the top"),
    "down": N_("Every train runs from the top to the bottom"),
}
_HEADLINES = {
    "tonight": N_("Tonight, at %(reading)s"),
    "morning": N_("This morning, at %(reading)s"),
    "either": N_("Its train runs up the page"),
    "down": N_("It is a mistake"),
    IGNORE: N_("Leave it out"),
}


def question_text(topic: str, fault: Fault) -> str:
    """A form of another subject may ask things of its own."""
    if topic not in _QUESTIONS:
        return " ".join(filter(None, (fault.value, solver_text(fault.message))))
    return _(_QUESTIONS[topic], value=fault.value)


def option_text(topic: str, option: str, reading: str) -> tuple[str, str]:
    """What the cell then reads as, and what that means for the rest of the file."""
    if topic == "encoding":
        return reading, ENCODINGS[option]
    if topic == KEEP:
        return reading, _("Use this one, and leave the other out")
    meaning = _(_OPTIONS[option]) if option in _OPTIONS and topic != "table" else ""
    if option in _HEADLINES:
        return _(_HEADLINES[option], reading=reading), meaning
    return reading or _("It is a mistake"), meaning
