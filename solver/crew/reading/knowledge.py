"""Who may drive what: the skills that trains and stations need, and the crews that have them."""

import re
from collections.abc import Sequence

from solver.crew.case import Knowledge
from solver.crew.cells import DEPOT
from solver.crew.reading.calendar import UNDATED, Calendar
from solver.messages import msg
from solver.tables.cells import CellError
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import NAME, Doubts, Name, as_names
from solver.tables.reader import Layout, Names, Reader


class _Skills(Name):
    """Each is spelt as a name is, so that `needs` and `skill` still match: `313.0`, `Ｅ２３３`."""

    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        lists = {text: _split(text) for text in texts}
        return {t: ";".join(as_names([s])[s] for s in skills) for t, skills in lists.items()}


SKILLS = _Skills()
KNOWLEDGE = Layout(
    "knowledge",
    ("skill",),
    ("depot", "duty"),
    cells={"skill": SKILLS, "depot": DEPOT, "duty": NAME},
    about=msg("Which crews know each vehicle type and route"),
    key=("skill", "depot", "duty"),
    strict=True,
    dating=WHEN,
)


def _split(text: str) -> list[str]:
    return list(filter(None, map(str.strip, re.split("[;；\n]", text))))


def parse_needs(text: str) -> frozenset[str]:
    return frozenset(_split(text))


def read_knowledge(
    reader: Reader, depots: Names, duties: Names, calendar: Calendar = UNDATED
) -> tuple[Knowledge, ...]:
    """From scratch there are no basic duties to hold a name against."""
    duties = duties if duties.known else Names(duties.what, None)
    rows = (
        Knowledge(
            row.need("skill", _parse_skill, ""),
            row.name("depot", depots) if row.text("depot") else "",
            row.name("duty", duties) if row.text("duty") else "",
            calendar.only(row),
        )
        for row in reader.rows(KNOWLEDGE) or ()
    )
    return tuple(dict.fromkeys(rows))


def _parse_skill(text: str) -> str:
    if parse_needs(text) != {text}:
        raise CellError(msg("is not one skill. Give each a row of its own"))
    return text
