"""The roster planner's rules. The reader, the form and the docs all use these."""

import re
import unicodedata
from typing import Any

from solver.messages import msg
from solver.rosters.case import Spell
from solver.rules import MayBeBlank, Rule, Unit, grouped
from solver.tables.cells import CellError

_LONGEST_SPELL, _MOST_SPELLS = 14, 12
_SPELL = re.compile(r"([0-9]{1,3})\s*(?:[-+/勤]|on[\s,]*)\s*([0-9]{1,3})(?![0-9])\s*(?:off|休)?")


class _Pattern(Rule):
    @property
    def range(self) -> str:
        return "such as 5+2, or 5+2, 4+3"

    def parse(self, text: str) -> tuple[Spell, ...]:
        plain = unicodedata.normalize("NFKC", text[:500]).lower()
        spells = tuple(Spell(int(on), int(off)) for on, off in _SPELL.findall(plain))
        if not spells or _SPELL.sub("", plain).strip(" ,;、"):
            raise CellError(msg("is not a pattern of days on and off, such as 5+2 or 5+2, 4+3"))
        if not all(1 <= days <= _LONGEST_SPELL for spell in spells for days in spell):
            raise CellError(msg("needs from 1 to {most} days on, and as many off", _LONGEST_SPELL))
        if len(spells) > _MOST_SPELLS:
            raise CellError(msg("has more than {most} spells", _MOST_SPELLS))
        return spells

    def show(self, value: Any) -> str:
        return ", ".join(f"{on}+{off}" for on, off in value)


def _in_a_row(name: str, label: str, text: str) -> Rule:
    return MayBeBlank(
        name, Unit.COUNT, "", text, label=label, least=1, most=_LONGEST_SPELL, whole=True
    )


# A table: each rule's values, and then its help.
# fmt: off
_DEFINITIONS = (
    *grouped(
        "Days on and off",
        _Pattern("pattern", Unit.CHOICE, "5+2", label="Pattern",
                 help="The most days at work, and the fewest days off after them: 5+2, 6+1, or a "
                 "longer pattern such as 5+2, 4+3."),
        Rule("fixed_pattern", Unit.FLAG, "no", label="Fixed days off",
             help="The pattern's days off stay in their places, and no spell ends early. That may "
             "take more people."),
        Rule("spare_lines", Unit.COUNT, "0", label="Spare lines", most=100, whole=True,
             help="Whole spells of spare days, in each cycle."),
    ),
    *grouped(
        "Hours and rest",
        MayBeBlank("mean_week_hours", Unit.HOURS, "", label="Weekly hours, on average", least=1,
                   most=168, help="The most, over the whole cycle. If blank, no limit."),
        MayBeBlank("max_week_hours", Unit.HOURS, "", label="Most hours in 7 days", least=1,
                   most=168, help="In any 7 days in a row. If blank, no limit."),
        Rule("min_home_rest", Unit.MINUTES, "720", label="Shortest rest at home", most=4320,
             help="From a clock-out to the same person's next clock-in."),
        MayBeBlank("spare_minutes", Unit.MINUTES, "", label="Hours of a spare day", most=1440,
                   help="What a spare day counts as. If blank, the duties' average day."),
    ),
    *grouped(
        "Early and night duties",
        _in_a_row("max_earlies_in_row", "Most early duties in a row",
                  "Any other day ends the row. If blank, no limit."),
        _in_a_row("max_nights_in_row", "Most night duties in a row",
                  "Any other day ends the row. If blank, no limit."),
        Rule("early_before", Unit.CLOCK, "7:00", label="End of the early hours",
             help="A clock-in before this counts as early"),
        Rule("night_after", Unit.CLOCK, "24:00", label="A night duty ends after",
             help="An overnight duty is always a night duty."),
    ),
)
# fmt: on
RULES = {rule.name: rule for rule in _DEFINITIONS}
