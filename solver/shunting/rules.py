"""The shunting planner's rules. The reader, the run form and the docs all use these."""

from solver.rules import MayBeBlank, Rule, Unit, grouped

MOST_TASKS = 5000
_DEAREST = 10_000
_WEEK = 7 * 1440


class _Name(Rule):
    @property
    def range(self) -> str:
        return "a point of the walkways"

    def parse(self, text: str) -> str:
        return text


def _cost(name: str, label: str, default: str, text: str, most: int = _DEAREST) -> Rule:
    return Rule(name, Unit.COST, default, text, most=most, label=label)


# A table: each rule's values, and then its help.
# fmt: off
_DEFINITIONS = (
    *grouped(
        "Aim",
        Rule("objective", Unit.CHOICE, "cost", label="Objective", choices=("cost", "balance"),
             help="The least cost, or the fewest drivers with walking weighed against fair "
             "shares. The latter plans one shift, with no windows and no longest duty."),
        Rule("cancel_dependents", Unit.FLAG, "no", label="Cancel dependent tasks",
             help="A cancelled move takes with it the train's later tasks, and the moves onto "
             "the track that the train still fills."),
        Rule("staffing", Unit.FLAG, "yes", label="Staffing curve",
             help="Also work out each other number of drivers."),
    ),
    *grouped(
        "The shift for fair shares",
        Rule("shift_start", Unit.MOMENT, "", label="Start of the shift",
             help="Fair shares plans only the tasks that start from then on. If blank, from "
             "the first task."),
        Rule("shift_end", Unit.MOMENT, "", label="End of the shift",
             help="Tasks that start then or later are left out. If blank, the longest duty "
             "after the start, or with no start, never."),
    ),
    *grouped(
        "Drivers",
        MayBeBlank("drivers", Unit.COUNT, "", label="Drivers available", most=100_000, whole=True,
                   help="How many are available, unless a table lists them. If blank, one for "
                   "each task."),
        Rule("speed", Unit.COUNT, "90", label="Walking speed", least=1, most=10_000,
             help="Metres walked in a minute."),
        Rule("max_work", Unit.MINUTES, "480", label="Longest duty", most=100 * _WEEK,
             help="The longest time from sign-in to sign-out."),
        _Name("lounge", Unit.CHOICE, "lounge", label="Lounge",
              help="Where drivers sign in, rest and sign out."),
    ),
    *grouped(
        "Costs",
        _cost("fixed_cost", "Price of a driver", "10", "Each driver on duty.", 100 * _DEAREST),
        _cost("shunt_cost", "Price of shunting", "1", "A minute of shunting."),
        _cost("clean_cost", "Price of cleaning", "1.1", "A minute of driving for cleaning."),
        _cost("walk_cost", "Price of walking", "1.3", "A minute of walking."),
        _cost("wait_cost", "Price of waiting", "1.2", "A minute of waiting outside."),
        _cost("lounge_cost", "Price of resting", "0.36", "A minute in the lounge."),
    ),
    *grouped(
        "Cancelling a task that has no penalty of its own",
        Rule("cancel_minutes", Unit.MINUTES, "60", label="Minutes in a penalty", most=_WEEK,
             help="Minutes of walking or waiting, whichever is dearer, added to the cost of "
             "driving it."),
        Rule("cancel_factor", Unit.COUNT, "1.2", label="Factor of a penalty", most=1000,
             help="The penalty is that sum times this."),
    ),
)
# fmt: on
RULES = {rule.name: rule for rule in _DEFINITIONS}

# What a row of the drivers table may set for one driver.
PERSONAL = (
    "speed",
    "fixed_cost",
    "shunt_cost",
    "clean_cost",
    "walk_cost",
    "wait_cost",
    "lounge_cost",
)
